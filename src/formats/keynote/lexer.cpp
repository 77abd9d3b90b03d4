#include "formats/keynote/lexer.hpp"

namespace keycodec::keynote {
namespace {

constexpr bool is_octal(char c) noexcept { return c >= '0' && c <= '7'; }
constexpr bool is_word_character(char c) noexcept { return is_letter(c) || is_digit(c) || c == '_'; }

constexpr char unescaped(char c) noexcept {
    switch (c) {
        case 'n': return '\n';
        case 'r': return '\r';
        case 't': return '\t';
        case 'f': return '\f';
        default: return c;
    }
}

}  // namespace

char Lexer::advance() noexcept {
    const char c = rest_.front();
    rest_.remove_prefix(1);
    if (c == '\n') ++line_;
    return c;
}

bool Lexer::at_end() {
    while (!rest_.empty() && (is_space(rest_.front()) || rest_.front() == '#')) {
        if (advance() == '#') rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    }
    return rest_.empty();
}

bool Lexer::sees(char c) { return !at_end() && rest_.front() == c; }

bool Lexer::take(char c) { return sees(c) && advance() == c; }

std::string_view Lexer::take_word() {
    if (at_end()) return {};
    const std::string_view word = rest_.substr(0, count_leading(rest_, is_word_character));
    rest_.remove_prefix(word.size());
    return word;
}

// RFC 2704 §4.3.1. The octal forms are \0o, \0oo and \ooo; one that would give NUL stands for its digits.
void Lexer::take_escape(Buffer& value) {
    if (rest_.starts_with('\n') || rest_.starts_with("\r\n")) {
        while (!rest_.empty() && is_space(rest_.front())) advance();
        return;
    }
    const std::string_view start = rest_.substr(0, 3);
    const std::string_view digits(start.begin(), std::ranges::find_if_not(start, is_octal));
    unsigned code = 0;
    for (const char digit : digits) code = 8 * code + static_cast<unsigned>(digit - '0');
    if (code != 0 && code <= 0xFF && (digits.size() == 3 || digits.front() == '0')) {
        value.push_back(static_cast<std::uint8_t>(code));
        rest_.remove_prefix(digits.size());
    } else if (!rest_.empty()) {
        value.push_back(static_cast<std::uint8_t>(unescaped(advance())));
    }
}

Failure Lexer::take_string(Buffer& value) {
    if (!take('"')) return fail("expected a string in double quotes");
    while (!rest_.empty() && rest_.front() != '\n' && rest_.front() != '\r') {
        const char c = advance();
        if (c == '"') return std::nullopt;
        if (c == '\\') {
            take_escape(value);
        } else {
            value.push_back(static_cast<std::uint8_t>(c));
        }
    }
    return fail("a string is not closed; to go on in the next line, end this one with a backslash");
}

Failure Lexer::append_constant(const Constants& constants, std::string_view name, Buffer& value) {
    const auto constant = constants.find(name);
    if (constant == constants.end()) {
        unresolved_ = true;
        return std::nullopt;
    }
    expanded_ += constant->second.size();
    if (expanded_ > limits_.object_bytes)
        return over_limit(concat("the expression grows to ", expanded_, " bytes"), limits_.object_bytes, "object_bytes",
                          {.line = line_});
    value.append(constant->second);
    return std::nullopt;
}

Failure Lexer::take_term(const Constants& constants, std::size_t depth, Buffer& value) {
    if (depth > limits_.nesting)
        return over_limit(concat("the expression is nested ", depth, " deep"), limits_.nesting, "nesting",
                          {.line = line_});
    if (sees('"')) return take_string(value);
    if (take('(')) {
        if (auto failure = take_expression(constants, depth + 1, value)) return failure;
        return take(')') ? Failure() : fail("expected a closing parenthesis");
    }
    if (take('$')) {
        Buffer name;
        if (auto failure = take_term(constants, depth + 1, name)) return failure;
        return append_constant(constants, text_of(name.view()), value);
    }
    const std::string_view name = take_word();
    if (name.empty() || is_digit(name.front())) return fail("expected a string in double quotes, or a name");
    return append_constant(constants, name, value);
}

Failure Lexer::take_expression(const Constants& constants, std::size_t depth, Buffer& value) {
    do {
        if (auto failure = take_term(constants, depth, value)) return failure;
    } while (take('.'));
    return std::nullopt;
}

Result<std::optional<Buffer>> Lexer::take_whole_expression(const Constants& constants) {
    Buffer value;
    if (auto failure = take_expression(constants, 0, value)) return *failure;
    if (!at_end()) return fail("there is more text after the string");
    return unresolved_ ? std::optional<Buffer>() : std::move(value);
}

Failure Lexer::skip_all() {
    Buffer ignored;
    while (!at_end()) {
        if (!sees('"')) {
            advance();
        } else if (auto failure = take_string(ignored)) {
            return failure;
        }
    }
    return std::nullopt;
}

}  // namespace keycodec::keynote
