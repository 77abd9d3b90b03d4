#include "crypto/openssl/state.hpp"

#include <openssl/provider.h>

#include "core/access.hpp"
#include "crypto/openssl/evp.hpp"

namespace keycodec {

// Providers list an algorithm under its OID, so a digest that is new to the modules needs no name of OpenSSL's.
const EVP_MD* detail::CryptoState::digest(const tables::DigestAlgorithm& algorithm) const {
    return digests_[algorithm].get([&] {
        const crypto::ErrorMark mark;
        crypto::DigestPtr fetched;
        for (const std::string_view name : {algorithm.dotted_id, algorithm.name}) {
            if (!fetched) fetched.reset(EVP_MD_fetch(library(), std::string(name).c_str(), properties()));
        }
        return fetched;
    });
}

// The statics here are never destroyed: OpenSSL may be gone by then.
OSSL_LIB_CTX* crypto::arithmetic_library() {
    static OSSL_LIB_CTX* const library = require(OSSL_LIB_CTX_new());
    return library;
}

const crypto::CryptoState& crypto::own_state() {
    static const CryptoState& state = *new CryptoState(arithmetic_library(), {});
    return state;
}

const crypto::CryptoState* crypto::legacy_state(const CryptoContext& context) {
    if (Access::data(context) || OSSL_LIB_CTX_set0_default(nullptr) != OSSL_LIB_CTX_get0_global_default())
        return nullptr;
    static const CryptoState* const state = [] {
        const ErrorMark mark;
        OSSL_LIB_CTX* library = require(OSSL_LIB_CTX_new());
        for (const char* provider : {"default", "legacy"}) OSSL_PROVIDER_load(library, provider);
        return new CryptoState(library, {});
    }();
    return state;
}

crypto::StateOf::StateOf(const CryptoContext& context) : state_(Access::data(context).get()) {
    if (state_ != nullptr && state_->library() != nullptr) return;
    static const CryptoState& global = *new CryptoState(OSSL_LIB_CTX_get0_global_default(), {}, true);
    OSSL_LIB_CTX* current = OSSL_LIB_CTX_set0_default(nullptr);  // given null, it only tells
    if (current == global.library()) {
        if (state_ == nullptr) state_ = &global;
        return;
    }
    const char* properties = state_ != nullptr ? state_->properties() : nullptr;
    passing_ = std::make_unique<const CryptoState>(current, properties != nullptr ? properties : "");
    state_ = passing_.get();
}

CryptoContext crypto::make_context(OSSL_LIB_CTX* library, std::string_view properties) {
    return Access::make<CryptoContext>(std::make_shared<const CryptoState>(library, properties, true));
}

crypto::KeyPtr crypto::share(EVP_PKEY& key) {
    require(EVP_PKEY_up_ref(&key));
    return KeyPtr(&key);
}

void crypto::KeyDeleter::operator()(EVP_PKEY* key) const noexcept { EVP_PKEY_free(key); }

}  // namespace keycodec
