#include "crypto/state.hpp"

#include "core/access.hpp"
#include "crypto/evp.hpp"

namespace keycodec {

// Providers list an algorithm under its OID, so a digest that is new to the modules needs no name of OpenSSL's.
const EVP_MD* detail::CryptoState::digest(const tables::DigestAlgorithm& algorithm) const {
    return digests_[algorithm].get([&] {
        const crypto::ErrorMark mark;
        crypto::DigestPtr fetched;
        for (const std::string_view name : {algorithm.id.dotted, algorithm.name}) {
            if (!fetched) fetched.reset(EVP_MD_fetch(library(), std::string(name).c_str(), properties()));
        }
        return fetched;
    });
}

const crypto::CryptoState& crypto::state_of(const CryptoContext& context) {
    if (const auto& own = Access::data(context)) return *own;
    static const CryptoState& shared = *new CryptoState(nullptr, {});  // never destroyed: OpenSSL may be gone by then
    return shared;
}

CryptoContext crypto::make_context(OSSL_LIB_CTX* library, std::string_view properties) {
    return Access::make<CryptoContext>(std::make_shared<const CryptoState>(library, properties));
}

void crypto::KeyDeleter::operator()(EVP_PKEY* key) const noexcept { EVP_PKEY_free(key); }

}  // namespace keycodec
