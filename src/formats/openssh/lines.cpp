// The lines of sshd(8), and the blocks of RFC 4716.
#include "formats/openssh/blob.hpp"
#include "formats/readers.hpp"
#include "text/base64.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::openssh {
namespace {

constexpr std::string_view block_begin = "---- BEGIN SSH2 PUBLIC KEY ----";
constexpr std::string_view block_end = "---- END SSH2 PUBLIC KEY ----";

// A space between quotes ends no field.
std::string_view take_field(std::string_view& rest) noexcept {
    std::size_t size = 0;
    for (bool quoted = false; size < rest.size() && (quoted || !is_space(rest[size])); ++size) {
        if (rest.substr(size).starts_with("\\\"")) {
            ++size;
        } else if (rest[size] == '"') {
            quoted = !quoted;
        }
    }
    const std::string_view field = rest.substr(0, size);
    rest = trim(rest.substr(size));
    return field;
}

struct KeyLine {
    std::string_view options;
    std::string_view type;
    std::string_view digits;
    std::string_view comment;
};

// In allowed_signers, these follow the principals (ssh-keygen(1)).
bool starts_signers_options(std::string_view field) noexcept {
    return std::ranges::any_of(std::array{"cert-authority", "namespaces=", "valid-after=", "valid-before="},
                               [&](std::string_view option) { return starts_ignoring_case(field, option); });
}

// Whether it may be a further part of a key's base64. A short comment may look like one too.
bool is_all_base64(std::string_view field) noexcept {
    return !field.empty() && std::ranges::all_of(field, text::Base64Decoder::is_digit_or_padding);
}

// The type follows options or hosts, and a marker before those. One that is not known is told by the digits after it.
std::optional<KeyLine> split_line(std::string_view line) noexcept {
    std::string_view rest = line;
    for (int before = 0, most = line.starts_with('@') ? 2 : 1; before <= most; ++before) {
        const std::string_view options = trim(line.substr(0, line.size() - rest.size()));
        const std::string_view type = take_field(rest);
        if (before == 1 && starts_signers_options(type)) most = 2;
        const bool is_like_a_type = type.starts_with("ssh-") || type.starts_with("ecdsa-") ||
                                    type.starts_with("rsa-sha2-") || type.starts_with("sk-");
        if (find_ssh_type(type) == nullptr && !(is_like_a_type && rest.starts_with("AAAA"))) continue;
        const std::string_view digits = take_field(rest);
        return KeyLine{options, type, digits, rest};
    }
    return std::nullopt;
}

class LineScanner : public formats::Stream {
public:
    LineScanner(text::Input& input, formats::ReadContext& context) noexcept : input_(input), context_(context) {}

    std::optional<Result<Object>> next() override {
        for (std::size_t passed = 0; !gave_up_;) {
            const std::size_t number = input_.line();
            const auto line = take_line();
            if (!line) return std::nullopt;
            passed += line_.size();
            if (passed > context_.options.limits.crl_bytes || line_.size() > most()) {
                gave_up_ = true;
                return line_.size() > most()
                           ? over_limit("the line is longer", most(), "object_bytes", {.line = number})
                           : over_limit("the text goes on without a key", context_.options.limits.crl_bytes,
                                        "crl_bytes", {.line = number});
            }
            if (line->empty() || line->starts_with('#')) continue;
            auto object = *line == block_begin ? read_block() : read_line(*line);
            if (!object) return on_line(object.error(), number);
            Access::data(*object).line = number;
            return object;
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] std::size_t most() const noexcept { return context_.options.limits.object_bytes; }

    // Takes the next line, and gives it without the space around it. The view lasts until the next call.
    std::optional<std::string_view> take_line() {
        line_.truncate(0);
        input_.transfer(input_.peek_line(most()).size(), &line_);
        return line_.size() != 0 ? std::optional(trim(text::without_mark(text_of(line_.view())))) : std::nullopt;
    }

    Result<Object> read_key(std::string_view digits, SshEntry& entry) const {
        const auto blob = text::decode_whole<text::Base64Decoder>(digits);
        if (!blob) return malformed("the OpenSSH key is not base64");
        return formats::make_object(read_blob(blob->view(), context_.options, entry));
    }

    // Whether the key's base64 was broken into parts. If so, the lines with the rest are consumed: `fields` is stale.
    bool is_broken_up(const KeyLine& fields, const Error& error) {
        constexpr std::size_t telling = 20;
        constexpr std::size_t longest_line = 1024;
        const bool ends_early =
            error.code() == ErrorCode::truncated || (is_all_base64(fields.digits) && fields.digits.size() % 4 == 1);
        std::string_view comment = fields.comment;
        if (const std::string_view word = take_field(comment); !ends_early || !word.empty())
            return ends_early && word.size() >= telling && is_all_base64(word);
        bool found = false;
        for (std::size_t passed = 0; passed <= most(); passed += line_.size(), found = true) {
            const std::string_view next = trim(input_.peek_line(longest_line));
            std::string_view rest = next;
            if (!is_all_base64(take_field(rest)) || split_line(next)) break;
            take_line();
        }
        return found;
    }

    Result<Object> read_line(std::string_view line) {
        const auto fields = split_line(line);
        if (!fields)
            return Error(ErrorCode::unrecognized,
                         "this line is no OpenSSH key: it has no key type, followed by base64");
        SshEntry entry{.options = std::string(fields->options), .comment = std::string(fields->comment)};
        auto object = read_key(fields->digits, entry);
        if (!object && !is_broken_up(*fields, object.error())) return object;
        if (!object)
            return malformed(
                "the key's base64 has been broken into parts, as a mail program or an editor wraps a long "
                "line; join them, so that the type, the base64 and the comment are one line");
        const bool names_a_signature =
            entry.type == "ssh-rsa" && (fields->type == "rsa-sha2-256" || fields->type == "rsa-sha2-512");
        if (entry.type != fields->type && !names_a_signature)
            return malformed("the line says ", quoted(fields->type), ", and the key is ", entry.type,
                             "; correct the line");
        return formats::with_container(std::move(object), {.ssh = std::move(entry)});
    }

    // RFC 4716 §3.3: a header has a colon, and goes on after a backslash.
    Result<Object> read_block() {
        SshEntry entry;
        std::string digits;
        std::string header;
        for (std::size_t size = 0; size <= most(); size += line_.size()) {
            const auto line = take_line();
            if (!line)
                return Error(ErrorCode::truncated, "the SSH2 public key has no END line; the file may be cut short");
            if (*line == block_end) {
                auto object = read_key(digits, entry);
                return formats::with_container(std::move(object), {.ssh = std::move(entry)});
            }
            if (header.empty() && (!digits.empty() || !contains(*line, ":"))) {
                digits += *line;
                continue;
            }
            header += line->substr(0, line->size() - (line->ends_with('\\') ? 1 : 0));
            if (line->ends_with('\\')) continue;
            if (starts_ignoring_case(header, "Comment:")) {
                const std::string_view value = trim(std::string_view(header).substr(8));
                const bool is_quoted = value.size() > 1 && value.front() == '"' && value.back() == '"';
                entry.comment = is_quoted ? value.substr(1, value.size() - 2) : value;
            }
            header.clear();
        }
        gave_up_ = true;
        return over_limit("the SSH2 public key is longer", most(), "object_bytes");
    }

    text::Input& input_;
    formats::ReadContext& context_;
    Buffer line_;
    bool gave_up_ = false;
};

}  // namespace

// PEM or a KeyNote assertion may have such a line beside or inside it. PEM inside a comment counts for nothing.
bool looks_like_lines(std::string_view head) noexcept {
    if (!contains(head, "AAAA") && !contains(head, block_begin)) return false;
    if (contains(head, block_end) && !contains(head, "--BEGIN ") && !contains(head, "Authorizer")) return true;
    bool found = false;
    const char newline = contains(head, "\n") ? '\n' : '\r';
    for (std::string_view rest = head; !rest.empty();) {
        const std::string_view whole = rest.substr(0, std::min(rest.find(newline), rest.size() - 1) + 1);
        const std::string_view line = trim(text::without_mark(whole));
        rest.remove_prefix(whole.size());
        if (line.starts_with('#')) continue;
        const bool is_key = line == block_begin || split_line(line);
        if (!is_key && (contains(line, "--BEGIN ") || starts_ignoring_case(line, "Authorizer:"))) return false;
        found |= is_key;
    }
    return found;
}

bool is_key_line(std::string_view line) noexcept { return split_line(line).has_value(); }

formats::StreamPtr scan(text::Input& input, formats::ReadContext& context) {
    return std::make_unique<LineScanner>(input, context);
}

}  // namespace keycodec::openssh
