// Verifies a CMS SignedData (RFC 5652), streamed or not, and prints its content: cms MESSAGE SIGNER
// It validates no path: it takes the signer's certificate on trust.
#include <keycodec/asn1/CMS.hpp>
#include <keycodec/asn1_x509.hpp>

#include "common.hpp"

using namespace keycodec;  // NOLINT(google-build-using-namespace)
namespace cms = asn1::CMS;
constexpr auto ber = asn1::EncodingRules::ber;

// Reads contentType or messageDigest. Each must be present once, with one value (RFC 5652 §11.1, §11.2).
template <class T>
T attribute(const cms::Attributes& attributes, const asn1::Oid& type) {
    require(std::ranges::count(attributes, type, &cms::Attribute::attrType) == 1, "not one attribute " + type.dotted());
    const auto& values = std::ranges::find(attributes, type, &cms::Attribute::attrType)->attrValues;
    require(values.size() == 1, "not one value of " + type.dotted());
    return asn1::decode<T>(values.front()).value();
}

int main(int count, char** words) try {
    require(count == 3, "usage: cms MESSAGE SIGNER");
    const auto key = load_public_key(read_file(words[2])).value();
    const auto info = asn1::decode<cms::ContentInfo>(read_file(words[1]), ber).value();
    require(info.contentType == cms::id_signedData, "this is no SignedData");
    const auto message = asn1::Received<cms::SignedData>::decode(info.content, ber).value();
    const auto& [type, content] = message->encapContentInfo;
    if (type != cms::id_data || !content) throw std::runtime_error("the message holds no data");

    std::string why = "no signature over signed attributes verifies with that key";
    for (const cms::SignerInfo& signer : message->signerInfos) {
        const auto algorithm = to_signature_algorithm(signer.signatureAlgorithm, signer.digestAlgorithm);
        if (!algorithm) why += "\n" + to_string(algorithm.error());
        if (!algorithm || !signer.signedAttrs) continue;

        // The signature covers the attributes as they came, but with the tag of a SET in place of [0] (§5.4).
        const ByteView attributes = message.bytes_of(*signer.signedAttrs).value();
        Bytes signed_part(attributes.begin(), attributes.end());
        signed_part.front() = 0x31;
        const Verdict verdict = verify(signed_part, signer.signature, *algorithm, key);
        for (const Finding& finding : verdict.findings) why += "\n" + to_string(finding);
        if (!verdict) continue;

        const Bytes digest = to_digest_algorithm(signer.digestAlgorithm).value().digest(*content).value();
        require(attribute<asn1::Octets>(*signer.signedAttrs, cms::id_messageDigest) == digest,
                "the content is not what was signed");
        require(attribute<asn1::Oid>(*signer.signedAttrs, cms::id_contentType) == type,
                "the content's type is not what was signed");
        std::cout << text_of(*content);
        return 0;
    }
    throw std::runtime_error(why);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
