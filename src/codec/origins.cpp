// Finds the bytes that a part of a Received value came as.
#include <keycodec/asn1_received.hpp>

namespace keycodec::asn1::detail {
namespace {

std::pair<std::uintptr_t, std::uint64_t> key_of(const Origin& origin) noexcept {
    return {reinterpret_cast<std::uintptr_t>(origin.address), origin.type};
}

}  // namespace

// A vector that doubles holds its old elements too while it does so.
void add_origin(const Cursor& from, const Origin& origin, std::vector<Origin>& origins) {
    if (origins.size() < origins.capacity() || from.spend(2 * origins.size() * sizeof origin))
        origins.push_back(origin);
}

void sort_origins(std::span<Origin> origins) noexcept { std::ranges::sort(origins, {}, key_of); }

Result<ByteView> find_origin(std::span<const Origin> origins, const void* address, std::uint64_t type) {
    const auto wanted = key_of({address, type, {}});
    const auto found = std::ranges::lower_bound(origins, wanted, {}, key_of);
    if (found != origins.end() && key_of(*found) == wanted && !found->bytes.empty()) return found->bytes;
    return Error(
        ErrorCode::absent,
        "this came as no bytes of the message: it is a DEFAULT that was left out, or a copy of a part, and not "
        "a reference to it");
}

}  // namespace keycodec::asn1::detail
