// Makes an OCSP request (RFC 6960), or verifies the response to it: ocsp CERTIFICATE ISSUER NONCE [RESPONSE]
// It validates no path: it takes the issuer on trust, and compares no date with the clock.
#include <keycodec/asn1/OCSP.hpp>
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>
#include <keycodec/asn1_x509.hpp>

#include "common.hpp"

using namespace keycodec;  // NOLINT(google-build-using-namespace)
namespace ocsp = asn1::OCSP;
using Response = asn1::Received<ocsp::BasicOCSPResponse>;

// A response may be signed by the issuer, or by a delegate that the issuer has certified for OCSP signing.
std::vector<Certificate> responders(const Response& response, const Certificate& issuer) {
    std::vector<Certificate> found{issuer};
    for (std::size_t i = 0; response->certs && i < response->certs->size(); ++i) {
        const auto delegate = to_certificate(response, (*response->certs)[i]).value();
        const auto uses = delegate.extension(asn1::PKIX1Implicit_2009::ext_ExtKeyUsage);
        const bool may_sign = uses && std::ranges::count(*uses, asn1::PKIX1Implicit88::id_kp_OCSPSigning) > 0;
        if (may_sign && verify(delegate, Issuers({issuer}))) found.push_back(delegate);
    }
    return found;
}

int main(int count, char** words) try {
    require(count == 4 || count == 5, "usage: ocsp CERTIFICATE ISSUER NONCE [RESPONSE]");
    const auto issuer = load_certificate(read_file(words[2])).value();
    const auto certificate = load_certificate(read_file(words[1]), {}, Issuers({issuer})).value();
    const auto nonce = asn1::encode(asn1::Octets(bytes_of(words[3]))).value();
    const auto sha1 = DigestAlgorithm::find("SHA-1").value();
    const ocsp::CertID id{.hashAlgorithm = {.algorithm = asn1::Oid::parse(sha1.oid()).value()},
                          .issuerNameHash = sha1.digest(certificate.raw_issuer()).value(),
                          .issuerKeyHash = sha1.digest(issuer.public_key().octets()).value(),
                          .serialNumber = asn1::Integer::from_contents(certificate.serial())};
    if (count == 4) {
        ocsp::OCSPRequest request{.tbsRequest = {.requestList = {{.reqCert = id}}}};
        request.tbsRequest.requestExtensions.emplace().push_back(
            {.extnID = ocsp::id_pkix_ocsp_nonce, .extnValue = nonce});
        std::cout << text_of(asn1::encode(request).value());
        return 0;
    }

    const auto reply = asn1::decode<ocsp::OCSPResponse>(read_file(words[4])).value();
    require(reply.responseStatus == ocsp::OCSPResponseStatus::successful, asn1::to_text(reply.responseStatus));
    const auto body = reply.responseBytes.value_or(ocsp::ResponseBytes{});
    require(body.responseType == ocsp::id_pkix_ocsp_basic, "this is no basic response");
    const auto response = Response::decode(body.response).value();
    const ByteView signed_part = response.bytes_of(response->tbsResponseData).value();
    const auto signed_it = [&](const Certificate& responder) {
        return verify(signed_part, response->signature, response->signatureAlgorithm, responder.public_key()).verified;
    };
    require(std::ranges::any_of(responders(response, issuer), signed_it), "the signature is not the issuer's");

    const auto& answers = response->tbsResponseData;
    const ByteView echoed = find_extension(answers.responseExtensions, ocsp::id_pkix_ocsp_nonce).value();
    require(std::ranges::equal(echoed, nonce), "this is the response to another request");
    const auto answer = std::ranges::find(answers.responses, id, &ocsp::SingleResponse::certID);
    require(answer != answers.responses.end(), "the response is about another certificate");
    std::cout << asn1::to_text(answer->certStatus) << '\n';
    return answer->certStatus.good() != nullptr ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
