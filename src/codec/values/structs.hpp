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

// From 1; 0 if none is.
inline void store_chosen(const WireType& choice, void* value, std::size_t number) noexcept {
    const auto present = static_cast<int>(number);
    std::memcpy(at(value, choice.presence_offset), &present, sizeof present);
}

// Null if it is absent, or is not the alternative that is chosen.
inline void* stored_member(const WireType& owner, const void* value, std::size_t index) noexcept {
    if (owner.kind == WireType::Kind::choice) {
        int present = 0;
        std::memcpy(&present, at(value, owner.presence_offset), sizeof present);
        if (static_cast<std::size_t>(present) != index + 1) return nullptr;
    }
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

// Where asn1c's decoder keeps its state in a constructed value. It never sets a negative phase or step.
inline wire::asn_struct_ctx_t& context_of(const WireType& type, const void* value) noexcept {
    return *static_cast<wire::asn_struct_ctx_t*>(at(value, type.context_offset));
}

// The unknown members or the unknown alternative hang on that context, since asn1c has no place for them.
struct Unknown {
    static constexpr short phase = -1;

    wire::asn_anonymous_set_ encodings;  // of ByteViews
    std::size_t insertion;

    static const Unknown* in(const wire::asn_struct_ctx_t& context) noexcept {
        return context.phase == phase ? static_cast<const Unknown*>(context.ptr) : nullptr;
    }

    [[nodiscard]] std::size_t size() const noexcept { return stored_elements(&encodings).size(); }
    ByteView operator[](std::size_t index) const noexcept { return *static_cast<ByteView*>(encodings.array[index]); }
};

// A value that is built once and not changed may remember the size of its encoding there too.
struct KnownSize {
    static void allow(wire::asn_struct_ctx_t& context) noexcept { context.step = -1; }

    // The size depends on the tag that the value is written with.
    template <class Measure>
    static ssize_t of(wire::asn_struct_ctx_t& context, int tag_mode, const Measure& measure) {
        if (context.step != -1) return measure();
        if (std::exchange(context.context, tag_mode + 2) != tag_mode + 2) context.left = measure();
        return context.left;
    }
};

inline void store_unknown(const WireType& type, void* value, ByteView encoding, Arena& arena) {
    auto& context = context_of(type, value);
    if (std::exchange(context.phase, Unknown::phase) != Unknown::phase)
        context.ptr = arena.make(Unknown{{}, static_cast<std::size_t>(type.terms->insertion)});
    *static_cast<void**>(append_slot(&static_cast<Unknown*>(context.ptr)->encodings, arena)) = arena.make(encoding);
}

}  // namespace keycodec::codec
