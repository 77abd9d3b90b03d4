#include "formats/keynote/identifier.hpp"

#include "core/errors.hpp"
#include "text/base64.hpp"

namespace keycodec::keynote {
namespace {

constexpr std::string_view name_of(Encoding encoding) noexcept { return encoding == Encoding::hex ? "hex" : "base64"; }

}  // namespace

std::string_view to_string(Dialect dialect) noexcept { return dialect == Dialect::rfc2792 ? "rfc2792" : "libkeynote"; }

std::optional<AlgorithmName> AlgorithmName::parse(std::string_view name) noexcept {
    const std::size_t hyphen = name.rfind('-');
    for (const Encoding encoding : {Encoding::hex, Encoding::base64}) {
        if (hyphen != std::string_view::npos && equal_ignoring_case(name.substr(hyphen + 1), name_of(encoding)))
            return AlgorithmName{name.substr(0, hyphen), encoding};
    }
    return std::nullopt;
}

bool AlgorithmName::is(std::string_view wanted) const noexcept { return equal_ignoring_case(kind, wanted); }

std::optional<AlgorithmName> principal_algorithm(std::string_view identifier) noexcept {
    constexpr std::size_t longest = 32;
    const std::size_t colon = identifier.substr(0, longest).find(':');
    const auto name =
        colon != std::string_view::npos ? AlgorithmName::parse(identifier.substr(0, colon)) : std::nullopt;
    constexpr std::array kinds{"rsa", "dsa", "binary", "x509", "private-rsa", "private-dsa"};
    return name && std::ranges::any_of(kinds, [&](const char* kind) { return name->is(kind); }) ? name : std::nullopt;
}

bool starts_principal(std::string_view line) noexcept {
    line = trim(line);
    if (line.starts_with('"')) line.remove_prefix(1);
    return principal_algorithm(line).has_value();
}

Result<Buffer> decode_bits(std::string_view identifier, Encoding encoding) {
    const std::size_t colon = identifier.find(':');
    const std::string_view digits = identifier.substr(colon + 1);
    const bool hex = encoding == Encoding::hex;
    if (auto bits =
            hex ? text::decode_whole<text::HexDecoder>(digits) : text::decode_whole<text::Base64Decoder>(digits))
        return std::move(*bits);
    const auto is_digit = hex ? text::HexDecoder::is_digit : text::Base64Decoder::is_digit;
    const auto* const bad = std::ranges::find_if_not(digits, is_digit);
    const std::string problem = bad == digits.end() ? "ends in the middle of a byte"
                                                    : concat("has a bad character, ", quoted({bad, 1}),
                                                             ", at position ", bad - digits.begin() + 1);
    return malformed("the ", name_of(encoding), " after ", quoted(identifier.substr(0, colon + 1)), " ", problem);
}

std::string encode_bits(Encoding encoding, ByteView bits) {
    return encoding == Encoding::hex ? to_hex(bits) : std::string(text_of(text::to_base64(bits).view()));
}

std::string encode_identifier(std::string_view kind, Encoding encoding, ByteView bits) {
    return concat(kind, "-", name_of(encoding), ":", encode_bits(encoding, bits));
}

}  // namespace keycodec::keynote
