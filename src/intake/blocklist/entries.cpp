#include "intake/blocklist/entries.hpp"

#include "codec/tlv/tlv.hpp"
#include "formats/jwk/brackets.hpp"
#include "formats/keynote/assertion.hpp"
#include "formats/keynote/identifier.hpp"
#include "formats/readers.hpp"
#include "text/pem/marker.hpp"
#include "text/wrapping/bare.hpp"

namespace keycodec::intake {
namespace {

constexpr std::size_t reach = 64;  // enough to tell DER by
constexpr std::size_t bytes_per_unit = 80;
constexpr std::string_view what_is_searched = "finding the last line of this entry";

bool starts_der(ByteView start) noexcept { return size_of_der(start) != 0; }

// Where the line ends, or else where DER or the byte order mark of a wide text starts in it.
std::size_t end_of_text(std::string_view ahead) noexcept {
    constexpr std::size_t most_printable = 6;  // at the start of DER: three headers with short lengths
    for (std::size_t at = 0; at < ahead.size(); ++at) {
        const std::uint8_t c = bytes_of(ahead)[at];
        if (c >= ' ' && c < 0x80) continue;
        for (std::size_t start = std::max(at, most_printable + 1) - most_printable; start < at; ++start) {
            if (ahead[start] == '0' && starts_der(bytes_of(ahead.substr(start)))) return start;
        }
        if (c == '\r' || c == '\n' || (at > 0 && c >= 0xFE)) return at;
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

// A block may begin on a line that had no end.
std::string_view before_block(std::string_view line) {
    const auto begin = find_marker(line, true);
    return begin ? line.substr(0, begin->first) : line;
}

// Whether the bytes decoded so far are a whole entry. In both tests, the first `before` bytes are from earlier lines.
enum class Extent : std::uint8_t { wrong, partial, whole };

// For a run of DER values. `end` is that of the last whole one.
Extent extent_of_der(ByteView bytes, std::size_t before, std::size_t& end) {
    if (end != 0 && end == before && bytes.size() > before) return Extent::wrong;  // the next entry has begun
    for (std::optional<std::size_t> size; end < bytes.size(); end += *size) {
        if (bytes[end] != codec::tag::sequence) return Extent::wrong;
        size = codec::Outline(bytes.subspan(end)).size();
        if (!size) return Extent::partial;
    }
    return Extent::whole;
}

// For PEM, which may have plain text after it. `end` is 0 until there has been an END line.
Extent extent_of_pem(ByteView bytes, std::size_t before, std::size_t& end) {
    constexpr std::string_view marker = "---END";
    const std::string_view added = text_of(bytes).substr(before - std::min(before, marker.size()));
    if (std::ranges::any_of(added, is_control)) return Extent::wrong;
    if (contains(added, marker)) end = bytes.size();
    return end != 0 && std::ranges::all_of(added, is_plain_text) ? Extent::whole : Extent::partial;
}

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

Result<ListEntries::Entry> ListEntries::peek() {
    const std::string_view line = line_at(0);
    const auto digest = digest_on(line);
    const auto [kind, size] =
        line.empty() ? std::pair(Kind::der, size_of_der(bytes_of(input_.peek(reach)))) : measure(line, digest);
    if (kind == Kind::der) input_.transfer(std::min(size, text::one_past(limits_.crl_bytes)), &held_);
    if (held_.size() - start_ > limits_.crl_bytes)
        failure_ = over_limit("an entry of the list is longer", limits_.crl_bytes, "crl_bytes");
    if (auto unread = size == 0 ? input_.take_failure() : std::nullopt) return *unread;
    if (failure_) return on_line(*failure_, line_);
    return Entry{kind, text_of(held_.view()).substr(start_, size), kind == Kind::bare ? decoded_.view() : ByteView(),
                 digest};
}

void ListEntries::drop(const Entry& entry, bool was_prose) {
    const std::string_view text = was_prose ? first_line_of(entry.text) : entry.text;
    if (entry.kind != Kind::der) line_ += count_of('\n', text);
    if (!trim(text).empty() && !trim(text).starts_with('#')) after_prose_ = entry.kind > Kind::key && !entry.digest;
    searching_.refund(text.size());  // so that a long list may have much prose
    left_of_line_ -= std::min(left_of_line_, text.size());
    if ((start_ += text.size()) > held_.size() / 2) held_.drop_front(std::exchange(start_, 0));
}

// Empty at the end of the list, where DER follows, and past the limit. The view lasts until the next call.
std::string_view ListEntries::line_at(std::size_t at) {
    if (start_ + at == held_.size() && at <= limits_.crl_bytes) read_line();
    const std::string_view rest = text_of(held_.view()).substr(start_ + at);
    if (at > 0) return first_line_of(rest);
    const std::size_t known = std::max<std::size_t>(left_of_line_, 1) - 1;
    return rest.substr(0, left_of_line_ = known + first_line_of(rest.substr(known)).size());
}

// Each line end becomes one LF. NULs are dropped, since C strings and archives leave them between files.
void ListEntries::read_line() {
    const std::size_t start = held_.size();
    const std::size_t most = start + std::min(limits_.crl_bytes, SIZE_MAX - start);
    std::string_view ahead;
    bool has_ended = false;
    do {
        if ((has_ended = files_.take_wide_line(input_, held_, starts_der, most))) break;
        ahead = input_.peek(reach).substr(0, text::Input::window);
        if (starts_der(bytes_of(ahead))) break;
        input_.transfer(end_of_text(ahead), &held_);
        ahead = input_.peek(reach);
    } while (!ahead.empty() && ahead[0] != '\r' && ahead[0] != '\n' && held_.size() <= most);
    const bool has_nuls = held_.size() <= most && has_zero(held_.view().subspan(start));
    if (has_nuls)
        held_.truncate(
            static_cast<std::size_t>(std::remove(held_.data() + start, held_.data() + held_.size(), 0) - held_.data()));
    // After a line without NULs, a NUL is the start of a wide file, and no part of this line's end.
    std::size_t size = 0;
    for (const char c : {'\r', '\n'}) {
        if (has_ended || !ahead.substr(size).starts_with(c)) continue;
        ++size;
        if (has_nuls) size += count_leading(ahead.substr(size, reach / 4), [](char one) { return one == '\0'; });
    }
    input_.consume(size);
    if (has_ended || size != 0) held_.push_back('\n');
}

std::pair<ListEntries::Kind, std::size_t> ListEntries::measure(std::string_view line,
                                                               const std::optional<Digest>& digest) {
    const std::string_view content = trim(line);
    const bool is_only_digest = digest && (!starts_der(*digest) || size_of_der(*digest) > limits_.object_bytes);
    if (content.empty() || content.starts_with('#') || is_only_digest) return {Kind::other, line.size()};
    if (content.starts_with('{') &&
        (contains(content, "\"") || (content == "{" && !(after_prose_ && is_space(line[0])))))
        if (const std::size_t size = size_of_json()) return {Kind::key, size};
    if (line = before_block(line_at(0)); line.empty()) return {Kind::block, size_of_block()};
    if (contains(line, "AAAA") && openssh::is_key_line(trim(line))) return {Kind::key, line.size()};
    if (!line.ends_with('\n')) return {Kind::other, line.size()};
    return measure_encoded(line, digest.has_value());
}

// For a line that may start KeyNote, hex or base64.
std::pair<ListEntries::Kind, std::size_t> ListEntries::measure_encoded(std::string_view line, bool like_digest) {
    searched_ = 0;
    const std::size_t line_size = line.size();
    const std::size_t start = keynote::starts_principal(line) ? line.find(':') + 1 : 0;
    const bool is_keynote = start != 0 || keynote::field_at(line);
    const bool may_be_dump = !like_digest && !contains(line, ":");  // `openssl -text` prints a signature with colons
    std::size_t size = size_of_bare<text::HexDecoder>(start);
    const Kind if_no_end = may_be_dump && starts_der(decoded_.view()) ? Kind::damaged_hex : Kind::other;
    if (size == 0 && !like_digest) size = size_of_bare<text::Base64Decoder>(start);
    if (size == 0 && is_keynote) size = size_of_keynote();
    if (size != 0) return {is_keynote ? Kind::other : Kind::bare, size};
    // In a long sorted list, many digests in a row start like DER by chance. Some searching is free for each.
    const std::size_t free = like_digest ? 4 * text::Input::window : 0;
    if (auto failure = searching_.spend((searched_ - std::min(searched_, free)) / bytes_per_unit, what_is_searched))
        failure_ = failure;
    return {if_no_end, line_size};
}

std::size_t ListEntries::size_of_block() {
    std::size_t at = 0;
    for (std::string_view line; !(line = line_at(at)).empty(); at += line.size()) {
        if (const auto end = find_marker(line, false)) return at + end->second;
    }
    return at;
}

// A lone brace that never closes is prose if PEM follows it.
std::size_t ListEntries::size_of_json() {
    jwk::Brackets brackets;
    std::size_t at = 0;
    for (std::string_view line; !(line = line_at(at)).empty();) {
        for (const char c : line) {
            brackets.take(c);
            ++at;
            if (c == '}' && brackets.is_at(0)) return at;
        }
    }
    failure_ = searching_.spend(at / bytes_per_unit, what_is_searched);
    return trim(line_at(0)) == "{" && contains(text_of(held_.view()).substr(start_), "\n-----BEGIN") ? 0 : at;
}

// An assertion, or a key that is a string expression, goes on over further fields and indented lines.
std::size_t ListEntries::size_of_keynote() {
    bool has_key = keynote::starts_principal(line_at(0));
    std::size_t at = 0;
    for (std::string_view line; !trim(line = before_block(line_at(at))).empty() && !digest_on(line);
         at += line.size()) {
        const auto field = keynote::field_at(line);
        const bool goes_on =
            field || is_space(line[0]) || (contains("#\".", line.substr(0, 1)) && !keynote::starts_principal(line));
        if ((at > 0 && !goes_on) || (field == keynote::FieldName::authorizer && std::exchange(has_key, true))) break;
    }
    searched_ += at;
    return has_key ? at : 0;
}

// The size of the lines that are base64 or hex of DER or PEM, or 0. Only a key in hex may have a line like a digest.
template <class Decoder>
std::size_t ListEntries::size_of_bare(std::size_t start) {
    Buffer& bytes = decoded_ = Buffer();
    bool like_digest = false;
    text::BareLines<Decoder> decoder(line_at(0));
    Work rescanning(limits_);  // the end of an indefinite length is looked for again after each line
    std::size_t size = 0;
    std::size_t whole = 0;
    std::size_t end = 0;
    for (std::size_t at = start;;) {
        const std::size_t before = bytes.size();
        const std::string_view line = before_block(line_at(at));
        if (before == 0) like_digest = digest_on(line).has_value();
        // A digest may start like a value of indefinite length, which would go on to the end of the list.
        const bool has_ended = like_digest ? before > limits_.object_bytes : digest_on(line).has_value();
        if (line.empty() || has_ended) break;
        searched_ += line.size();
        at += line.size();
        if (!decoder.feed(line, bytes) || (bytes.size() == 0 && start == 0 && at > 4 * reach)) break;
        if (bytes.size() == 0) continue;
        const bool is_der = bytes.view()[0] == codec::tag::sequence;
        if (codec::read_header(bytes.view().subspan(end)).form == codec::Header::Form::indefinite &&
            rescanning.spend(bytes.size() / 4096, ""))
            break;
        const Extent extent = (is_der ? extent_of_der : extent_of_pem)(bytes.view(), before, end);
        if (extent == Extent::wrong) break;
        if (extent == Extent::whole && decoder.complete()) std::tie(size, whole) = std::pair(at, bytes.size());
    }
    if (size != 0) bytes.truncate(whole);
    return size;
}

}  // namespace keycodec::intake
