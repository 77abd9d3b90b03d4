// REAL. Each expected encoding is worked out from X.690 §8.5 and §11.3.
#include <bit>
#include <cmath>
#include <keycodec/asn1/Language.hpp>
#include <random>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(real_test)

namespace language = asn1::Language;
using asn1::Real;

Bytes decimal(std::string_view text, std::uint8_t form = 3) { return tlv(9, Bytes{form} + ascii(text)); }
double number_in(const Bytes& der) { return must(asn1::decode<Real>(der)).to_double(); }

std::string as_der(const Bytes& ber) {
    const auto value = asn1::decode<Real>(ber, asn1::EncodingRules::ber);
    return value ? written(*value) : code_of(value);
}

BOOST_AUTO_TEST_CASE(a_double_is_written_in_base_2_with_an_odd_mantissa) {
    BOOST_TEST(written(Real()) == "0900");
    BOOST_TEST(written(Real(0.5)) == "090380ff01");
    BOOST_TEST(written(Real(-10)) == "0903c00105");
    BOOST_TEST(written(Real(0x1p-1074)) == "090481fbce01");
    BOOST_TEST(written(Real(-0.0)) + written(Real(-HUGE_VAL)) + written(Real(std::nan(""))) == "090143090141090142");
}

BOOST_AUTO_TEST_CASE(every_double_comes_back) {
    std::mt19937_64 random(754);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    for (int round = 0; round < 2000; ++round) {
        const std::uint64_t bits = random() >> (round % 3 == 0 ? random() % 64 : 0);
        if (std::isnan(std::bit_cast<double>(bits))) continue;
        BOOST_TEST(std::bit_cast<std::uint64_t>(number_in(must(asn1::encode(Real(std::bit_cast<double>(bits)))))) ==
                   bits);
    }
    BOOST_TEST((std::signbit(Real(-0.0).to_double()) && std::isnan(number_in(hex("090142")))));
}

BOOST_AUTO_TEST_CASE(a_value_that_no_double_holds_is_kept_and_gives_the_nearest) {
    for (const auto& [der, nearest] : {std::pair(decimal("1.E-1"), 0.1), std::pair(decimal("-1.E400"), -HUGE_VAL),
                                       std::pair(hex("090b 80c0 010000000000000001"), 1.0),
                                       std::pair(hex("090c 8309 800000000000000000 01"), 0.0)}) {
        BOOST_TEST(written(must(asn1::decode<Real>(der))) == hex_of(der));
        BOOST_TEST(number_in(der) == nearest);
    }
}

BOOST_AUTO_TEST_CASE(der_has_one_form_and_ber_is_brought_to_it) {
    for (const auto& [ber, der] :
         {std::pair(hex("0903 800002"), hex("0903 800101")), std::pair(hex("0905 ad ffff 0003"), hex("0903 80ff03")),
          std::pair(hex("0903 d00101"), hex("0903 c00301")), std::pair(decimal(" +120", 1), decimal("12.E1")),
          std::pair(decimal("-0,50", 2), decimal("-5.E-1")), std::pair(decimal("1.5e+01"), decimal("15.E+0")),
          std::pair(decimal("15.E0"), decimal("15.E+0")), std::pair(decimal("10.E1"), decimal("1.E2"))}) {
        BOOST_TEST(code_of(asn1::decode<Real>(ber)) == "not-der");
        BOOST_TEST(as_der(ber) == hex_of(der));
    }
    for (const Bytes& junk : {hex("090144"), hex("0903 b00001"), hex("09028000"), hex("0902 8300"), decimal("1x"),
                              decimal("1E"), decimal("."), decimal("1", 4)})
        BOOST_TEST(as_der(junk) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_range_is_enforced_exactly_in_both_bases) {
    for (const Bytes& inside : {decimal("1.E-1"), decimal("9999999999999999999999.E-22"), hex("090141"),
                                must(asn1::encode(Real(0.1))), hex("090b 80b8 ffffffffffffffffff")})
        BOOST_TEST(refusal<language::Fraction>(inside) == "ok");
    for (const Bytes& outside :
         {decimal("1.E+0"), decimal("999999999999999999999.E-22"), decimal("-5.E-1"), hex("0903800001"), hex("0900"),
          hex("090140"), hex("090142"), hex("090143"), must(asn1::encode(Real(std::nextafter(0.1, 0))))})
        BOOST_TEST(refusal<language::Fraction>(outside) == "malformed at ");
}

BOOST_AUTO_TEST_CASE(a_default_keeps_its_base) {
    BOOST_TEST((language::Scaled{}.factor.to_double() == 1.5 && language::Scaled{}.offset == -5.0));
    BOOST_TEST(written(language::Scaled{}) == "3000");
    BOOST_TEST(written(language::Scaled{.factor = 1.5}) == "3005800380ff03");
    BOOST_TEST(asn1::to_text(language::Scaled{}) == "Scaled\n  factor: 15.E-1\n  offset: -5");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
