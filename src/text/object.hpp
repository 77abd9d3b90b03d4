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

// What a piece's objects are told about where they came from.
struct Origin {
    Origin(const Piece& piece, Form form) : line(piece.line), right_label(label_of(form)) {
        if (!piece.label) return;
        if (form_of_label(piece.end_label) != form) wrong_label = piece.end_label;
        if (form_of_label(*piece.label) != form) wrong_label = piece.label;
    }

    [[nodiscard]] Result<Object> stamp(Result<Object> object) const {
        if (!object) return line ? on_line(object.error(), *line) : object;
        auto& data = Access::data(*object);
        data.line = line;
        data.wrong_label = wrong_label;
        data.right_label = right_label;
        return object;
    }

    std::optional<std::size_t> line;
    std::optional<std::string> wrong_label;
    std::string_view right_label;
};

// Any form but PKCS #7. `decrypted` says that the bytes came out of a PEM block with DEK-Info.
Result<Object> decode_object(Form form, ByteView der, const ReadOptions& options, bool decrypted = false);

}  // namespace keycodec::text
