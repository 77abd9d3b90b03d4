// What a key caches from one signature to the next. None of it depends on a policy.
#pragma once

#include <atomic>
#include <memory>

namespace keycodec::detail {
class CryptoState;
}

namespace keycodec::crypto {

struct PreparedKey;

// It starts empty, costs nothing until it is used, and is safe to share between threads. A copy is empty again.
class KeyCache {
public:
    KeyCache() = default;
    KeyCache(const KeyCache& /*other*/) noexcept {}
    KeyCache& operator=(const KeyCache& other) noexcept {
        if (this != &other) clear();
        return *this;
    }
    ~KeyCache() { clear(); }

    // Whether the key's own numbers have been found to agree.
    [[nodiscard]] bool known_sound() const noexcept { return sound_.load(std::memory_order_relaxed); }
    void note_sound() const noexcept { sound_.store(true, std::memory_order_relaxed); }

    // Null where nothing may be kept for that context, or the key has been used with too many.
    [[nodiscard]] const PreparedKey* prepared_for(const detail::CryptoState& state) const;

private:
    void clear() noexcept {
        sound_.store(false, std::memory_order_relaxed);
        if (first_.load(std::memory_order_relaxed) != nullptr) release();
    }
    void release() noexcept;

    mutable std::atomic<bool> sound_{false};
    mutable std::atomic<PreparedKey*> first_{nullptr};
};

}  // namespace keycodec::crypto
