#include "codec/encoders.hpp"

#include <new>

#include "codec/structs.hpp"
#include "codec/writer.hpp"

namespace keycodec::codec {
namespace {

using Outcome = wire::asn_enc_rval_t;
using Sink = wire::asn_app_consume_bytes_f;

// The arguments of an encoder. Without a sink it only measures.
struct Call {
    Descriptor* table;
    void* value;
    int tag_mode;
    wire::ber_tlv_tag_t tag;
    Sink* sink;
    void* sink_state;

    template <class Specifics>
    [[nodiscard]] const Unknown* unknown() const noexcept {
        const auto offset = static_cast<const Specifics*>(table->specifics)->ctx_offset;
        return Unknown::in(*static_cast<wire::asn_struct_ctx_t*>(at(value, static_cast<std::size_t>(offset))));
    }

    [[nodiscard]] Outcome failed() const noexcept {
        return {.encoded = -1, .failed_type = table, .structure_ptr = value};
    }

    // Writes the tags, and then the parts.
    [[nodiscard]] Outcome write(std::span<const ByteView> parts) const noexcept {
        std::size_t size = 0;
        for (const ByteView part : parts) size += part.size();
        const auto header = wire::der_write_tags(table, size, tag_mode, 1, tag, sink, sink_state);
        const auto is_taken = [&](ByteView part) { return sink(part.data(), part.size(), sink_state) >= 0; };
        if (header < 0 || (sink != nullptr && !std::ranges::all_of(parts, is_taken))) return failed();
        return {.encoded = header + static_cast<ssize_t>(size), .failed_type = nullptr, .structure_ptr = nullptr};
    }
};

// The members of a SEQUENCE or SET in the module's order, with the unknown ones at its extension marker.
Outcome write_members(const Call& call, const Unknown* unknown, bool sorted) try {
    const auto count = static_cast<std::size_t>(call.table->elements_count);
    std::vector<Buffer> known;
    std::vector<ByteView> parts;
    for (std::size_t index = 0; index <= count; ++index) {
        for (std::size_t i = 0; unknown != nullptr && index == unknown->insertion && i < unknown->size(); ++i)
            parts.push_back((*unknown)[i]);
        if (index == count) break;
        const wire::asn_TYPE_member_t& member = call.table->elements[index];
        void* held = at(call.value, static_cast<std::size_t>(member.memb_offset));
        if ((member.flags & wire::ATF_POINTER) != 0) held = *static_cast<void**>(held);
        if (held != nullptr)
            parts.push_back(known.emplace_back(encode(*member.type, held, member.tag_mode, member.tag)).view());
    }
    const auto order = [](ByteView part) { return std::pair(tag::primitive(part[0]), tag::high_number(part)); };
    if (sorted) std::ranges::sort(parts, {}, order);  // X.690 §10.3
    return call.write(parts);
} catch (const std::bad_alloc&) {  // it must not unwind through C
    return call.failed();
}

// The same size, found without encoding anything.
Outcome measure_members(const Call& call, const Unknown* unknown) noexcept {
    ssize_t size = 0;
    for (std::size_t i = 0; unknown != nullptr && i < unknown->size(); ++i) size += std::ssize((*unknown)[i]);
    for (const auto& member : std::span(call.table->elements, static_cast<std::size_t>(call.table->elements_count))) {
        void* held = at(call.value, static_cast<std::size_t>(member.memb_offset));
        if ((member.flags & wire::ATF_POINTER) != 0) held = *static_cast<void**>(held);
        if (held == nullptr) continue;
        const Outcome one = member.type->der_encoder(member.type, held, member.tag_mode, member.tag, nullptr, nullptr);
        if (one.encoded < 0) return one;
        size += one.encoded;
    }
    size +=
        wire::der_write_tags(call.table, static_cast<std::size_t>(size), call.tag_mode, 1, call.tag, nullptr, nullptr);
    return {.encoded = size, .failed_type = nullptr, .structure_ptr = nullptr};
}

}  // namespace

// Sorts the elements by their encodings (X.690 §11.6), and writes those.
Outcome encode_set_of(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag, Sink* sink,
                      void* sink_state) {
    const auto elements = stored_elements(value);
    if (sink == nullptr || elements.size() < 2)
        return wire::SEQUENCE_OF_encode_der(table, value, tag_mode, tag, sink, sink_state);
    const Call call{table, value, tag_mode, tag, sink, sink_state};
    try {
        std::vector<Buffer> encoded;
        std::vector<ByteView> parts;
        for (const void* element : elements)
            parts.push_back(encoded.emplace_back(encode(*table->elements->type, element)).view());
        std::ranges::sort(parts, {}, text_of);
        return call.write(parts);
    } catch (const std::bad_alloc&) {
        return call.failed();
    }
}

Outcome encode_choice(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag, Sink* sink,
                      void* sink_state) {
    const Call call{table, value, tag_mode, tag, sink, sink_state};
    if (const Unknown* unknown = call.unknown<wire::asn_CHOICE_specifics_t>()) return call.write({{(*unknown)[0]}});
    if (sink != nullptr || tag_mode == 0) return wire::CHOICE_encode_der(table, value, tag_mode, tag, sink, sink_state);
    auto outcome = wire::CHOICE_encode_der(table, value, 0, 0, nullptr, nullptr);
    if (outcome.encoded >= 0)
        outcome.encoded +=
            wire::der_write_tags(table, static_cast<std::size_t>(outcome.encoded), tag_mode, 1, tag, nullptr, nullptr);
    return outcome;
}

Outcome encode_extensible_sequence(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag, Sink* sink,
                                   void* sink_state) {
    const Call call{table, value, tag_mode, tag, sink, sink_state};
    const Unknown* unknown = call.unknown<wire::asn_SEQUENCE_specifics_t>();
    if (unknown == nullptr) return wire::SEQUENCE_encode_der(table, value, tag_mode, tag, sink, sink_state);
    return sink != nullptr ? write_members(call, unknown, false) : measure_members(call, unknown);
}

Outcome encode_set(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag, Sink* sink,
                   void* sink_state) {
    const Call call{table, value, tag_mode, tag, sink, sink_state};
    const Unknown* unknown = call.unknown<wire::asn_SET_specifics_t>();
    return sink != nullptr ? write_members(call, unknown, true) : measure_members(call, unknown);
}

}  // namespace keycodec::codec
