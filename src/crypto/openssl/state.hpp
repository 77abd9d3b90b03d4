// What a CryptoContext is: an OpenSSL library context, and what has been fetched from it.
#pragma once

#include <mutex>
#include <unordered_set>

#include "crypto/openssl/evp.hpp"
#include "crypto/openssl/handles.hpp"
#include "crypto/openssl/lazy.hpp"
#include "crypto/signing.hpp"
#include "tables.hpp"

namespace keycodec::crypto {

// Set up for signing or for verifying under one scheme. One thread uses it at a time.
struct Operation {
    Scheme scheme;
    KeyContextPtr on_digest{};
    DigestContextPtr on_message{};  // a pattern to copy, for a scheme that takes the message whole
};

using OperationPtr = std::unique_ptr<Operation>;

struct PreparedKey;

// What has been prepared in one context.
struct PreparedKeys {
    void release_all() noexcept;

    std::mutex mutex;
    std::unordered_set<PreparedKey*> members;
};

// OpenSSL's objects for one key in one context. They go with whichever of the two goes first.
struct PreparedKey {
    // The calling thread's, unless there are more threads than slots.
    [[nodiscard]] const Slot<OperationPtr>& operation() const noexcept;

    void release() noexcept;

    std::shared_ptr<PreparedKeys> context;
    PreparedKey* next = nullptr;
    Slot<KeyPtr> key{};
    std::array<Slot<OperationPtr>, 32> operations{};
};

}  // namespace keycodec::crypto

namespace keycodec::detail {

class CryptoState {
public:
    // If it is `lasting`, keys may cache OpenSSL's objects that are made with it.
    CryptoState(OSSL_LIB_CTX* library, std::string_view properties, bool lasting = false)
        : prepared(lasting ? std::make_shared<crypto::PreparedKeys>() : nullptr),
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
    const std::shared_ptr<crypto::PreparedKeys> prepared;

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

// The state of arithmetic_library(), which the host has no say over.
const CryptoState& own_state();

}  // namespace keycodec::crypto
