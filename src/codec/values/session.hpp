// Reads or builds one value of any type, and lends it to a visitor through a Cursor.
#pragma once

#include <forward_list>
#include <keycodec/asn1_binding.hpp>

#include "codec/read/der_reader.hpp"
#include "codec/schema/schema.hpp"
#include "codec/values/arena.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

using asn1::detail::Cursor;
using asn1::detail::Visit;

struct Session {
    const Limits& limits;
    Failure failure{};
    std::size_t most_memory = memory_for(limits);

    // These are set if the value has been read.
    const DerReader* reader = nullptr;
    ByteView input{};
    std::size_t memory = 0;  // that the reader has taken, and the visitor has asked for

    // These are used if the value is being built.
    Arena* arena = nullptr;
    std::size_t elements = 0;
    std::size_t unknown_count = 0;
};

// The member that the cursor stands at. The cursor must have a parent.
inline const Member& member_of(const Cursor& value) noexcept {
    const WireType& owner = value.parent()->type();
    return owner.members[owner.kind == WireType::Kind::list ? 0 : value.index()];
}

// Finds the type that a generated header means, and owns it if it is a list that has no name.
class TypeFinder {
public:
    Result<const NamedType*> find(const asn1::detail::Identity& wanted);

private:
    std::forward_list<ListType> lists_;
};

// How `asn1::decode` reads: it enforces the whole module, and loses nothing.
constexpr ReaderOptions decoding(asn1::EncodingRules rules) noexcept {
    return {.allow_ber = rules == asn1::EncodingRules::ber,
            .refuse_broken_constraints = true,
            .refuse_irregular_der = true,
            .keep_unknown = true};
}

// If only DER is allowed and BER would do, the error has a hint.
Failure read_named(const NamedType& type, ByteView bytes, const Limits& limits, ReaderOptions options,
                   const Visit& take);

// What is written is read back, so the reader enforces the constraints for writing too. `take` may look at that value.
Result<Buffer> write_named(const NamedType& type, const Limits& limits, const Visit& give,
                           const ReaderOptions& options = decoding(asn1::EncodingRules::der), const Visit& take = {});

// Lends the value that is given, without holding it to its constraints.
Failure build_named(const NamedType& type, const Limits& limits, const Visit& give, const Visit& take);

}  // namespace keycodec::codec
