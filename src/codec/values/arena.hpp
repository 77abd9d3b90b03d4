// Scratch memory for asn1c's structs: a block on the stack, then the heap, all released and wiped at once.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <keycodec/bytes.hpp>
#include <keycodec/options.hpp>

#include "core/buffer.hpp"

namespace keycodec::codec {

// What a value may take in memory. The rest of the 64 times is for the last allocation, and for a copy of the input.
constexpr std::size_t memory_for(const Limits& limits) noexcept {
    return 56 * std::clamp<std::size_t>(limits.object_bytes, std::size_t{16} << 10, SIZE_MAX / 64);
}

inline constexpr const char* too_much_memory =
    "the value would take over 64 times the limit in memory (Limits::object_bytes)";

class Arena {
public:
    Arena() noexcept { free_ = first_block_; }  // NOLINT(*-member-init*): it is zeroed as it is handed out
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena() { detail::wipe(first_block_.data(), first_block_.size() - (further_blocks_.empty() ? free_.size() : 0)); }

    // Zeroed, and aligned for any of asn1c's structs.
    [[gnu::always_inline]] void* allocate(std::size_t size) {
        size = (size + alignment - 1) / alignment * alignment;
        if (size > free_.size()) grow(size);
        void* memory = free_.data();
        free_ = free_.subspan(size);
        return std::memset(memory, 0, size);
    }

    template <class T>
    T* make(const T& value) {
        static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignment);
        return new (allocate(sizeof(T))) T(value);
    }

    std::span<std::uint8_t> copy(ByteView bytes) {
        auto* memory = static_cast<std::uint8_t*>(allocate(bytes.size()));
        std::ranges::copy(bytes, memory);
        return {memory, bytes.size()};
    }

    [[nodiscard]] std::size_t heap_size() const noexcept { return heap_size_; }

private:
    static constexpr std::size_t alignment = alignof(std::uint64_t);

    [[gnu::noinline]] void grow(std::size_t size) {
        const std::size_t block_size = std::max(size, 4 * first_block_.size());
        heap_size_ += block_size;
        free_ = {further_blocks_.emplace_back().extend(block_size), block_size};
    }

    alignas(alignment) std::array<std::uint8_t, 4096> first_block_;
    std::span<std::uint8_t> free_;
    std::vector<Buffer> further_blocks_;
    std::size_t heap_size_ = 0;
};

}  // namespace keycodec::codec
