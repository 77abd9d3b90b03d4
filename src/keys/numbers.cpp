#include "keys/private/data.hpp"

namespace keycodec::keys {

Result<crypto::KeyNumbers> numbers_of(const PublicKeyData& key, Restrictions restrictions) {
    if (key.algorithm == nullptr) return unsupported("the algorithm ", key.name(), " is in no module");
    if (key.malformed) return malformed("the key is malformed: ", key.malformed->message());
    if (const auto* broken = key.get<Malformed>())
        return malformed("the key's parameters are malformed: ", broken->why.message());
    crypto::KeyNumbers numbers{.algorithm = key.algorithm,
                               .modulus = key.modulus,
                               .exponent = key.exponent,
                               .group = key.get<Group>(),
                               .y = key.y,
                               .curve = key.curve_ref(),
                               .octets = key.bits.octets};
    if (key.family() == KeyFamily::rsa && restrictions == Restrictions::drop) {
        numbers.algorithm = &tables::pk_rsa;
    } else if (const auto* pss = key.get<Pss>()) {
        if (!pss->values) return pss->values.error();
        numbers.restrictions = &*pss->values;
    }
    if (restrictions == Restrictions::drop) numbers.cache = &key.cache;
    return numbers;
}

Result<crypto::KeyNumbers> numbers_of(const PrivateKeyData& key, Restrictions restrictions) {
    if (!key.derived) return *key.underivable;
    auto numbers = numbers_of(data_of(*key.derived), restrictions);
    if (!numbers) return numbers;
    numbers->secrets = {key.secret, key.private_exponent, key.factors};
    if (numbers->cache != nullptr) numbers->cache = &key.cache;
    return numbers;
}

}  // namespace keycodec::keys
