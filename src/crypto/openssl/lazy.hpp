// Values that are made on first use, without a lock.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

namespace keycodec::crypto {

// Holds one object of a unique_ptr type.
template <class Pointer>
class Slot {
    using Object = typename Pointer::element_type;

public:
    Slot() = default;
    Slot(const Slot&) = delete;
    Slot& operator=(const Slot&) = delete;
    ~Slot() { Pointer last(object_.load()); }

    // For an object that threads may share. If two make it at once, one copy is dropped. A null one is not kept.
    template <class Make>
    Object* get(const Make& make) const {
        Object* current = object_.load(std::memory_order_acquire);
        if (current != nullptr) return current;
        Pointer fresh = make();
        return object_.compare_exchange_strong(current, fresh.get(), std::memory_order_acq_rel) ? fresh.release()
                                                                                                : current;
    }

    // For an object that one thread may use at a time. Null if there is none, or another thread has it.
    Pointer take() const noexcept { return Pointer(object_.exchange(nullptr, std::memory_order_acq_rel)); }
    void put(Pointer object) const noexcept {
        object.reset(object_.exchange(object.release(), std::memory_order_acq_rel));
    }

private:
    mutable std::atomic<Object*> object_{nullptr};
};

// A slot for each entry of a generated table.
template <const auto& Table, class Pointer>
class SlotPerEntry {
public:
    template <class Entry>
    const Slot<Pointer>& operator[](const Entry& entry) const noexcept {
        return slots_[static_cast<std::size_t>(std::ranges::find(Table, &entry) - Table.begin())];
    }

private:
    std::array<Slot<Pointer>, Table.size()> slots_;
};

}  // namespace keycodec::crypto
