#include "intake/recognise/input.hpp"

#include <keycodec/asn1_type.hpp>

#include "codec/read/der_reader.hpp"
#include "core/access.hpp"
#include "intake/recognise/unread_formats.hpp"
#include "text/pem/marker.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::intake {
namespace {

// Plain PEM is by far the commonest text, so it is not tested for the other formats.
bool starts_as_pem(std::string_view start) noexcept { return start.starts_with("-----BEGIN "); }

bool looks_like_text(std::string_view start) noexcept {
    constexpr std::size_t convincing = 16;
    start = text::without_mark(start);
    return start.size() >= convincing && std::ranges::all_of(start.substr(0, 4 * convincing), is_plain_text);
}

Error nothing_found(std::string_view start) {
    return {ErrorCode::unrecognized,
            trim(start).empty()
                ? "the input is empty"
                : "no key or certificate was found: this is not PEM, DER, base64, hex, JWK, OpenSSH or KeyNote text",
            {.offset = 0}};
}

// A TPM, a smart card or a protocol puts a few bytes of its own before the DER, and perhaps some after it. If much
// follows, the DER is more likely a part of some damaged object.
Failure behind_a_header(ByteView start) {
    constexpr std::size_t furthest = 64;
    constexpr std::size_t longest_trailer = 16;
    const auto is_padding = [](std::uint8_t octet) { return octet == 0x00 || octet == 0xFF; };
    for (std::size_t at = 1; at < std::min(start.size(), furthest); ++at) {
        const ByteView rest = start.subspan(at);
        const Format* format = rest[0] == codec::tag::sequence ? format_by_tags(rest) : nullptr;
        const auto type = format != nullptr ? std::optional(asn1::Type::find(format->type)) : std::nullopt;
        if (!type || !*type) continue;
        const codec::Extent extent = codec::measure(rest);
        const ByteView object = rest.first(std::min(extent.size, rest.size()));
        const ByteView after = rest.subspan(object.size());
        const auto read = codec::DerReader(object).read(*Access::data(**type)->type, object);
        const bool goes_on = !read && read.error().code() == ErrorCode::truncated && object.size() > furthest;
        if ((!read && !goes_on) ||
            std::cmp_greater(std::ranges::count_if(after, std::not_fn(is_padding)), longest_trailer))
            continue;
        const std::string advice =
            goes_on && start.size() < text::Input::window
                ? ", but is cut short; get the whole file"
                : concat("; take it out with `tail -c +", at + 1, " FILE | head -c ", extent.size, "`");
        return Error(ErrorCode::unrecognized,
                     concat("the file starts with a header, as a TPM's or a smart card's may. DER of the type ",
                            (*type)->name(), " follows", advice),
                     {.offset = at});
    }
    return std::nullopt;
}

}  // namespace

// Text can start with '0' too, which is a SEQUENCE's tag. A long length, or the tag of a member, tells them apart.
bool looks_like_der(std::string_view start) noexcept {
    if (start.starts_with(static_cast<char>(codec::tag::oid))) return true;
    // OpenSSL also takes a tag in the long form, which no standard allows for these.
    const auto has_long_tag = [&](std::size_t at) {
        return start.size() > at + 1 && start[at] == '\x3F' && (start[at + 1] == '\x10' || start[at + 1] == '\x80');
    };
    if (has_long_tag(0)) return true;
    if (start.size() < 2 || start[0] != codec::tag::sequence) return false;
    if (has_long_tag(2)) return true;
    return static_cast<std::uint8_t>(start[1]) >= 0x80 || std::ranges::any_of(start.substr(0, 8), is_control);
}

Result<TextKind> recognise_text(std::string_view ahead) {
    const std::string_view start = ahead.substr(0, text::Input::window);
    if (auto damage = start.starts_with('0') && looks_like_der(start) ? saved_as_text(start) : std::nullopt)
        return *damage;
    if (const Format* format = starts_as_pem(start) ? nullptr : format_of_text(start))
        return TextKind{.form = format->form.value_or(Form::pem), .format = format};
    if (const auto escapes = text::find_escapes(start); escapes != text::Escapes::none)
        return TextKind{.form = Form::wrapped, .escapes = escapes};
    if (const auto digits = text::find_digits(ahead, looks_like_der); digits != text::Digits::none)
        return TextKind{.form = Form::base64, .digits = digits};
    if (const auto digits = text::find_digits(ahead, looks_like_text); digits != text::Digits::none)
        return TextKind{.form = Form::wrapped, .digits = digits};
    return TextKind{};
}

Failure explain_no_object(const TextKind& kind, std::string_view start) {
    if (kind.form == Form::jwk) return Error(ErrorCode::unrecognized, "the JWK Set is empty");
    if (kind.form == Form::wrapped && kind.digits != text::Digits::none)
        return unsupported(
            "this is base64 or hex of a text that is not PEM; only one wrapping is taken off, so decode it first, as "
            "with `base64 -d FILE`");
    if (kind.form == Form::pem && starts_as_pem(start) && text::read_marker(start)) return std::nullopt;
    if (kind.format != nullptr || starts_as_pem(start)) return nothing_found(start);
    if (auto unread = unread_by_content(start)) return unread;
    if (std::ranges::all_of(start, is_plain_text)) return nothing_found(start);
    if (auto inner = behind_a_header(bytes_of(start))) return inner;
    return of_other_type(bytes_of(start)).value_or(nothing_found(start));
}

}  // namespace keycodec::intake
