#include "crypto/curves/rfc8410.hpp"

#include <algorithm>
#include <array>

#include "core/strings.hpp"
#include "crypto/curves/prime_curve.hpp"
#include "crypto/openssl/handles.hpp"

namespace keycodec::crypto {
namespace {

// Little-endian as a key is, and wide enough for either field.
using Element = std::array<std::uint8_t, 57>;

consteval Element from_hex(std::string_view hex) {
    Element element{};
    for (std::size_t i = 0; i < hex.size(); ++i) {
        const char digit = hex[hex.size() - 1 - i];
        const int value = is_digit(digit) ? digit - '0' : digit - 'a' + 10;
        element[i / 2] |= static_cast<std::uint8_t>(i % 2 == 0 ? value : value << 4);
    }
    return element;
}

consteval Element one_below(Element odd) {
    --odd.front();
    return odd;
}

constexpr Element p25519 = from_hex("7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed");
constexpr Element p448 = from_hex(
    "fffffffffffffffffffffffffffffffffffffffffffffffffffffffe"
    "ffffffffffffffffffffffffffffffffffffffffffffffffffffffff");

// The coordinates of the points of order 1, 2, 4 and 8. Those of a Montgomery curve include its twist's.
constexpr std::array small_x25519{from_hex("0"), from_hex("1"), one_below(p25519),
                                  from_hex("00b8495f16056286fdb1329ceb8d09da6ac49ff1fae35616aeb8413b7c7aebe0"),
                                  from_hex("57119fd0dd4e22d8868e1c58c45c44045bef839c55b1d0b1248c50a3bc959c5f")};
constexpr std::array small_ed25519{from_hex("0"), from_hex("1"), one_below(p25519),
                                   from_hex("05fc536d880238b13933c6d305acdfd5f098eff289f4c345b027b2c28f95e826"),
                                   from_hex("7a03ac9277fdc74ec6cc392cfa53202a0f67100d760b3cba4fd84d3d706a17c7")};
constexpr std::array small_448{from_hex("0"), from_hex("1"), one_below(p448)};

struct Curve {
    std::size_t key_size;
    bool top_bit_apart;  // it is ignored, or is the sign of x
    const Element& p;
    std::span<const Element> small_order;
};

constexpr Curve x25519{32, true, p25519, small_x25519};
constexpr Curve x448{56, false, p448, small_448};
constexpr Curve ed25519{32, true, p25519, small_ed25519};
constexpr Curve ed448{57, true, p448, small_448};

const Curve* by_size(ByteView key, const Curve& smaller, const Curve& larger) noexcept {
    if (key.size() == smaller.key_size) return &smaller;
    return key.size() == larger.key_size ? &larger : nullptr;
}

Element coordinate_of(ByteView key, const Curve& curve) noexcept {
    Element element{};
    std::ranges::copy(key, element.begin());
    if (curve.top_bit_apart) element[key.size() - 1] &= 0x7FU;
    return element;
}

bool is_canonical(ByteView key, const Curve& curve) noexcept {
    std::size_t top = key.size() - 1;
    unsigned octet = key[top] & (curve.top_bit_apart ? 0x7FU : 0xFFU);
    while (top > 0 && octet == curve.p[top]) octet = key[--top];
    return octet < curve.p[top];
}

BIGNUM* number_of(const Element& element, Scratch& scratch) {
    return require(BN_lebin2bn(element.data(), static_cast<int>(element.size()), scratch.zero()));
}

void reduce(Element& element, const Curve& curve) {
    Scratch scratch;
    BIGNUM* value = number_of(element, scratch);
    require(BN_mod(value, value, number_of(curve.p, scratch), scratch.context()));
    BN_bn2lebinpad(value, element.data(), static_cast<int>(element.size()));
}

PointFacts examine(ByteView key, const Curve* curve) {
    if (curve == nullptr) return {};
    const bool canonical = is_canonical(key, *curve);
    // The lowest octet clears nearly every key.
    const auto starts_alike = [&](const Element& small) { return small.front() == key.front(); };
    if (canonical && std::ranges::none_of(curve->small_order, starts_alike)) return {.known = true, .canonical = true};
    Element value = coordinate_of(key, *curve);
    if (!canonical) reduce(value, *curve);
    return {true, canonical, std::ranges::count(curve->small_order, value) != 0};
}

constexpr Element big_endian(Element element) noexcept {
    std::ranges::reverse(element);
    return element;
}

// x² = (y² − 1) / (d·y² − a), which has a root exactly if the product of the two has one. Without fractions, that is
// (y² − 1)(121665·y² − 121666)(−121666) for Ed25519, where −1 is a square, and (y² − 1)(39081·y² + 1)(−1) for Ed448.
struct EdwardsEquation {
    EdwardsEquation(const Element& p, std::size_t size, const Element& a, const Element& b, const Element& last)
        : field(ByteView(big_endian(p)).last(size), big_endian(a), big_endian(b)), factor(big_endian(last)) {}

    PrimeCurve field;
    Element factor;
};

}  // namespace

PointFacts examine_montgomery_point(ByteView key) { return examine(key, by_size(key, x25519, x448)); }
PointFacts examine_edwards_point(ByteView key) { return examine(key, by_size(key, ed25519, ed448)); }

bool is_on_edwards_curve(ByteView key) {
    static const EdwardsEquation smaller(p25519, 32, from_hex("1db41"),
                                         from_hex("7ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe24ab"),
                                         from_hex("1db42"));
    static const EdwardsEquation larger(p448, 56, from_hex("98a9"), from_hex("1"), one_below(p448));
    const bool is_smaller = key.size() == ed25519.key_size;
    const EdwardsEquation& equation = is_smaller ? smaller : larger;
    return equation.field.has_edwards_x(big_endian(coordinate_of(key, is_smaller ? ed25519 : ed448)), equation.factor);
}

Bytes reduced_montgomery_point(ByteView key) {
    const Curve* curve = by_size(key, x25519, x448);
    if (curve == nullptr) return to_bytes(key);
    Element x = coordinate_of(key, *curve);
    reduce(x, *curve);
    return to_bytes(ByteView(x).first(key.size()));
}

bool is_clamped(ByteView scalar) noexcept {
    if (scalar.size() == x25519.key_size) return ((scalar.front() & 0x07U) | ((scalar.back() & 0xC0U) ^ 0x40U)) == 0;
    return scalar.size() != x448.key_size || ((scalar.front() & 0x03U) | (~scalar.back() & 0x80U)) == 0;
}

}  // namespace keycodec::crypto
