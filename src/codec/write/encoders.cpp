
#include <new>

#include "codec/values/notes.hpp"
#include "codec/write/writer.hpp"

namespace keycodec::codec {
namespace {

using Outcome = wire::asn_enc_rval_t;
using Sink = wire::asn_app_consume_bytes_f;
using wire::ber_tlv_tag_t;

// The arguments of an encoder. Without a sink it only measures. Each step gives the size, or -1 if memory ran out.
struct Call {
    Descriptor* table;
    void* value;
    int tag_mode;
    ber_tlv_tag_t tag;
    Sink* sink;
    void* sink_state;

    ssize_t by(wire::der_type_encoder_f* encoder) const {
        return encoder(table, value, tag_mode, tag, sink, sink_state).encoded;
    }

    [[nodiscard]] ssize_t with_tags(ssize_t size) const noexcept {
        if (size < 0) return -1;
        const auto tags =
            wire::der_write_tags(table, static_cast<std::size_t>(size), tag_mode, 1, tag, sink, sink_state);
        return tags < 0 ? -1 : tags + size;
    }

    [[nodiscard]] ssize_t write(std::span<const ByteView> parts) const noexcept {
        ssize_t size = 0;
        for (const ByteView part : parts) size += std::ssize(part);
        size = with_tags(size);
        const auto is_taken = [&](ByteView part) { return sink(part.data(), part.size(), sink_state) >= 0; };
        return sink == nullptr || std::ranges::all_of(parts, is_taken) ? size : -1;
    }

    [[nodiscard]] std::span<const wire::asn_TYPE_member_t> members() const noexcept {
        return {table->elements, static_cast<std::size_t>(table->elements_count)};
    }

    // Null if it is absent.
    [[nodiscard]] void* value_of(const wire::asn_TYPE_member_t& member) const noexcept {
        void* slot = at(value, static_cast<std::size_t>(member.memb_offset));
        return (member.flags & wire::ATF_POINTER) != 0 ? *static_cast<void**>(slot) : slot;
    }
};

ssize_t measure_members(const Call& call, const UnknownMembers* unknown) {
    ssize_t size = 0;
    for (std::size_t i = 0; unknown != nullptr && i < unknown->size(); ++i) size += std::ssize((*unknown)[i]);
    for (const auto& member : call.members()) {
        void* held = call.value_of(member);
        if (held == nullptr) continue;
        const ssize_t one =
            Call{member.type, held, member.tag_mode, member.tag, nullptr, nullptr}.by(member.type->der_encoder);
        if (one < 0) return -1;
        size += one;
    }
    return call.with_tags(size);
}

// The unknown members go to the extension marker. In a SET, all then go into the order of their tags (X.690 §10.3).
ssize_t write_members(const Call& call, const UnknownMembers* unknown, bool is_set) {
    if (call.sink == nullptr) return measure_members(call, unknown);
    std::vector<Buffer> known;
    std::vector<ByteView> parts;
    const auto members = call.members();
    for (std::size_t index = 0; index <= members.size(); ++index) {
        for (std::size_t i = 0; unknown != nullptr && index == unknown->insertion && i < unknown->size(); ++i)
            parts.push_back((*unknown)[i]);
        if (const void* held = index < members.size() ? call.value_of(members[index]) : nullptr) {
            known.push_back(encode(*members[index].type, held, members[index].tag_mode, members[index].tag));
            parts.push_back(known.back().view());
        }
    }
    const auto order = [](ByteView part) { return std::pair(tag::primitive(part[0]), tag::high_number(part)); };
    if (is_set) std::ranges::sort(parts, {}, order);
    return call.write(parts);
}

// Writes the elements of a SET OF in the order of their encodings (X.690 §11.6).
[[gnu::noinline]] ssize_t write_sorted_elements(const Call& call) {
    std::vector<Buffer> encoded;
    std::vector<ByteView> parts;
    for (const void* element : stored_elements(call.value))
        parts.push_back(encoded.emplace_back(encode(*call.table->elements->type, element)).view());
    std::ranges::sort(parts, {}, text_of);
    return call.write(parts);
}

ssize_t write_sequence(const Call& call, const UnknownMembers* unknown) {
    return unknown == nullptr ? call.by(wire::SEQUENCE_encode_der) : write_members(call, unknown, false);
}

ssize_t write_set(const Call& call, const UnknownMembers* unknown) { return write_members(call, unknown, true); }

// For a SET OF, asn1c's encoder takes the longest element times their number in memory.
template <bool IsSet>
ssize_t write_list(const Call& call, const UnknownMembers* /*unknown*/) {
    const bool needs_sorting = IsSet && call.sink != nullptr && stored_elements(call.value).size() > 1;
    return needs_sorting ? write_sorted_elements(call) : call.by(wire::SEQUENCE_OF_encode_der);
}

// asn1c's encoder doubles its time with each tagged CHOICE inside another.
ssize_t write_choice(const Call& call, const UnknownMembers* unknown) {
    if (unknown != nullptr) return call.write({{(*unknown)[0]}});
    if (call.sink != nullptr || call.tag_mode == 0) return call.by(wire::CHOICE_encode_der);
    return call.with_tags(wire::CHOICE_encode_der(call.table, call.value, 0, 0, nullptr, nullptr).encoded);
}

template <class Specifics, ssize_t (*Write)(const Call&, const UnknownMembers*)>
Outcome encoder(Descriptor* table, void* value, int tag_mode, ber_tlv_tag_t tag, Sink* sink, void* state) noexcept try {
    const auto offset = static_cast<std::size_t>(static_cast<const Specifics*>(table->specifics)->ctx_offset);
    const ValueNotes notes(*static_cast<wire::asn_struct_ctx_t*>(at(value, offset)));
    const Call call{table, value, tag_mode, tag, sink, state};
    if (notes.is_encoded()) return {call.write({{notes.encoded_contents()}}), nullptr, nullptr};
    const auto once = [&] { return Write(call, notes.unknown()); };
    return {sink != nullptr ? once() : notes.size(tag_mode, once), nullptr, nullptr};
} catch (const std::bad_alloc&) {  // it must not unwind through C
    return {-1, table, value};
}

}  // namespace

wire::der_type_encoder_f* encoder_for(const WireType& type) noexcept {
    using enum WireType::Kind;
    if (type.kind == sequence) return encoder<wire::asn_SEQUENCE_specifics_t, write_sequence>;
    if (type.kind == set) return encoder<wire::asn_SET_specifics_t, write_set>;
    if (type.kind == choice) return encoder<wire::asn_CHOICE_specifics_t, write_choice>;
    if (type.universal == tag::primitive(tag::set)) return encoder<wire::asn_SET_OF_specifics_t, write_list<true>>;
    if (type.kind == list) return encoder<wire::asn_SET_OF_specifics_t, write_list<false>>;
    // Dates are carried. asn1c's encoder would rewrite a GeneralizedTime, or fail on one that it can't parse.
    return type.universal == tag::generalized_time ? wire::OCTET_STRING_encode_der : type.descriptor->der_encoder;
}

}  // namespace keycodec::codec
