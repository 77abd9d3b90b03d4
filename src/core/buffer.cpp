#include "core/buffer.hpp"

#include <cstring>

#include "core/access.hpp"

namespace keycodec {
namespace detail {

void wipe(void* memory, std::size_t size) noexcept {
    if (size == 0) return;
    std::memset(memory, 0, size);
    asm volatile("" : : "r"(memory) : "memory");
}

Buffer::~Buffer() {
    wipe(data_, std::max(touched_, size_));
    ::operator delete(data_);
}

void Buffer::reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    Buffer larger;
    larger.data_ = static_cast<std::uint8_t*>(::operator new(capacity));
    larger.capacity_ = capacity;
    larger.size_ = size_;
    std::copy_n(data_, size_, larger.data_);
    swap(larger);
}

void Buffer::drop_front(std::size_t count) noexcept {
    if (count == 0) return;
    truncate(size_ - count);
    std::memmove(data_, data_ + count, size_);
}

}  // namespace detail

Secret::Secret(ByteView bytes) : data_(std::make_shared<const Buffer>(bytes)) {}

ByteView Secret::reveal() const noexcept { return data_ ? data_->view() : ByteView{}; }

Secret to_secret(Buffer buffer) { return Access::make<Secret>(std::make_shared<const Buffer>(std::move(buffer))); }

}  // namespace keycodec
