#include "second_key/search.hpp"

#include "text/base64.hpp"
#include "text/pem/marker.hpp"
#include "text/pem/scanner.hpp"
#include "text/wrapping/escapes.hpp"

namespace keycodec::second_key {
namespace {

using Kind = SecondKey::Kind;

constexpr std::size_t not_found = std::string_view::npos;
constexpr std::string_view pem_start = "-----BEGIN ";
constexpr std::string_view wide_pem_start{"-\0B\0E\0G\0I\0N\0 ", 13};

// OpenSSL reads a line in parts of this size, and takes each part for a line.
constexpr std::size_t openssl_line = 254;

bool is_blank(char c) noexcept { return c == ' ' || c == '\t'; }

bool ends_ssh_prefix(std::string_view before_hyphen) noexcept {
    return before_hyphen.ends_with("ssh") || before_hyphen.ends_with("ecdsa") || before_hyphen.ends_with("rsa");
}

std::size_t size_of_keynote_kind(std::string_view before_hyphen) noexcept {
    if (before_hyphen.ends_with("x509")) return 4;
    return before_hyphen.ends_with("rsa") || before_hyphen.ends_with("dsa") ? 3 : 0;
}

// A SEQUENCE, with its tag in either form, or one of OpenSSH's private keys.
bool may_be_key(ByteView bytes) noexcept {
    return !bytes.empty() && (bytes[0] == 0x30 || bytes[0] == 0x3F || text_of(bytes).starts_with("openssh-key"));
}

// Whether the bytes end with the header of a SEQUENCE that has room for a key or an algorithm.
bool ends_with_sequence_header(ByteView bytes) noexcept {
    constexpr std::size_t shortest = 5;
    for (std::size_t count = 0; count < 128 && count + 2 <= bytes.size(); ++count) {
        const ByteView header = bytes.last(count + 2);
        const bool is_length = count > 0 ? header[1] == 0x80 + count : header[1] >= shortest && header[1] <= 0x80;
        if (is_length && (header[0] == 0x30 || header[0] == 0x10)) return true;
        if (count >= 3 && header[1] != 0) break;  // a longer length starts with zeros
    }
    return false;
}

// Every key in DER has a SEQUENCE that starts with an INTEGER or an OID. OpenSSL also takes a tag in the long form.
bool is_first_member(ByteView before, ByteView member) noexcept {
    if (member.size() < 2 || member[1] == 0) return false;
    if (!before.empty() && (before.back() == 0x1F || (before.back() == 0x80 && member[1] < 0x80))) return true;
    return ends_with_sequence_header(before);
}

// Windows' key blobs, plain or in a PVK file, have the version 2 after their type, and then their algorithm.
bool is_blob_version(ByteView before, ByteView rest) noexcept {
    if (before.empty() || (before.back() != 6 && before.back() != 7) || rest.size() < 11 || rest[0] != 2) return false;
    const std::string_view magic = text_of(rest.subspan(7, 3));
    return magic == "RSA" || magic == "DSS" || contains(text_of(before), "\x1E\xF1\xB5\xB0");
}

// The name kty and a colon, however JSON spells them.
bool starts_with_kty(std::string_view text) noexcept {
    if (!text.starts_with("\"k") && !text.starts_with("\"\\")) return false;
    text.remove_prefix(1);
    for (const char wanted : std::string_view("kty")) {
        if (text.empty()) return false;
        const auto [character, size] = text::first_character(text, text::Escapes::json);
        if (character != wanted) return false;
        text.remove_prefix(size);
    }
    return text.starts_with('"') && text.substr(1 + count_leading(text.substr(1), is_space)).starts_with(':');
}

// Each test stops at the next place where one of its kind could start, so that the time is linear.
class Search {
public:
    Search(std::string_view text, std::size_t begin, std::size_t end, const Position& position, SecondKeys& found)
        : text_(text), begin_(begin), end_(end), start_(position), found_(found) {}

    // A PEM block starts with a hyphen, and the name of an OpenSSH or KeyNote key has one.
    void at_hyphens(KindsToFind kinds) {
        std::size_t type_end = 0;
        each('-', [&](std::size_t at) {
            const std::string_view before = text_.substr(0, at);
            if (kinds.pem && text_.substr(at).starts_with(pem_start)) look_at_block(at);
            if (kinds.wide && text_.substr(at).starts_with(wide_pem_start)) add(Kind::wide_pem, at);
            if (at >= type_end && ends_ssh_prefix(before)) type_end = look_at_ssh_type(at);
            if (const std::size_t kind = kinds.keynote ? size_of_keynote_kind(before) : 0) look_at_principal(at, kind);
        });
    }

    void for_jwk() {
        std::size_t seen = 0;
        each('"', [&](std::size_t at) {
            if (at >= seen && starts_with_kty(ahead(at)) && !in_comment(at)) seen = look_at_jwk(at);
        });
    }

    void for_binary() {
        bool seen = false;
        for (const char tag : {'\x02', '\x06'}) {
            each(tag, [&](std::size_t at) {
                const ByteView before = bytes_of(text_).first(at).last(std::min(at, reach_behind));
                const ByteView rest = bytes_of(ahead(at));
                if (seen || (!is_first_member(before, rest) && !is_blob_version(before, rest))) return;
                seen = true;
                add(Kind::binary, at);
            });
        }
    }

private:
    template <class Look>
    void each(char mark, const Look& look) {
        const std::string_view part = text_.substr(0, end_);
        position_ = start_;
        for (std::size_t at = part.find(mark, begin_); at != not_found && !found_.full(); at = part.find(mark, at + 1))
            look(at);
    }

    [[nodiscard]] std::string_view ahead(std::size_t at) const noexcept { return text_.substr(at, reach_ahead); }

    const Position& position_of(std::size_t at) noexcept {
        const std::size_t known = begin_ + position_.offset - start_.offset;
        position_.advance(text_.substr(known, at - known));
        return position_;
    }

    bool in_comment(std::size_t at) noexcept { return position_of(at).first_of_line == '#'; }

    void add(Kind kind, std::size_t at, text::Piece piece = {}, bool goes_on = false) {
        piece.line = position_of(at).line;
        found_.add({kind, std::move(piece), position_.offset, kind == Kind::ssh && follows_options(at), goes_on});
    }

    // `at` is in the key's type. A label such as "key:" is no option.
    [[nodiscard]] bool follows_options(std::size_t at) const noexcept {
        if (position_.first_of_line == '@') return true;
        const std::string_view before = text_.substr(0, at).substr(at - std::min(at, reach_behind));
        const std::size_t gap = before.find_last_of(" \t\n\"");
        if (gap == not_found || !is_blank(before[gap])) return false;
        const std::size_t last = before.find_last_not_of(" \t", gap);
        return last != not_found ? !contains("\n:=", before.substr(last, 1)) : position_.column > reach_behind;
    }

    // A block that can't be read here counts only if OpenSSL would take its first line.
    void look_at_block(std::size_t at) {
        constexpr std::size_t byte_order_mark = 3;
        std::string_view block = ahead(at);
        block = block.substr(0, block.find(pem_start, 1));
        const auto marker = text::read_marker(block);
        if (!marker) return;
        text::Input input(bytes_of(block));
        auto piece = text::PemScanner::first_block(input);
        if (piece && !piece->encryption) {
            if (may_be_key(piece->bytes.view())) add(Kind::pem, at, std::move(*piece));
            return;
        }
        const std::string_view tail = ahead(at).substr(marker->size);
        const bool line_ends = tail.starts_with("-----") && tail.size() > 5 && static_cast<signed char>(tail[5]) <= ' ';
        const Position& position = position_of(at);
        const bool line_starts =
            position.column == 0 || position.column >= openssl_line || position.offset == byte_order_mark;
        if (line_starts && line_ends) add(Kind::pem, at);
    }

    // Returns where the type ends. OpenSSH's sshkey_read takes all up to a space, a tab or the line's LF, and its
    // b64_pton skips whatever else is white space there. Other programs end the line at a CR.
    std::size_t look_at_ssh_type(std::size_t at) {
        constexpr std::size_t smallest_blob = 40;
        constexpr std::string_view skipped = "\r\v\f\x85\xA0";  // the last two are white space in some locales
        const std::string_view all = ahead(at);
        const std::size_t type = count_leading(all, [](char c) { return !is_space(c); });
        std::string_view rest = all.substr(type);
        rest.remove_prefix(count_leading(rest, is_blank));
        text::Base64Decoder decoder;
        text::Piece piece;
        std::optional<std::size_t> before_cr;
        for (std::size_t taken = 1; taken != 0 && !rest.empty(); rest.remove_prefix(taken)) {
            if (rest[0] == '\r' && !before_cr) before_cr = piece.bytes.size();
            taken = contains(skipped, rest.substr(0, 1)) ? 1 : decoder.feed(rest, piece.bytes);
        }
        const bool out_of_reach = rest.empty() && all.size() == reach_ahead;
        // If the text ends after a CR, the rest of this key may be the next PEM body, which is not searched.
        const bool goes_on = before_cr && (rest.empty() || piece.bytes.size() > *before_cr);
        const std::string_view blob = text_of(piece.bytes.view());
        const bool is_blob = (blob.size() >= smallest_blob && blob.starts_with({"\0\0\0", 3})) ||
                             (goes_on && rest.empty() && blob.starts_with('\0'));
        piece.bytes.truncate(before_cr.value_or(SIZE_MAX));
        if ((is_blob || out_of_reach) && !in_comment(at))
            add(Kind::ssh, at, out_of_reach ? text::Piece() : std::move(piece), goes_on);
        return at + type;
    }

    void look_at_principal(std::size_t at, std::size_t kind) {
        constexpr std::size_t fewest_digits = 64;
        const std::string_view rest = ahead(at);
        if (!rest.starts_with("-hex:") && !rest.starts_with("-base64:")) return;
        const std::size_t name = rest.find(':') + 1;
        const std::size_t digits = count_leading(rest.substr(name), text::Base64Decoder::is_digit_or_padding);
        if (digits >= fewest_digits && !in_comment(at))
            add(Kind::keynote, at, {Buffer(bytes_of(text_.substr(at - kind, kind + name + digits)))});
    }

    // Returns where the object ends. One with other objects inside it is not cut out.
    std::size_t look_at_jwk(std::size_t at) {
        const std::size_t floor = std::max(begin_, at - std::min(at, reach_ahead));
        const std::size_t open = text_.substr(floor, at - floor).find_last_of("{}");
        const std::size_t close = ahead(at).find_first_of("{}");
        text::Piece piece;
        if (open != not_found && close != not_found && text_[floor + open] == '{' && text_[at + close] == '}')
            piece.bytes.append(text_.substr(floor + open, at + close + 1 - floor - open));
        add(Kind::jwk, at, std::move(piece));
        return close != not_found ? at + close : at;
    }

    std::string_view text_;
    std::size_t begin_;
    std::size_t end_;
    Position start_;
    Position position_;
    SecondKeys& found_;
};

}  // namespace

void SecondKeys::add(SecondKey key) {
    if (all_.size() == most) key.piece.bytes = {};
    if (!full()) all_.push_back(std::move(key));
}

void SecondKeys::add(SecondKeys others) {
    for (SecondKey& one : others.all_) add(std::move(one));
}

void Position::advance(std::string_view passed) noexcept { advance(passed, count_of('\n', passed)); }

void Position::advance(std::string_view passed, std::size_t lines) noexcept {
    offset += passed.size();
    line += lines;
    if (const std::size_t last = lines != 0 ? passed.rfind('\n') : not_found; last != not_found) {
        *this = {offset, line};
        passed.remove_prefix(last + 1);
    }
    column += passed.size();
    if (first_of_line) return;
    if (const std::size_t blanks = count_leading(passed, is_blank); blanks < passed.size())
        first_of_line = passed[blanks];
}

void search(std::string_view text, std::size_t begin, std::size_t end, const Position& position, KindsToFind kinds,
            SecondKeys& found) {
    Search search(text, begin, end, position, found);
    search.at_hyphens(kinds);
    if (kinds.jwk) search.for_jwk();
    if (kinds.binary) search.for_binary();
}

void search_string(std::string_view text, SecondKeys& found) {
    constexpr std::size_t shortest_key = 32;
    if (text.size() >= shortest_key)
        search(text, 0, text.size(), {.column = openssl_line, .first_of_line = ' '}, {.binary = false}, found);
}

bool may_hold_text_key(ByteView der) noexcept {
    const std::string_view text = text_of(der);
    for (std::size_t at = text.find('-'); at != not_found; at = text.find('-', at + 1)) {
        if (text.substr(at).starts_with(pem_start) || ends_ssh_prefix(text.substr(0, at))) return true;
    }
    // `ssh-keygen -i` gets past the first line of DER only if it takes that line for a header.
    const std::string_view start = text.substr(0, text.find('\r'));
    return contains(start.substr(0, start.find('\n')), ": ");
}

}  // namespace keycodec::second_key
