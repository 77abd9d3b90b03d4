// asn1c gives each constructed value a member `_asn_ctx` for the state of its decoder. keycodec never runs that
// decoder, so it keeps four notes of its own there. No other file touches those fields.
#pragma once

#include "codec/values/structs.hpp"

namespace keycodec::codec {

// Members, or an alternative, that the module does not have. asn1c's structs have no place for them.
struct UnknownMembers {
    [[nodiscard]] std::size_t size() const noexcept { return stored_elements(&encodings).size(); }
    ByteView operator[](std::size_t index) const noexcept { return *static_cast<ByteView*>(encodings.array[index]); }

    wire::asn_anonymous_set_ encodings;  // of ByteViews
    std::size_t insertion;               // the index of the known member that they stand before
};

class ValueNotes {
public:
    explicit ValueNotes(const wire::asn_struct_ctx_t& fields) noexcept
        : fields_(const_cast<wire::asn_struct_ctx_t&>(fields)) {}
    ValueNotes(const WireType& type, const void* value) noexcept
        : fields_(*static_cast<wire::asn_struct_ctx_t*>(at(value, type.context_offset))) {}

    // First, in `ptr` and `left`: the bytes that a SEQUENCE or a list was read from.
    [[nodiscard]] ByteView original() const noexcept {
        return {static_cast<const std::uint8_t*>(fields_.ptr), static_cast<std::size_t>(fields_.left)};
    }
    void keep_original(ByteView bytes) const noexcept {
        fields_.ptr = const_cast<std::uint8_t*>(bytes.data());
        fields_.left = std::ssize(bytes);
    }

    // Second, in `ptr` if `phase` is 1: the unknown members. A value that has some loses its original bytes.
    [[nodiscard]] const UnknownMembers* unknown() const noexcept {
        return fields_.phase == 1 ? static_cast<const UnknownMembers*>(fields_.ptr) : nullptr;
    }
    void add_unknown(const WireType& type, ByteView encoding, Arena& arena) const {
        if (std::exchange(fields_.phase, 1) == 0)
            fields_.ptr = arena.make(UnknownMembers{{}, static_cast<std::size_t>(type.terms->insertion)});
        auto& list = static_cast<UnknownMembers*>(fields_.ptr)->encodings;
        *static_cast<void**>(append_slot(&list, arena)) = arena.make(encoding);
    }

    // Third, in `left` if `step` is set: the size of the encoding. This is for a value that is built, and then not
    // changed. The size depends on how the value is tagged, so `context` has that, and is 0 until there is a size.
    void allow_keeping_size() const noexcept { fields_.step = 1; }
    [[nodiscard]] ssize_t size(int tag_mode, const auto& measure) const {
        if (fields_.step == 0) return measure();
        if (std::exchange(fields_.context, tag_mode + 2) != tag_mode + 2) fields_.left = measure();
        return fields_.left;
    }

    // Fourth, in `ptr` and `left` if `phase` is 2: contents that are encoded already, and stand for all the members.
    [[nodiscard]] bool is_encoded() const noexcept { return fields_.phase == 2; }
    [[nodiscard]] ByteView encoded_contents() const noexcept { return original(); }
    void keep_encoded_contents(ByteView contents) const noexcept {
        fields_.phase = 2;
        keep_original(contents);
    }

private:
    wire::asn_struct_ctx_t& fields_;
};

ByteView original(const auto& constructed) noexcept { return ValueNotes(constructed._asn_ctx).original(); }

}  // namespace keycodec::codec
