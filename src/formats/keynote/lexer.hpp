// The tokens of RFC 2704 §4.2 and §4.3: comments, names, strings and string expressions.
#pragma once

#include <keycodec/options.hpp>
#include <map>

#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::keynote {

using Constants = std::map<std::string, std::string, std::less<>>;

// A string may be a private key, so it goes into a Buffer and never into a message.
class Lexer {
public:
    Lexer(std::string_view text, std::size_t first_line, const Limits& limits) noexcept
        : rest_(text), line_(first_line), limits_(limits) {}

    // Each of these first passes over white space and comments.
    bool at_end();
    bool sees(char c);
    bool take(char c);
    std::string_view take_word();  // letters, digits and underscores; empty if there is none
    Failure take_string(Buffer& value);

    // Reads all that is left as one expression. Its value is none if it uses a name that is not among the constants.
    Result<std::optional<Buffer>> take_whole_expression(const Constants& constants);

    // Passes over all that is left, and fails only on a string that is broken.
    Failure skip_all();

    [[nodiscard]] Error fail(std::string message) const {
        return {ErrorCode::malformed, std::move(message), {.line = line_}};
    }

private:
    char advance() noexcept;
    void take_escape(Buffer& value);
    Failure take_expression(const Constants& constants, std::size_t depth, Buffer& value);
    Failure take_term(const Constants& constants, std::size_t depth, Buffer& value);
    Failure append_constant(const Constants& constants, std::string_view name, Buffer& value);

    std::string_view rest_;
    std::size_t line_;
    const Limits& limits_;
    bool unresolved_ = false;
    std::size_t expanded_ = 0;  // bytes that names have stood for
};

}  // namespace keycodec::keynote
