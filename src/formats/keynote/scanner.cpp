// Cuts assertions and keys out of KeyNote text.
#include "formats/keynote/assertion.hpp"
#include "formats/keynote/identifier.hpp"
#include "formats/readers.hpp"
#include "keys/private/data.hpp"
#include "text/wrapping/wide.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::keynote {
namespace {

using formats::make_object;
using text::Input;

bool is_blank_or_comment(std::string_view line) noexcept { return trim(line).empty() || trim(line).starts_with('#'); }

// An assertion runs up to a blank line, and a key up to that or to the next key. Comments before either go with it.
struct Paragraph {
    Buffer text;
    std::size_t first_line = 0;
    std::size_t content_line = 0;  // the first that is no comment; 0 if there is none
    bool is_key = false;
};

Result<Paragraph> take_paragraph(Input& input, const Limits& limits) {
    Paragraph paragraph;
    for (std::size_t passed = 0;;) {
        const std::string_view line = input.peek_line(limits.object_bytes);
        const bool started = paragraph.content_line != 0;
        const std::string_view unmarked = text::without_mark(line);  // as the first line of a file that was joined on
        if (line.empty() || (started && (trim(line).empty() || (paragraph.is_key && starts_principal(unmarked)))))
            return paragraph;
        if (!started && unmarked.size() < line.size() && passed <= limits.object_bytes) {
            passed += line.size() - unmarked.size();
            input.consume(line.size() - unmarked.size());
            continue;
        }
        if (paragraph.text.size() == 0) paragraph.first_line = input.line();
        if (!started && !is_blank_or_comment(line)) {
            paragraph.content_line = input.line();
            paragraph.is_key = starts_principal(line);
        }
        passed += line.size();
        if (passed > limits.object_bytes)
            return over_limit(concat("the assertion or key has ", passed, " bytes or more"), limits.object_bytes,
                              "object_bytes", {.line = paragraph.first_line});
        paragraph.text.append(line);
        if (paragraph.content_line == 0 && trim(line).empty()) paragraph.text.truncate(0);
        input.consume(line.size());
    }
}

// A key is a string expression, or else stands bare, perhaps over several lines.
Result<Buffer> identifier_in(std::string_view text, std::size_t line, const Limits& limits) {
    Lexer lexer(text, line, limits);
    if (lexer.sees('"')) {
        auto value = lexer.take_whole_expression({});
        if (!value) return value.error();
        std::optional<Buffer>& resolved = *value;
        return resolved ? Result<Buffer>(std::move(*resolved)) : lexer.fail("a key file can't use names");
    }
    Buffer identifier;
    bool in_comment = false;
    for (const char c : text) {
        in_comment = c == '#' || (in_comment && c != '\n');
        if (!in_comment && !is_space(c) && c != '\\') identifier.push_back(static_cast<std::uint8_t>(c));
    }
    return identifier;
}

Result<Object> read_key(std::string_view identifier, formats::ReadContext& context) {
    const ReadOptions& options = context.options;
    const auto name = principal_algorithm(identifier);
    if (name && (name->is("x509") || starts_ignoring_case(name->kind, "private-"))) {
        const auto der = decode_bits(identifier, name->encoding);
        if (!der) return der.error();
        if (name->is("x509")) return make_object(x509::read_subject<Certificate>(der->view(), options));
        const auto form = name->is("private-rsa") ? keys::PrivateForm::rsa : keys::PrivateForm::dsa;
        return make_object(keys::read_private_key(form, der->view(), options, context.budget));
    }
    auto principal = name ? Principal::parse(identifier, options.limits) : malformed("this is no KeyNote key");
    if (!principal) return principal.error();
    const auto key = principal->key();
    Object object = key ? make_object(*key) : make_object(*principal);
    Access::data(object).dialect = principal->dialect();
    return object;
}

class Scanner : public formats::Stream {
public:
    Scanner(Input& input, formats::ReadContext& context) noexcept : input_(input), context_(context) {}

    std::optional<Result<Object>> next() override {
        if (gave_up_) return std::nullopt;
        auto paragraph = take_paragraph(input_, context_.options.limits);
        gave_up_ = !paragraph;
        if (!paragraph) return paragraph.error();
        const std::size_t line = paragraph->content_line;
        if (line == 0) return std::nullopt;
        if (auto failure = input_.peek(1).empty() ? input_.take_failure() : std::nullopt) return *failure;
        auto object = read(*paragraph);
        if (!object) return on_line(object.error(), line);
        Access::data(*object).line = line;
        return object;
    }

private:
    Result<Object> read(Paragraph& paragraph) {
        const std::string_view text = text_of(paragraph.text.view());
        const Limits& limits = context_.options.limits;
        if (paragraph.is_key) {
            if (input_.newline() == '\r')
                std::replace(paragraph.text.data(), paragraph.text.data() + text.size(), '\r', '\n');
            const auto identifier = identifier_in(text, paragraph.first_line, limits);
            return identifier ? read_key(text_of(identifier->view()), context_) : identifier.error();
        }
        if (input_.was_wide)
            return malformed(
                "the assertion is UTF-16 or UTF-32, and a signature covers its bytes as they stand; save it as ASCII");
        if (input_.newline() == '\r')
            return malformed("the assertion's lines end in CR, and a signature covers its bytes as they stand; use LF");
        return make_object(parse_assertion(text, paragraph.first_line, context_.options));
    }

    Input& input_;
    formats::ReadContext& context_;
    bool gave_up_ = false;
};

}  // namespace

// A PEM file may have a "Comment:" before its block, and an assertion may mention PEM in its own.
bool looks_like_keynote(std::string_view start) noexcept {
    bool in_fields = false;
    for (std::string_view rest = start; !rest.empty();) {
        const std::string_view line = rest.substr(0, std::min(rest.find_first_of("\r\n"), rest.size() - 1) + 1);
        rest.remove_prefix(line.size());
        if (is_blank_or_comment(line)) continue;
        const auto field = field_at(line);
        if (field == FieldName::authorizer) return true;
        if (!in_fields && starts_principal(line)) return true;
        if (contains(line, "--BEGIN ") && !field && !(in_fields && is_space(line.front()))) return false;
        in_fields = in_fields || field;
    }
    return in_fields && !contains(start, "--BEGIN ");
}

formats::StreamPtr scan(Input& input, formats::ReadContext& context) {
    return std::make_unique<Scanner>(input, context);
}

}  // namespace keycodec::keynote
