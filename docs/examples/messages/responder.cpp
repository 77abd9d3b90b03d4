// Answers an OCSP request (RFC 6960) from a CRL: responder CA_CERTIFICATE CA_KEY CRL REQUEST
// A serial number that the CRL does not list counts as good.
#include <keycodec/asn1/OCSP.hpp>
#include <keycodec/asn1_x509.hpp>
#include <keycodec/issuing.hpp>

#include "common.hpp"

using namespace keycodec;  // NOLINT(google-build-using-namespace)
namespace ocsp = asn1::OCSP;

ocsp::CertStatus status_of(const ocsp::CertID& id, const Certificate& ca, const Crl& crl) {
    const auto hash = to_digest_algorithm(id.hashAlgorithm);
    const bool is_ours = hash && id.issuerNameHash == hash->digest(ca.raw_subject()).value() &&
                         id.issuerKeyHash == hash->digest(ca.public_key().octets()).value();
    if (!is_ours) return ocsp::CertStatus::unknown({});
    const auto entry = crl.find_entry(id.serialNumber.contents());
    if (!entry) return ocsp::CertStatus::good({});
    return ocsp::CertStatus::revoked({.revocationTime = asn1::GeneralizedTime::at(entry->date.value())});
}

int main(int count, char** words) try {
    require(count == 5, "usage: responder CA_CERTIFICATE CA_KEY CRL REQUEST");
    const auto ca = load_certificate(read_file(words[1])).value();
    const Signer signer = load_private_key(read_file(words[2])).value();
    require(same_key(signer.public_key().value(), ca.public_key()), "this is not the CA's key");
    const auto crl = load_crl(read_file(words[3]), {}, Issuers({ca})).value();
    const auto request = asn1::decode<ocsp::OCSPRequest>(read_file(words[4])).value().tbsRequest;
    const auto now = floor<std::chrono::seconds>(std::chrono::system_clock::now());

    ocsp::ResponseData data{.responderID = ocsp::ResponderID::byName(to_asn1_name(ca.raw_subject()).value()),
                            .producedAt = asn1::GeneralizedTime::at(now)};
    for (const ocsp::Request& one : request.requestList) {
        data.responses.push_back({.certID = one.reqCert,
                                  .certStatus = status_of(one.reqCert, ca, crl),
                                  .thisUpdate = asn1::GeneralizedTime::at(crl.this_update().value()),
                                  .nextUpdate = asn1::GeneralizedTime::at(crl.next_update().value())});
    }
    if (const auto nonce = find_extension(request.requestExtensions, ocsp::id_pkix_ocsp_nonce))
        data.responseExtensions.emplace().push_back({.extnID = ocsp::id_pkix_ocsp_nonce, .extnValue = *nonce});

    const ocsp::BasicOCSPResponse basic{.tbsResponseData = data,
                                        .signatureAlgorithm = to_asn1(signer.algorithm().value()),
                                        .signature = signer.sign_value(data).value()};
    const ocsp::ResponseBytes body{ocsp::id_pkix_ocsp_basic, asn1::encode(basic).value()};
    std::cout << text_of(asn1::encode(ocsp::OCSPResponse{ocsp::OCSPResponseStatus::successful, body}).value());
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
