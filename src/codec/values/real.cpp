#include "codec/values/real.hpp"

#include <bitset>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <keycodec/asn1_values.hpp>

#include "codec/tlv/contents.hpp"
#include "codec/values/integer.hpp"
#include "core/strings.hpp"

namespace keycodec {
namespace codec {
namespace {

enum Special : std::uint8_t { plus_infinity = 0x40, minus_infinity, not_a_number, minus_zero };
constexpr std::array<std::string_view, 4> special_names{"INF", "-INF", "NaN", "-0"};
constexpr std::uint8_t binary_form = 0x80;
constexpr std::uint8_t binary_minus = 0x40;
constexpr std::uint8_t nr3_form = 0x03;

// An exponent beyond this is taken as this. No bound of a constraint, and no double, comes near it.
constexpr std::int64_t far_exponent = std::int64_t{1} << 56;

// A finite number, as digits in base 2 or 10 that are followed by `exponent` zeros.
struct Digits {
    bool negative = false;
    bool decimal = false;
    std::string digits{};
    std::int64_t exponent = 0;

    // Leaves no zero at either end.
    void trim() {
        const std::size_t kept = digits.find_last_not_of('0') + 1;
        exponent += static_cast<std::int64_t>(digits.size() - kept);
        digits.erase(kept).erase(0, digits.find_first_not_of('0'));
    }
};

bool is_special(ByteView contents) noexcept { return !contents.empty() && (contents[0] & 0xC0U) == plus_infinity; }

// X.690 §8.5.7.
std::optional<Digits> read_binary(ByteView contents) {
    constexpr std::array bits_per_digit{1, 3, 4, 0};
    const std::uint8_t first = contents[0];
    const bool counted = (first & 3U) == 3;
    const ByteView numbers = contents.subspan(std::min<std::size_t>(counted ? 2 : 1, contents.size()));
    const std::size_t size = counted && !numbers.empty() ? contents[1] : (first & 3U) + 1U;
    if (bits_per_digit[first >> 4U & 3U] == 0 || size == 0 || numbers.size() <= size) return std::nullopt;
    const IntegerView power(trim_integer(numbers.first(size)));
    const std::int64_t exponent = power.signed_value().value_or(power.negative() ? -far_exponent : far_exponent);
    Digits number{.negative = (first & binary_minus) != 0};
    number.exponent =
        std::clamp(exponent, -far_exponent, far_exponent) * bits_per_digit[first >> 4U & 3U] + (first >> 2U & 3U);
    for (const std::uint8_t octet : numbers.subspan(size)) number.digits += std::bitset<8>(octet).to_string();
    return number;
}

bool take_one_of(std::string_view& text, std::string_view characters) noexcept {
    const bool found = !text.empty() && contains(characters, text.substr(0, 1));
    text.remove_prefix(found ? 1 : 0);
    return found;
}

bool take_sign(std::string_view& text) noexcept { return !take_one_of(text, "+") && take_one_of(text, "-"); }

// ISO 6093's forms NR1 to NR3, such as " 12", "1,5" and "-1.5E+3".
std::optional<Digits> read_decimal(std::string_view text) {
    while (take_one_of(text, " ")) continue;
    Digits number{.negative = take_sign(text), .decimal = true, .digits = std::string(take_digits(text))};
    const std::string_view fraction = take_one_of(text, ".,") ? take_digits(text) : "";
    number.digits += fraction;
    if (take_one_of(text, "Ee")) {
        const bool negative = take_sign(text);
        const std::string_view power = take_digits(text);
        if (power.empty()) return std::nullopt;
        for (const char digit : power) number.exponent = std::min(10 * number.exponent + (digit - '0'), far_exponent);
        number.exponent *= negative ? -1 : 1;
    }
    number.exponent -= std::ssize(fraction);
    return text.empty() && !number.digits.empty() ? std::optional(number) : std::nullopt;
}

std::optional<Digits> read_digits(ByteView contents) {
    if (contents.empty()) return Digits{};
    std::optional<Digits> number;
    if (contents[0] >= binary_form) number = read_binary(contents);
    if (contents[0] > 0 && contents[0] <= nr3_form) number = read_decimal(text_of(contents.subspan(1)));
    if (number) number->trim();
    return number;
}

// X.690 §11.3.
Bytes write_digits(const Digits& number) {
    if (number.digits.empty()) return number.negative ? Bytes{minus_zero} : Bytes{};
    if (number.decimal) {
        const std::string text = concat("\x03", number.negative ? "-" : "", number.digits, ".E",
                                        number.exponent == 0 ? "+" : "", number.exponent);
        return {text.begin(), text.end()};
    }
    const asn1::Integer exponent(number.exponent);
    const std::size_t size = exponent.contents().size();
    Bytes contents{static_cast<std::uint8_t>(binary_form | (number.negative ? binary_minus : 0U) |
                                             std::min<std::size_t>(size - 1, 3))};
    if (size > 3) contents.push_back(static_cast<std::uint8_t>(size));
    contents.insert(contents.end(), exponent.contents().begin(), exponent.contents().end());
    const std::string bits = std::string(7 - (number.digits.size() + 7) % 8, '0') + number.digits;
    for (std::size_t at = 0; at < bits.size(); at += 8)
        contents.push_back(static_cast<std::uint8_t>(std::bitset<8>(bits, at, 8).to_ulong()));
    return contents;
}

// Orders the kinds of value: minus infinity, the negative numbers, the two zeros, and so on.
int rank_of(ByteView contents, const Digits& number) noexcept {
    constexpr std::array of_special{5, 0, 0, 2};
    if (is_special(contents)) return of_special[contents[0] & 3U];
    return contents.empty() ? 3 : number.negative ? 1 : 4;
}

}  // namespace

std::optional<Bytes> to_der_real(ByteView contents) {
    if (real_fault(contents) == nullptr) return Bytes(contents.begin(), contents.end());
    const auto number = read_digits(contents);
    return number && std::abs(number->exponent) < far_exponent / 2 ? std::optional(write_digits(*number))
                                                                   : std::nullopt;
}

bool is_at_most(ByteView real, ByteView other) {
    const Bytes no_number{not_a_number};
    if (equal(real, no_number) || equal(other, no_number)) return false;
    const Digits a = read_digits(real).value_or(Digits{});
    const Digits b = read_digits(other).value_or(Digits{});
    if (rank_of(real, a) != rank_of(other, b)) return rank_of(real, a) < rank_of(other, b);
    const auto size = [](const Digits& one) {
        return std::pair(one.exponent + std::ssize(one.digits), std::string_view(one.digits));
    };
    return a.decimal == b.decimal && (a.negative ? size(b) <= size(a) : size(a) <= size(b));
}

std::string real_to_text(ByteView contents) {
    if (is_special(contents)) return std::string(special_names[contents[0] & 3U]);
    if (!contents.empty() && contents[0] == nr3_form) return std::string(text_of(contents.subspan(1)));
    const double nearest = asn1::Real::from_contents(contents).value_or(0.0).to_double();
    if (!equal(asn1::Real(nearest).contents(), contents)) return "";
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), nearest).ptr};
}

std::optional<Bytes> real_from_text(std::string_view text) {
    const auto* name = std::ranges::find(special_names, text);
    if (name != special_names.end())
        return Bytes{static_cast<std::uint8_t>(plus_infinity + (name - special_names.begin()))};
    return to_der_real(bytes_of(concat("\x03", text)));
}

}  // namespace codec

namespace asn1 {

Real::Real(double value) {
    if (std::isnan(value)) {
        contents_ = {codec::not_a_number};
    } else if (std::isinf(value)) {
        contents_ = {value < 0 ? codec::minus_infinity : codec::plus_infinity};
    } else {
        constexpr int bits = std::numeric_limits<double>::digits;
        int exponent = 0;
        const auto mantissa = static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(value), &exponent), bits));
        codec::Digits number{std::signbit(value), false, std::bitset<bits>(mantissa).to_string(), exponent - bits};
        number.trim();
        contents_ = codec::write_digits(number);
    }
}

std::optional<Real> Real::from_contents(ByteView contents) {
    const auto der = codec::to_der_real(contents);
    if (!der) return std::nullopt;
    Real real;
    real.contents_ = *der;
    return real;
}

// strtod rounds once, and rightly. The text has no decimal point, so the locale plays no part.
double Real::to_double() const {
    if (codec::is_special(contents_)) return std::strtod(codec::special_names[contents_[0] & 3U].data(), nullptr);
    const codec::Digits number = codec::read_digits(contents_).value_or(codec::Digits{});
    const std::string text =
        number.decimal
            ? concat(number.digits, "e", number.exponent)
            : concat("0x0", to_hex(ByteView(contents_).last(octets_for(number.digits.size()))), "p", number.exponent);
    return std::strtod(text.c_str(), nullptr) * (number.negative ? -1 : 1);
}

}  // namespace asn1
}  // namespace keycodec
