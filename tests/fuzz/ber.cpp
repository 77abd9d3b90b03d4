// Reading BER, and rewriting it as DER.
#include "codec/read/ber.hpp"

#include "formats/readers.hpp"
#include "fuzz.hpp"

void fuzz::run(keycodec::ByteView input) {
    namespace wire = keycodec::wire;
    for (auto* table : {&wire::asn_DEF_OneAsymmetricKey, &wire::asn_DEF_ECPrivateKey, &wire::asn_DEF_RSAPrivateKey,
                        &wire::asn_DEF_EncryptedPrivateKeyInfo, &wire::asn_DEF_CurvePrivateKey,
                        &wire::asn_DEF_ML_DSA_44_PrivateKey}) {
        keycodec::Buffer once;
        keycodec::Buffer twice;
        const auto der = keycodec::codec::as_der(*table, input, {}, once);
        require(!der || (keycodec::codec::as_der(*table, *der, {}, twice) && twice.size() == 0),
                "what comes out is DER");
    }
    keycodec::formats::ReadContext context{options()};
    keycodec::text::Piece piece{.bytes = keycodec::Buffer(input)};
    const auto bundle = keycodec::formats::unpack_pkcs7(piece, context);
    while (bundle && (*bundle)->next()) continue;
}
