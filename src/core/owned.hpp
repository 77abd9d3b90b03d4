// A value and the bytes that it points into, in a single allocation.
#pragma once

#include <algorithm>
#include <keycodec/bytes.hpp>

namespace keycodec {

// Allocates the shared_ptr's control block with room after it, and says where that room starts.
template <class T>
struct TailAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name

    TailAllocator(std::size_t room, std::uint8_t** start) noexcept : size(room), tail(start) {}
    template <class Other>
    explicit TailAllocator(const TailAllocator<Other>& other) noexcept : size(other.size), tail(other.tail) {}

    T* allocate(std::size_t count) {
        void* block = ::operator new(count * sizeof(T) + size);
        *tail = static_cast<std::uint8_t*>(block) + count * sizeof(T);
        return static_cast<T*>(block);
    }
    void deallocate(T* block, std::size_t /*count*/) noexcept { ::operator delete(block); }

    // Members keep their own initialisers, without all of the value being zeroed first.
    template <class Value>
    void construct(Value* place) {
        ::new (static_cast<void*>(place)) Value;
    }

    bool operator==(const TailAllocator& /*other*/) const noexcept { return true; }

    std::size_t size;
    std::uint8_t** tail;
};

template <class T>
struct Owned {
    std::shared_ptr<T> value;
    ByteView bytes;  // lives as long as the value
};

template <class T>
Owned<T> make_with_copy(ByteView bytes) {
    std::uint8_t* tail = nullptr;
    auto value = std::allocate_shared<T>(TailAllocator<T>(bytes.size(), &tail));
    std::copy(bytes.begin(), bytes.end(), tail);
    return {std::move(value), {tail, bytes.size()}};
}

}  // namespace keycodec
