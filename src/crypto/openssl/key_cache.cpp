#include "crypto/openssl/key_cache.hpp"

#include "crypto/openssl/state.hpp"

namespace keycodec::crypto {

const Slot<OperationPtr>& PreparedKey::operation() const noexcept {
    static std::atomic<std::size_t> threads{0};
    thread_local const std::size_t own = threads.fetch_add(1, std::memory_order_relaxed);
    return operations[own % operations.size()];
}

// A key in a static variable may outlive OpenSSL, after whose clean-up nothing of it may be touched.
void PreparedKey::release() noexcept {
    const bool is_running = OPENSSL_init_crypto(0, nullptr) == 1;
    const auto drop = [&](auto object) { static_cast<void>(is_running ? nullptr : object.release()); };
    for (const auto& slot : operations) drop(slot.take());
    drop(key.take());
}

void PreparedKeys::release_all() noexcept {
    const std::lock_guard lock(mutex);
    for (PreparedKey* member : members) member->release();
    members.clear();
}

const PreparedKey* KeyCache::prepared_for(const CryptoState& state) const {
    constexpr std::size_t most_contexts = 8;
    if (!state.prepared) return nullptr;
    std::unique_ptr<PreparedKey> fresh;
    for (PreparedKey* first = first_.load(std::memory_order_acquire);;) {
        std::size_t count = 0;
        for (const PreparedKey* one = first; one != nullptr; one = one->next, ++count) {
            if (one->context == state.prepared) return one;
        }
        if (count >= most_contexts) return nullptr;
        if (!fresh) fresh = std::make_unique<PreparedKey>();
        fresh->context = state.prepared;
        fresh->next = first;
        const std::lock_guard lock(state.prepared->mutex);
        state.prepared->members.insert(fresh.get());
        if (first_.compare_exchange_strong(first, fresh.get(), std::memory_order_acq_rel)) return fresh.release();
        state.prepared->members.erase(fresh.get());
    }
}

void KeyCache::release() noexcept {
    for (std::unique_ptr<PreparedKey> one(first_.exchange(nullptr)); one; one.reset(one->next)) {
        const std::lock_guard lock(one->context->mutex);
        if (one->context->members.erase(one.get()) != 0) one->release();
    }
}

}  // namespace keycodec::crypto
