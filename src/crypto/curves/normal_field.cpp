#include "crypto/curves/normal_field.hpp"

#include <numeric>
#include <utility>

#include "codec/values/integer.hpp"

namespace keycodec::crypto {
namespace {

// The order of x modulo p, or 0 if no power of x is 1.
std::size_t order_modulo(std::size_t x, std::size_t p) noexcept {
    std::size_t order = 1;
    for (std::size_t power = x % p; power != 1; power = power * x % p) {
        if (++order >= p) return 0;
    }
    return order;
}

bool has_basis(std::size_t m, std::size_t type) noexcept {
    const std::size_t p = type * m + 1;
    for (std::size_t divisor = 2; divisor * divisor <= p; ++divisor) {
        if (p % divisor == 0) return false;
    }
    return std::gcd((p - 1) / order_modulo(2, p), m) == 1;
}

}  // namespace

std::size_t NormalField::type_for(std::size_t m) noexcept {
    constexpr std::size_t highest_type = 200;
    if (m < 2 || m > max_bits || m % 8 == 0) return 0;
    if (has_basis(m, 2)) return 2;
    for (std::size_t type = 1; type <= highest_type; ++type) {
        if (has_basis(m, type)) return type;
    }
    return 0;
}

// F(2^i·u^j) = i, where u has the type as its order modulo p. The terms are a[F(k+1)]·b[F(p−k)].
NormalField::NormalField(std::size_t m) : m_(m), words_(m / 64 + 1), rows_(m), rotations_(m) {
    for (std::size_t bit = 0; bit < m; ++bit) one_[bit / 64] |= Limb{1} << bit % 64;
    const std::size_t type = type_for(m);
    const std::size_t p = type * m + 1;
    std::vector<std::uint16_t> f(p);
    for (std::size_t start = 1; start < p; ++start) {
        std::size_t power = 1;
        for (std::size_t i = 0; i < type; ++i) power = power * start % p;
        for (std::size_t i = 0, n = start; power == 1 && i < m; ++i, n = 2 * n % p)
            f[n] = static_cast<std::uint16_t>(i);
    }
    for (std::size_t k = 1; k <= p - 2; ++k) rows_[f[k + 1]].push_back(f[p - k]);
    for (std::size_t i = 0; type % 2 == 1 && i < m; ++i)
        rows_[i].push_back(static_cast<std::uint16_t>((i + m / 2) % m));
}

std::optional<NormalField::Element> NormalField::read(ByteView octets) const noexcept {
    if (bit_length(octets) > m_) return std::nullopt;
    Element element{};
    load(without_leading_zeros(octets), element);
    return element;
}

void NormalField::append(Bytes& octets, const Element& element) const {
    for (std::size_t i = octets_for(m_); i-- > 0;)
        octets.push_back(static_cast<std::uint8_t>(element[i / 8] >> (8 * (i % 8))));
}

NormalField::Element NormalField::square(const Element& a) const noexcept {
    Element result{};
    for (std::size_t i = 0; i < words_; ++i) result[i] = a[i] >> 1U | (i + 1 < words_ ? a[i + 1] << 63U : 0);
    result[(m_ - 1) / 64] |= (a[0] & 1U) << (m_ - 1) % 64;
    return result;
}

NormalField::Element NormalField::root(const Element& a) const noexcept {
    Element result{};
    Limb carry = a[(m_ - 1) / 64] >> (m_ - 1) % 64;
    for (std::size_t i = 0; i < words_; ++i) result[i] = (a[i] << 1U | std::exchange(carry, a[i] >> 63U)) & one_[i];
    return result;
}

// By Horner's rule, it is the sum that is rotated, once for each row, and not a.
NormalField::Element NormalField::multiply(const Element& a, const Element& b) const {
    rotations_[0] = b;
    for (std::size_t i = 1; i < m_; ++i) rotations_[i] = root(rotations_[i - 1]);
    Element sum{};
    for (std::size_t i = m_; i-- > 0;) {
        Element row{};
        for (const std::size_t j : rows_[i]) {
            const Element& rotated = rotations_[j >= i ? j - i : j + m_ - i];
            for (std::size_t word = 0; word < words_; ++word) row[word] ^= rotated[word];
        }
        sum = root(sum);
        for (std::size_t word = 0; word < words_; ++word) sum[word] ^= a[word] & row[word];
    }
    return sum;
}

// Itoh and Tsujii: a^(2^k − 1) for k up to m − 1, and one more square.
NormalField::Element NormalField::inverse(const Element& a) const {
    Element power = a;
    std::size_t k = 1;
    for (auto bit = static_cast<unsigned>(std::bit_width(m_ - 1)) - 1; bit-- > 0;) {
        Element shifted = power;
        for (std::size_t i = 0; i < k; ++i) shifted = square(shifted);
        power = multiply(power, shifted);
        k *= 2;
        if (((m_ - 1) >> bit & 1U) == 0) continue;
        power = multiply(square(power), a);
        ++k;
    }
    return square(power);
}

// Each bit of a is the sum of that bit of z and the one before it.
std::optional<NormalField::Element> NormalField::solve(const Element& a) const noexcept {
    Element z{};
    Limb sum = 0;
    for (std::size_t bit = m_; bit-- > 0;) {
        sum ^= a[bit / 64] >> bit % 64 & 1U;
        z[bit / 64] |= sum << bit % 64;
    }
    return sum == 0 ? std::optional(z) : std::nullopt;
}

}  // namespace keycodec::crypto
