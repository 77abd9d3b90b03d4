// Reading BER, and rewriting it as DER.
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
    keycodec::text::Piece piece{.bytes = keycodec::Buffer(input)};
    const auto bundle = keycodec::formats::unpack_pkcs7(piece, reading);
    while (bundle && (*bundle)->next()) continue;
}
