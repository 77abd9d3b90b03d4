#include "intake/list_entries.hpp"

#include "codec/tlv.hpp"
#include "formats/jwk/brackets.hpp"
#include "formats/readers.hpp"
#include "text/base64.hpp"
#include "text/pem_marker.hpp"
#include "text/wide.hpp"

namespace keycodec::intake {
namespace {

using Kind = ListEntry::Kind;

bool starts_der(ByteView start) noexcept { return size_of_der(start) != 0; }

// That is the end of the line, unless DER follows JSON or PEM without one.
std::size_t end_of_text(std::string_view ahead) noexcept {
    for (std::size_t at = 0; at < ahead.size(); ++at) {
        const char c = ahead[at];
        if (c == '\r' || c == '\n') return at;
        if ((c == '}' || c == '-') && starts_der(bytes_of(ahead.substr(at + 1)))) return at + 1;
    }
    return ahead.size();
}

// Where the first marker with that word starts and ends, with its hyphens.
std::optional<std::pair<std::size_t, std::size_t>> find_marker(std::string_view line, bool begins) {
    for (std::size_t at = line.find("---"); at != std::string_view::npos;) {
        const std::size_t hyphens = text::count_hyphens(line.substr(at));
        at += hyphens - std::min<std::size_t>(hyphens, 5);
        if (const auto marker = text::read_marker(line.substr(at)); marker && marker->begins == begins) {
            const std::size_t end = at + marker->size;
            return std::pair(at, end + std::min<std::size_t>(text::count_hyphens(line.substr(end)), 5));
        }
        at = line.find("---", at + std::min<std::size_t>(hyphens, 5));
    }
    return std::nullopt;
}

class Cutter {
public:
    Cutter(text::Input& input, const Limits& limits, const ListVisitor& visit) noexcept
        : input_(input), limits_(limits), visit_(visit) {}

    Failure run() {
        for (std::string_view ahead; !failure_ && !(ahead = input_.peek(reach)).empty();) {
            if (const std::size_t size = open_ == Open::nothing ? size_of_der(bytes_of(ahead)) : 0) {
                take_der(size);
            } else {
                for (std::string_view rest = read_line(); !failure_ && !rest.empty();) rest = take_text(rest);
                line_ = next_line_;
            }
        }
        if (auto unread = input_.take_failure()) return unread;
        give(open_ == Open::nothing ? Kind::lines : Kind::keys);
        return failure_;
    }

private:
    enum class Open : std::uint8_t { nothing, block, json };

    static constexpr std::size_t reach = 64;

    // With one LF at its end, and without NULs, which C strings and archives leave between files.
    std::string_view read_line() {
        text_.truncate(0);
        const bool has_end = files_.take_wide_line(input_, text_, starts_der, limits_.crl_bytes);
        for (bool ended = has_end || (open_ == Open::nothing && starts_der(bytes_of(input_.peek(reach))));
             !ended && !failure_; check_size(text_.size())) {
            const std::string_view ahead = input_.peek(reach).substr(0, text::Input::window);
            const std::size_t end = end_of_text(ahead);
            input_.transfer(end, &text_);
            ended = ahead.empty() || end < ahead.size();
        }
        next_line_ = line_ + (has_end || skip_line_end() ? 1 : 0);
        text_.push_back('\n');
        if (has_zero(text_.view())) {
            const std::uint8_t* end = std::remove(text_.data(), text_.data() + text_.size(), 0);
            text_.truncate(static_cast<std::size_t>(end - text_.data()));
        }
        return text_of(text_.view());
    }

    // Returns whether there was one.
    bool skip_line_end() {
        const std::string_view ahead = input_.peek(reach).substr(0, reach);
        std::size_t size = 0;
        for (const char c : {'\r', '\n'}) {
            if (ahead.substr(size).starts_with(c))
                size = std::min(ahead.find_first_not_of('\0', size + 1), ahead.size());
        }
        input_.consume(size);
        return size != 0;
    }

    void take_der(std::size_t size) {
        give(Kind::lines);
        check_size(size);
        if (failure_) return;
        first_line_ = line_;
        input_.transfer(size, &held_);
        give(Kind::keys);
    }

    // Each of these takes from the front of a line, and returns what is left of it.
    std::string_view take_text(std::string_view line) {
        if (open_ == Open::block) return take_block(line);
        if (open_ == Open::json) return take_json(line);
        const std::string_view content = trim(line);
        take_joined_digest(content);
        if (const auto digest = digest_on(line)) return take_digest(*digest, line);
        if (content.empty() || content.starts_with('#')) return held_.size() != 0 ? hold(line, line.size()) : "";
        const bool is_indented_prose = held_.size() != 0 && is_space(line[0]);
        if (content.starts_with('{') && (contains(content, "\"") || (content == "{" && !is_indented_prose))) {
            open(Open::json);
            return line;
        }
        if (const auto begin = find_marker(line, true)) return take_before_block(line, begin->first);
        hex_left_ = 0;
        if (!contains(content, "AAAA") || !openssh::is_key_line(content)) return hold(line, line.size());
        give(Kind::lines);
        hold(line, line.size());
        give(Kind::keys);
        return {};
    }

    // After `cat`, a digest runs on from a comment that had no line end. One that is commented out stands apart.
    void take_joined_digest(std::string_view content) {
        constexpr std::size_t digits = 2 * sizeof(Digest);
        if (content.size() <= digits || contains(" \t#:=", content.substr(content.size() - digits - 1, 1))) return;
        if (const auto digest = digest_on(content.substr(content.size() - digits))) visit_.digest(*digest);
    }

    // A key in hex may have lines of 64 digits too.
    std::string_view take_digest(const Digest& digest, std::string_view line) {
        visit_.digest(digest);
        if (const std::size_t size = hex_left_ == 0 ? size_of_der(digest) : 0;
            size != 0 && size <= limits_.object_bytes)
            hex_left_ = size;
        if (hex_left_ == 0) {
            give(Kind::lines);
            return {};
        }
        hex_left_ -= std::min(hex_left_, digest.size());
        return hold(line, line.size());
    }

    std::string_view take_before_block(std::string_view line, std::size_t begin) {
        const std::string_view before = line.substr(0, begin);
        if (!trim(before).empty()) take_text(before);
        if (open_ == Open::nothing) open(Open::block);
        return line.substr(begin);
    }

    std::string_view take_block(std::string_view line) {
        const auto end = find_marker(line, false);
        line = hold(line, end ? end->second : line.size());
        if (end) give(contains(text_of(held_.view()), "--BEGIN") ? Kind::pem : Kind::keys);
        return line;
    }

    std::string_view take_json(std::string_view line) {
        std::size_t size = 0;
        bool closed = false;
        for (; size < line.size() && !closed; ++size) {
            brackets_.take(line[size]);
            closed = line[size] == '}' && brackets_.is_at(0);
        }
        line = hold(line, size);
        if (closed) give(Kind::keys);
        return line;
    }

    void open(Open what) {
        give(Kind::lines);
        open_ = what;
    }

    std::string_view hold(std::string_view line, std::size_t size) {
        if (held_.size() == 0) first_line_ = line_;
        held_.append(line.substr(0, size));
        check_size(held_.size());
        return line.substr(size);
    }

    void give(Kind kind) {
        if (held_.size() != 0 && !failure_) failure_ = visit_.entry({kind, first_line_, text_of(held_.view())});
        held_.truncate(0);
        open_ = Open::nothing;
        hex_left_ = 0;
    }

    void check_size(std::size_t size) {
        if (size > limits_.crl_bytes && !failure_)
            failure_ = over_limit("an entry of the list is longer", limits_.crl_bytes, "crl_bytes", {.line = line_});
    }

    text::Input& input_;
    const Limits& limits_;
    const ListVisitor& visit_;
    Failure failure_;
    text::JoinedFiles files_;
    Buffer text_;  // of one line
    std::size_t line_ = 1;
    std::size_t next_line_ = 1;
    Buffer held_;  // the entry so far
    std::size_t first_line_ = 1;
    Open open_ = Open::nothing;
    jwk::Brackets brackets_;
    std::size_t hex_left_ = 0;  // octets of what may be a key in hex
};

}  // namespace

std::size_t size_of_der(ByteView start) noexcept {
    constexpr std::size_t smallest = 16;
    if (start.empty() || start[0] != codec::tag::sequence) return 0;
    codec::Outline first(start);
    for (int depth = 0; depth < 3 && (first.tag() == codec::tag::sequence || first.tag() == codec::tag::context_0);
         ++depth)
        first = first.inside();
    if (first.tag() != codec::tag::integer && first.tag() != codec::tag::oid) return 0;
    const codec::Header header = codec::read_header(start);
    if (header.form == codec::Header::Form::indefinite) return codec::Outline(start).size().value_or(start.size());
    return header.length >= smallest ? header.size + header.length : 0;
}

std::optional<Digest> digest_on(std::string_view line) noexcept {
    Digest digest{};
    std::size_t digits = 0;
    for (const char c : line) {
        if (c == '#') break;
        if (is_space(c)) continue;
        const unsigned value = text::HexDecoder::value_of(c);
        if (value >= 16 || digits == 2 * digest.size()) return std::nullopt;
        std::uint8_t& octet = digest[digits++ / 2];
        octet = static_cast<std::uint8_t>(unsigned{octet} << 4U | value);
    }
    return digits == 2 * digest.size() ? std::optional(digest) : std::nullopt;
}

Failure cut_list(text::Input& input, const Limits& limits, const ListVisitor& visit) {
    return Cutter(input, limits, visit).run();
}

}  // namespace keycodec::intake
