// The little arithmetic that is ours and not OpenSSL's.
#include <random>

#include "crypto/curves/ec_group.hpp"
#include "crypto/digest.hpp"
#include "crypto/numbers.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(arithmetic_test)

// RFC 1319 appendix A.5.
BOOST_AUTO_TEST_CASE(md2_gives_the_digests_of_its_rfc) {
    const auto md2 = [](std::string_view text) { return hex_of(crypto::md2(bytes_of(text))); };
    BOOST_TEST(md2("") == "8350e5a3e24c153df2275c9f80692773");
    BOOST_TEST(md2("a") == "32ec01ec4a6dac72c0ab96fb34c0b5d1");
    BOOST_TEST(md2("abc") == "da853b0d3f88d99b30283a69e6ded6bb");
    BOOST_TEST(md2("message digest") == "ab4f496bfb2a530b219ff33031fe06b0");
    BOOST_TEST(md2("abcdefghijklmnopqrstuvwxyz") == "4e8ddff3650292ab5a4108c3aa47940b");
    BOOST_TEST(md2("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789") ==
               "da33def2a42df13975352846c30338cd");
    BOOST_TEST(md2(replaced("........", ".", "1234567890")) == "d5976f79d83d3a0dc9806c3c66f3efd8");
}

// Runs of 00 and ff are what make carries travel.
Bytes awkward_number(std::size_t size, std::mt19937& random) {
    Bytes number(size);
    std::uint8_t run = 0;
    for (std::uint8_t& octet : number) {
        if (random() % 8 == 0) run = static_cast<std::uint8_t>(~run);
        octet = random() % 6 == 0 ? static_cast<std::uint8_t>(random()) : run;
    }
    return number;
}

BOOST_AUTO_TEST_CASE(the_quick_point_check_agrees_with_openssl_on_every_prime_curve) {
    std::mt19937 random(5480);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    std::size_t curves = 0;
    for (const tables::Curve* curve : tables::all_curves) {
        const crypto::NamedGroup* named = crypto::named_group(*curve);
        if (named == nullptr || !named->quick) continue;
        ++curves;
        const std::size_t width = octets_for(curve->field_bits);
        const auto agrees = [&](const Bytes& point) {
            crypto::Scratch scratch;
            const bool on_curve = crypto::decode_point(named->group.get(), point, scratch).object != nullptr;
            return named->quick->contains(ByteView(point).subspan(1, width), ByteView(point).last(width)) == on_curve;
        };
        for (int found = 0; found < 20;) {
            const auto point =
                crypto::encode_point({curve}, Bytes{2} + awkward_number(width, random), PointForm::uncompressed);
            if (!point) continue;
            ++found;
            BOOST_TEST(agrees(*point), curve->name);
            BOOST_TEST(agrees(with_bit_flipped(*point, 8 + random() % (16 * width))), curve->name);
        }
    }
    BOOST_TEST(curves == 25);
}

BOOST_AUTO_TEST_CASE(the_quick_point_check_is_exact_on_a_small_curve) {
    const crypto::PrimeCurve curve(Bytes{23}, Bytes{1}, Bytes{1});
    for (std::uint8_t x = 0; x < 50; ++x) {
        for (std::uint8_t y = 0; y < 50; ++y) {
            BOOST_TEST(curve.contains(Bytes{x}, Bytes{y}) ==
                       (x < 23 && y < 23 && y * y % 23 == (x * x * x + x + 1) % 23));
        }
    }
}

// P-224's prime is 1 modulo 2^96, which is the hard case.
BOOST_AUTO_TEST_CASE(a_point_is_decompressed_as_openssl_does_it) {
    std::mt19937 random(62);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    for (const tables::Curve* curve : {&tables::curve_secp224r1, &tables::curve_secp256r1}) {
        const EC_GROUP* group = crypto::named_group(*curve)->group.get();
        crypto::Scratch scratch;
        const crypto::PointPtr theirs(EC_POINT_new(group));
        for (int round = 0; round < 100; ++round) {
            const Bytes point =
                Bytes{static_cast<std::uint8_t>(2 + round % 2)} + awkward_number(curve->field_bits / 8, random);
            const bool on_curve = EC_POINT_oct2point(group, theirs.get(), point.data(), point.size(), nullptr) == 1;
            const auto ours = crypto::decode_point(group, point, scratch);
            BOOST_TEST((on_curve ? EC_POINT_cmp(group, ours.object.get(), theirs.get(), nullptr) == 0
                                 : ours.why_not.is_unsound()));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_secret_is_in_range_strictly_between_zero_and_the_limit) {
    const Bytes limit = hex("0100");
    for (const char* inside : {"01", "ff", "0000ff"}) BOOST_TEST(crypto::is_in_range(hex(inside), limit), inside);
    for (const char* outside : {"", "0000", "0100", "0101", "010001"})
        BOOST_TEST(!crypto::is_in_range(hex(outside), limit), outside);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
