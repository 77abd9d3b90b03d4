#include "codec/runtime_hooks.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>

#include "core/buffer.hpp"

namespace {

// Stands before each block, since free() is not told how much there is to wipe.
struct alignas(std::max_align_t) Prefix {
    std::size_t size;
};

Prefix* prefix_of(void* block) noexcept { return static_cast<Prefix*>(block) - 1; }

}  // namespace

void* keycodec_wiping_calloc(size_t count, size_t size) {
    if (size != 0 && count > (std::numeric_limits<size_t>::max() - sizeof(Prefix)) / size) return nullptr;
    auto* prefix = static_cast<Prefix*>(std::calloc(1, sizeof(Prefix) + count * size));
    if (prefix == nullptr) return nullptr;
    prefix->size = count * size;
    return prefix + 1;
}

void* keycodec_wiping_realloc(void* block, size_t size) {
    void* moved = keycodec_wiping_calloc(1, size);
    if (moved != nullptr && block != nullptr) {
        std::memcpy(moved, block, std::min(size, prefix_of(block)->size));
        keycodec_wiping_free(block);
    }
    return moved;
}

void keycodec_wiping_free(void* block) {
    if (block == nullptr) return;
    keycodec::detail::wipe(block, prefix_of(block)->size);
    std::free(prefix_of(block));
}
