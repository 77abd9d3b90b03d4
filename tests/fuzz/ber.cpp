// The scan before asn1c's decoder, and the decoder behind it.
#include "codec/ber.hpp"

#include "formats/readers.hpp"
#include "fuzz.hpp"

void fuzz::run(keycodec::ByteView input) {
    namespace wire = keycodec::wire;
    for (auto* table : {&wire::asn_DEF_OneAsymmetricKey, &wire::asn_DEF_ECPrivateKey, &wire::asn_DEF_RSAPrivateKey,
                        &wire::asn_DEF_EncryptedPrivateKeyInfo, &wire::asn_DEF_CurvePrivateKey,
                        &wire::asn_DEF_ML_DSA_44_PrivateKey}) {
        const auto converted = keycodec::codec::der_if_ber(*table, input, {});
        if (!converted || !converted->has_value()) continue;
        const auto again = keycodec::codec::der_if_ber(*table, converted->value().view(), {});
        require(again && !again->has_value(), "what comes out is DER");
    }
    keycodec::formats::Reading reading{options()};
    static_cast<void>(keycodec::formats::unpack_pkcs7(input, reading));
}
