// A growing run of bytes that leaves no copy behind.
#pragma once

#include <algorithm>
#include <keycodec/bytes.hpp>
#include <utility>

namespace keycodec::detail {

// Overwrites memory in a way that the optimiser may not drop.
void wipe(void* memory, std::size_t size) noexcept;

class Buffer {
public:
    Buffer() = default;
    explicit Buffer(ByteView bytes) { append(bytes); }
    Buffer(Buffer&& other) noexcept { swap(other); }
    Buffer& operator=(Buffer&& other) noexcept {
        swap(other);
        return *this;
    }
    ~Buffer();

    [[nodiscard]] std::uint8_t* data() noexcept { return data_; }
    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] ByteView view() const noexcept { return {data_, size_}; }

    // Room that is reserved but never used is never touched, so it costs no physical memory.
    void reserve(std::size_t capacity);

    // Grows by `count` bytes, which the caller must fill, and returns the first.
    std::uint8_t* extend(std::size_t count) {
        if (count > capacity_ - size_) reserve(std::max(size_ + count, 2 * capacity_));
        size_ += count;
        return data_ + size_ - count;
    }

    void append(ByteView bytes) { std::copy(bytes.begin(), bytes.end(), extend(bytes.size())); }
    void append(std::string_view text) { append(bytes_of(text)); }
    void push_back(std::uint8_t byte) { *extend(1) = byte; }

    void truncate(std::size_t size) noexcept {
        touched_ = std::max(touched_, size_);
        size_ = std::min(size, size_);
    }

    void drop_front(std::size_t count) noexcept;

private:
    void swap(Buffer& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(touched_, other.touched_);
        std::swap(capacity_, other.capacity_);
    }

    std::uint8_t* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t touched_ = 0;  // the largest size before it last shrank; that much is wiped too
    std::size_t capacity_ = 0;
};

}  // namespace keycodec::detail

namespace keycodec {

using detail::Buffer;

Secret to_secret(Buffer buffer);

// Puts zeros before the number until it has `width` octets.
inline Buffer padded_to(std::size_t width, ByteView number) {
    Buffer padded;
    while (padded.size() + number.size() < width) padded.push_back(0);
    padded.append(number);
    return padded;
}

inline Bytes to_bytes(ByteView view) { return {view.begin(), view.end()}; }
inline Bytes to_bytes(const Buffer& buffer) { return to_bytes(buffer.view()); }

}  // namespace keycodec
