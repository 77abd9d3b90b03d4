// Groups, curves and keys as this folder takes them: views of numbers, which their caller owns.
#pragma once

#include <array>
#include <cstdint>
#include <keycodec/algorithm.hpp>

#include "codec/schema/lookup.hpp"
#include "codec/values/integer.hpp"

namespace keycodec::crypto {

struct Group {
    IntegerView p{}, q{}, g{}, j{};
    ByteView seed{};
    int seed_unused_bits = 0;
    IntegerView counter{};
    IntegerView private_value_length{};
};

struct SpecifiedCurve {
    enum class Field : std::uint8_t { unknown, prime, normal_basis, polynomial_basis };

    Field field = Field::unknown;
    const char* unknown_because = "";
    IntegerView version;
    IntegerView size;                      // p, or the degree m
    std::array<IntegerView, 3> exponents;  // of the polynomial, rising; a trinomial has only the first
    ByteView a, b, seed, base;
    IntegerView order, cofactor;
    int seed_unused_bits = 0;
    const tables::Curve* equals = nullptr;
    const char* weakness = nullptr;

    [[nodiscard]] std::size_t field_bits() const noexcept {
        if (field == Field::unknown || size.negative()) return 0;
        return field == Field::prime ? size.bits() : size.value().value_or(SIZE_MAX);
    }
};

// A curve by its name, by its numbers, or by both where the numbers equal a named one. Neither is set if it is unknown.
struct CurveRef {
    const tables::Curve* named = nullptr;
    const SpecifiedCurve* specified = nullptr;
    bool inherited = false;

    [[nodiscard]] std::size_t field_bits() const noexcept {
        if (specified != nullptr) return specified->field_bits();
        return named != nullptr ? named->field_bits : 0;
    }
};

inline bool is_normal(const CurveRef& curve) noexcept {
    return curve.specified != nullptr && curve.specified->field == SpecifiedCurve::Field::normal_basis;
}

class KeyCache;

inline constexpr std::size_t most_rsa_factors = 5;  // that OpenSSL computes with

struct RsaFactor {
    IntegerView prime;
    IntegerView exponent;
    IntegerView coefficient;  // absent for the first
};

struct PrivateNumbers {
    ByteView secret{};  // a scalar, or a string of octets; not used for RSA
    IntegerView private_exponent{};
    std::span<const RsaFactor> factors{};
};

// Only the members of the algorithm's family are set.
struct KeyNumbers {
    const tables::PublicKey* algorithm = nullptr;
    IntegerView modulus{};
    IntegerView exponent{};
    const PssParameters* restrictions = nullptr;
    const Group* group = nullptr;
    IntegerView y{};
    CurveRef curve{};
    ByteView octets{};  // an encoded point, or the key itself
    std::optional<PrivateNumbers> secrets{};
    const KeyCache* cache = nullptr;  // where what is prepared for signing or verifying with it may stay
};

// What arithmetic has to say about a number, a curve or a point.
struct Judgement {
    enum class Kind : std::uint8_t { sound, unsound, unchecked };

    static constexpr Judgement unsound(const char* why) noexcept { return {Kind::unsound, why}; }
    static constexpr Judgement unchecked(const char* why) noexcept { return {Kind::unchecked, why}; }

    [[nodiscard]] bool is_sound() const noexcept { return kind == Kind::sound; }
    [[nodiscard]] bool is_unsound() const noexcept { return kind == Kind::unsound; }
    [[nodiscard]] bool is_unchecked() const noexcept { return kind == Kind::unchecked; }

    Kind kind = Kind::sound;
    const char* reason = "";
};

// A failure inside OpenSSL says nothing about the key.
inline constexpr Judgement openssl_failed = Judgement::unchecked("OpenSSL failed in the middle of the arithmetic");

// `answer` is from a function of OpenSSL's that gives 1 for yes, 0 for no, and less if it failed.
constexpr Judgement judgement_of(int answer, const char* if_no) noexcept {
    if (answer < 0) return openssl_failed;
    return answer == 1 ? Judgement{} : Judgement::unsound(if_no);
}

}  // namespace keycodec::crypto
