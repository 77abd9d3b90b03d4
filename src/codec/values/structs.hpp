// Finds the way through asn1c's structs when their type is known only at run time.
#pragma once

#include <algorithm>

#include "codec/schema/schema.hpp"
#include "codec/values/arena.hpp"
#include "codec/values/views.hpp"

namespace keycodec::codec {

inline void* at(const void* base, std::size_t offset) noexcept {
    return const_cast<std::uint8_t*>(static_cast<const std::uint8_t*>(base)) + offset;
}

// Every string, INTEGER and OID of asn1c starts with these two members.
inline void store_octets(void* target, ByteView octets) noexcept {
    const auto size = static_cast<int>(octets.size());
    const std::uint8_t* data = octets.data();
    std::memcpy(at(target, offsetof(wire::INTEGER_t, buf)), &data, sizeof data);
    std::memcpy(at(target, offsetof(wire::INTEGER_t, size)), &size, sizeof size);
}

inline ByteView stored_octets(const void* value) noexcept {
    wire::INTEGER_t start;
    std::memcpy(&start, value, sizeof start);
    return view(start);
}

inline std::size_t stored_bit_count(const void* value) noexcept {
    const auto& bits = *static_cast<const wire::BIT_STRING_t*>(value);
    return 8 * view(bits).size() - static_cast<std::size_t>(bits.bits_unused);
}

// Alternatives are numbered from 1, and 0 means that none is chosen.
inline void store_chosen(const WireType& choice, void* value, std::size_t number) noexcept {
    const auto present = static_cast<int>(number);
    std::memcpy(at(value, choice.presence_offset), &present, sizeof present);
}

inline std::size_t stored_chosen(const WireType& choice, const void* value) noexcept {
    int present = 0;
    std::memcpy(&present, at(value, choice.presence_offset), sizeof present);
    return static_cast<std::size_t>(present);
}

// The indexes of the members that may be there, from the first to before the second. A CHOICE has at most one.
inline std::pair<std::size_t, std::size_t> members_to_visit(const WireType& owner, const void* value) noexcept {
    if (owner.kind != WireType::Kind::choice) return {0, owner.members.size()};
    const std::size_t number = stored_chosen(owner, value);
    return {std::max<std::size_t>(number, 1) - 1, number};
}

// Null if it is absent, or is not the alternative that is chosen.
inline void* stored_member(const WireType& owner, const void* value, std::size_t index) noexcept {
    if (owner.kind == WireType::Kind::choice && stored_chosen(owner, value) != index + 1) return nullptr;
    const Member& member = owner.members[index];
    void* slot = at(value, member.offset);
    return member.pointer ? *static_cast<void**>(slot) : slot;
}

inline std::span<void*> stored_elements(const void* value) noexcept {
    const auto& list = *static_cast<const wire::asn_anonymous_set_*>(value);
    return {list.array, static_cast<std::size_t>(list.count)};
}

// Where the list's next element is pointed to from.
inline void* append_slot(void* target, Arena& arena) {
    auto& list = *static_cast<wire::asn_anonymous_set_*>(target);
    if (list.count == list.size) {
        list.size = std::max(2 * list.size, 8);
        void* larger = arena.allocate(static_cast<std::size_t>(list.size) * sizeof(void*));
        list.array = std::copy_n(list.array, list.count, static_cast<void**>(larger)) - list.count;
    }
    return &list.array[list.count++];
}

}  // namespace keycodec::codec
