// Reads or builds one value of any type, and lends it to a visitor through a Cursor.
#pragma once

#include <keycodec/asn1_binding.hpp>

#include "codec/arena.hpp"
#include "codec/schema.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

using asn1::detail::Cursor;

struct Session {
    const Limits& limits;
    Arena* arena = nullptr;  // of a value that is being built
    std::size_t memory = 0;  // that the visitor has asked for
    Failure failure{};
};

Failure read_named(const NamedType& type, ByteView der, const Limits& limits, const asn1::detail::Visit& take);
Result<Secret> write_named(const NamedType& type, const Limits& limits, const asn1::detail::Visit& give);

}  // namespace keycodec::codec
