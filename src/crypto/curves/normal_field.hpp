// GF(2^m) in a Gaussian normal basis (X9.62 §4.1.2.2; FIPS 186-4 appendix D.3). It is not constant-time.
#pragma once

#include <optional>

#include "crypto/limbs.hpp"

namespace keycodec::crypto {

class NormalField {
public:
    // The element's string of bits as a number, so that its first coefficient is the highest bit.
    using Element = std::array<Limb, 11>;
    static constexpr std::size_t max_bits = 64 * std::tuple_size_v<Element> - 1;

    // The type that X9.62 chooses: 2, or else 1, or else the least. 0 if there is none, or m is beyond max_bits.
    static std::size_t type_for(std::size_t m) noexcept;

    // m has a type.
    explicit NormalField(std::size_t m);

    // None if it has too many bits.
    [[nodiscard]] std::optional<Element> read(ByteView octets) const noexcept;
    void append(Bytes& octets, const Element& element) const;

    [[nodiscard]] const Element& one() const noexcept { return one_; }
    [[nodiscard]] Element square(const Element& a) const noexcept;
    [[nodiscard]] Element root(const Element& a) const noexcept;
    [[nodiscard]] Element multiply(const Element& a, const Element& b) const;
    [[nodiscard]] Element inverse(const Element& a) const;

    // One z with z² + z = a, if there is any. The other is z + 1.
    [[nodiscard]] std::optional<Element> solve(const Element& a) const noexcept;

private:
    std::size_t m_;
    std::size_t words_;
    Element one_{};

    // A product is the sum over i of a rotated by i, and the sum of b rotated by each of rows_[i].
    std::vector<std::vector<std::uint16_t>> rows_;
    mutable std::vector<Element> rotations_;
};

inline NormalField::Element operator+(NormalField::Element a, const NormalField::Element& b) noexcept {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] ^= b[i];
    return a;
}

}  // namespace keycodec::crypto
