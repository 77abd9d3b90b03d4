// PEM as a program has just written it, which is decoded without a scanner and its buffers.
#pragma once

#include <array>

#include "core/strings.hpp"
#include "text/base64.hpp"

namespace keycodec::text {

// The bytes of a text that is one block between exactly those lines, has only white space between its groups of digits,
// and fits the room. Empty for anything else, which is then for PemScanner to read or to explain.
inline ByteView decode_tidy_pem(std::string_view text, std::string_view begin, std::string_view end,
                                std::span<std::uint8_t> room) noexcept {
    constexpr std::size_t shortest_line = 12;  // PemScanner looks at what follows a shorter first one
    if (text.size() / 4 * 3 > room.size()) return {};
    text = trim(text);
    if (text.size() < begin.size() + end.size() || !text.starts_with(begin) || !text.ends_with(end)) return {};
    std::string_view body = trim(text.substr(begin.size(), text.size() - begin.size() - end.size()));
    std::size_t size = 0;
    for (std::size_t taken = 1; taken != 0; body = trim(body.substr(taken))) {
        taken = decode_groups(body, &room[size]);
        if (size == 0 && taken < shortest_line) return {};
        size += taken / 4 * 3;
    }
    if (body.empty()) return room.first(size);
    if (body.size() != 4 || body[3] != '=') return {};
    const std::array last{body[0], body[1], body[2] == '=' ? 'A' : body[2], 'A'};
    return decode_groups({last.data(), last.size()}, &room[size]) != 0 ? room.first(size + (body[2] == '=' ? 1 : 2))
                                                                       : ByteView{};
}

}  // namespace keycodec::text
