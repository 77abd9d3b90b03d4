// What a CryptoContext is: an OpenSSL library context, and what has been fetched from it.
#pragma once

#include <keycodec/options.hpp>

#include "crypto/evp.hpp"
#include "crypto/handles.hpp"
#include "crypto/prepared.hpp"
#include "tables.hpp"

namespace keycodec::detail {

class CryptoState {
public:
    // One that is `lasting` lets keys keep what is prepared for them.
    CryptoState(OSSL_LIB_CTX* library, std::string_view properties, bool lasting = false)
        : prepared(lasting ? std::make_shared<crypto::Register>() : nullptr),
          library_(library),
          properties_(properties) {}
    CryptoState(const CryptoState&) = delete;
    CryptoState& operator=(const CryptoState&) = delete;
    ~CryptoState() {
        if (prepared) prepared->release_all();
    }

    [[nodiscard]] OSSL_LIB_CTX* library() const noexcept { return library_; }
    [[nodiscard]] const char* properties() const noexcept {
        return properties_.empty() ? nullptr : properties_.c_str();
    }

    // Null if no provider has it.
    [[nodiscard]] const EVP_MD* digest(const tables::DigestAlgorithm& algorithm) const;

    // Fetching and setting up a curve cost far more than the key that is built with them.
    crypto::SlotPerEntry<tables::all_public_keys, crypto::KeyContextPtr> key_builders;
    crypto::SlotPerEntry<tables::all_curves, crypto::KeyPtr> curve_templates;
    const std::shared_ptr<crypto::Register> prepared;

private:
    OSSL_LIB_CTX* library_;
    std::string properties_;
    crypto::SlotPerEntry<tables::all_digest_algorithms, crypto::DigestPtr> digests_;
};

}  // namespace keycodec::detail

namespace keycodec::crypto {

using detail::CryptoState;

// The state behind a context, for the length of one operation. Where the caller gave none and the host has installed
// a default of its own, which it may free at any time, nothing is kept beyond that operation.
class StateOf {
public:
    explicit StateOf(const CryptoContext& context);

    const CryptoState& operator*() const noexcept { return *state_; }
    const CryptoState* operator->() const noexcept { return state_; }

private:
    std::unique_ptr<const CryptoState> passing_;
    const CryptoState* state_;
};

// A context of our own with OpenSSL's legacy provider too, which is loaded on the first call. Null if the caller or the
// host has chosen a context, whose providers then decide.
const CryptoState* legacy_state(const CryptoContext& context);

// That of arithmetic_library().
const CryptoState& own_state();

}  // namespace keycodec::crypto
