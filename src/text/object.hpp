// Turns a piece of the input into a typed value.
#pragma once

#include "core/access.hpp"
#include "text/scanner.hpp"

namespace keycodec::text {

template <class Value>
Object make_object(Value value) {
    using Data = std::remove_cvref_t<decltype(Access::data(std::declval<Object&>()))>;
    return Access::make<Object>(Data{std::move(value)});
}

template <class Value>
Result<Object> make_object(Result<Value> value) {
    if (!value) return value.error();
    return make_object(std::move(*value));
}

// Any form but PKCS #7. `decrypted` says that the bytes came out of a PEM block with DEK-Info.
Result<Object> decode_object(Form form, ByteView der, const ReadOptions& options, bool decrypted = false);

}  // namespace keycodec::text
