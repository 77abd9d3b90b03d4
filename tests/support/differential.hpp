// Holds the strict reader to asn1c's own decoder. The tests and a fuzzer share it.
#pragma once

#include "codec/read/der_reader.hpp"
#include "codec/write/writer.hpp"

namespace test {

enum class Agreement : std::uint8_t {
    refused,    // by the strict reader, so there is nothing to compare
    identical,  // both decoders give structs that are written back as the input
    reordered,  // both give the same bytes, but the input had a SET OF out of order
    differ,
};

// Whether there is an extension marker in or below the type, which asn1c is not told of.
inline bool skips_members(const keycodec::codec::WireType& type,
                          std::vector<const keycodec::codec::WireType*> above = {}) {
    if (std::ranges::count(above, &type) != 0) return false;
    above.push_back(&type);
    return type.extensible ||
           std::ranges::any_of(type.members, [&](const auto& member) { return skips_members(*member.type, above); });
}

// What asn1c's decoder makes of the input, written as DER. It never returns on some broken framings, so it is only
// given what the reader has accepted. Its stack guard, which misfires under ASan, is off.
inline std::optional<keycodec::Buffer> by_asn1c(keycodec::codec::Descriptor& table, keycodec::ByteView input) {
    keycodec::wire::asn_codec_ctx_t context{.max_stack_size = 0};
    void* value = nullptr;
    const auto outcome = keycodec::wire::ber_decode(&context, &table, &value, input.data(), input.size());
    const bool is_read = outcome.code == keycodec::wire::RC_OK && outcome.consumed == input.size();
    auto der = is_read ? std::optional(keycodec::codec::encode(table, value)) : std::nullopt;
    table.free_struct(&table, value, 0);
    return der;
}

inline Agreement compare_decoders(keycodec::codec::Descriptor& table, keycodec::ByteView input) {
    namespace codec = keycodec::codec;
    codec::DerReader reader(input);
    const auto ours = reader.read(table, input);
    if (!ours) return Agreement::refused;
    const auto theirs = by_asn1c(*codec::type_of(table).descriptor, input);
    const keycodec::Buffer written = codec::encode(table, *ours);
    if (!theirs || !keycodec::equal(written.view(), theirs->view())) return Agreement::differ;
    if (keycodec::equal(written.view(), input)) return Agreement::identical;
    return std::ranges::is_permutation(written.view(), input) ? Agreement::reordered : Agreement::differ;
}

}  // namespace test
