// OpenSSL's objects for one key in one context. They go with whichever of the two goes first.
#pragma once

#include <mutex>
#include <unordered_set>

#include "crypto/evp.hpp"
#include "crypto/handles.hpp"
#include "crypto/lazy.hpp"
#include "crypto/signing.hpp"

namespace keycodec::crypto {

// Set up for signing or for verifying under one scheme. One thread uses it at a time.
struct Operation {
    Scheme scheme;
    KeyContextPtr on_digest{};
    DigestContextPtr on_message{};  // a pattern to copy, for a scheme that takes the message whole
};

using OperationPtr = std::unique_ptr<Operation>;

struct Prepared;

// What has been prepared in one context.
struct Register {
    void release_all() noexcept;

    std::mutex mutex;
    std::unordered_set<Prepared*> members;
};

struct Prepared {
    // The calling thread's, unless there are more threads than slots.
    [[nodiscard]] const Slot<OperationPtr>& operation() const noexcept;

    void release() noexcept;

    std::shared_ptr<Register> context;
    Prepared* next = nullptr;
    Slot<KeyPtr> key{};
    std::array<Slot<OperationPtr>, 32> operations{};
};

}  // namespace keycodec::crypto
