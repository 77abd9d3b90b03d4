#include <random>

#include "crypto/curves/rfc8410.hpp"
#include "crypto/openssl/handles.hpp"
#include "crypto/rsa/roots.hpp"
#include "crypto/rsa/small_primes.hpp"
#include "crypto/rsa/weak_keys.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(weak_rsa_test)

// OpenSSL's numbers, as values.
class Big {
public:
    Big(std::uint64_t word = 0) { BN_set_word(get(), word); }  // NOLINT(google-explicit-constructor)
    explicit Big(ByteView bytes) { BN_bin2bn(bytes.data(), static_cast<int>(bytes.size()), get()); }

    static Big power_of_two(std::size_t bit) {
        return make([&](BIGNUM* r) { BN_set_bit(r, static_cast<int>(bit)); });
    }
    static Big from_limbs(crypto::LimbView limbs) {
        Bytes octets;
        for (std::size_t i = 8 * limbs.size(); i-- > 0;)
            octets.push_back(static_cast<std::uint8_t>(limbs[i / 8] >> (i % 8 * 8)));
        return Big(octets);
    }
    static Big prime(int bits) {
        return make([&](BIGNUM* r) { BN_generate_prime_ex(r, bits, 0, nullptr, nullptr, nullptr); });
    }

    Big operator+(const Big& b) const {
        return make([&](BIGNUM* r) { BN_add(r, get(), b.get()); });
    }
    Big operator-(const Big& b) const {
        return make([&](BIGNUM* r) { BN_sub(r, get(), b.get()); });
    }
    Big operator*(const Big& b) const {
        return make([&](BIGNUM* r) { BN_mul(r, get(), b.get(), context()); });
    }
    Big operator/(const Big& b) const {
        return make([&](BIGNUM* r) { BN_div(r, nullptr, get(), b.get(), context()); });
    }
    Big operator%(const Big& b) const {
        return make([&](BIGNUM* r) { BN_nnmod(r, get(), b.get(), context()); });
    }
    [[nodiscard]] Big power(const Big& e, const Big& m) const {
        return make([&](BIGNUM* r) { BN_mod_exp(r, get(), e.get(), m.get(), context()); });
    }
    [[nodiscard]] Big inverse(const Big& m) const {
        return make([&](BIGNUM* r) { BN_mod_inverse(r, get(), m.get(), context()); });
    }
    [[nodiscard]] Big gcd(const Big& b) const {
        return make([&](BIGNUM* r) { BN_gcd(r, get(), b.get(), context()); });
    }
    [[nodiscard]] int symbol(const Big& n) const { return BN_kronecker(get(), n.get(), context()); }
    bool operator==(const Big& b) const { return BN_cmp(get(), b.get()) == 0; }
    bool operator<(const Big& b) const { return BN_cmp(get(), b.get()) < 0; }

    [[nodiscard]] BIGNUM* get() const { return value_.get(); }
    [[nodiscard]] Bytes bytes(std::size_t width = 0) const { return to_bytes(crypto::to_buffer(get(), width)); }
    [[nodiscard]] std::vector<crypto::Limb> limbs() const {
        std::vector<crypto::Limb> limbs(crypto::limbs_for(bytes().size()));
        crypto::load(bytes(), limbs);
        return limbs;
    }

private:
    static BN_CTX* context() {
        static BN_CTX* const shared = BN_CTX_new();
        return shared;
    }

    template <class Fill>
    static Big make(const Fill& fill) {
        Big made;
        fill(made.get());
        return made;
    }

    std::shared_ptr<BIGNUM> value_{BN_new(), BN_free};
};

// With exactly that many bits, and now and then with long runs of ones and zeros.
Big random_big(std::size_t bits) {
    static std::mt19937_64 random(12);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    Bytes bytes(octets_for(bits));
    const bool runs = random() % 2 == 0;
    for (std::size_t i = 0, word = 0; i < bytes.size(); ++i) {
        if (i % 8 == 0) word = runs && random() % 3 != 0 ? 0 - random() % 2 : random();
        bytes[bytes.size() - 1 - i] = static_cast<std::uint8_t>(word >> (8 * (i % 8)));
    }
    return Big(bytes) % Big::power_of_two(bits - 1) + Big::power_of_two(bits - 1);
}

std::string findings_for(const Big& n, const Big& e = 65537, Policy policy = {}) {
    return fired(rsa_spki(integer(n.bytes()), integer(e.bytes())), allowing("strength.weak-key", std::move(policy)));
}

BOOST_AUTO_TEST_CASE(roots_and_residues_agree_with_openssl_at_every_size) {
    for (std::size_t bits = 1; bits <= 8300; bits += bits < 300 ? 1 : 13) {
        const Big root = bits % 5 == 0 ? Big::power_of_two(bits) - 1 : random_big(bits);
        for (const Big& extra : {Big(0), Big(1), root + root, random_big(bits)}) {
            const Big n = root * root + extra;
            const auto limbs = n.limbs();
            std::vector<crypto::Limb> found((limbs.size() + 1) / 2);
            std::vector<crypto::Limb> room(2 * limbs.size() + 4);
            const bool exact = crypto::integer_root(limbs, found, room);
            BOOST_REQUIRE_MESSAGE(exact == (extra == 0) && std::ranges::equal(crypto::trimmed(found), root.limbs()),
                                  hex_of(n.bytes()));
            const crypto::SmallPrime& prime = crypto::small_primes[bits % crypto::small_primes.size()];
            BOOST_REQUIRE(crypto::prime_products[prime.product].residue_of(limbs) % prime.value ==
                          BN_mod_word(n.get(), prime.value));
        }
    }
}

// The steps pass the length of 32,768 bits, above which the exact root is taken.
BOOST_AUTO_TEST_CASE(an_approximate_root_is_near_the_true_one_at_every_length) {
    for (std::size_t bits = 1; bits <= 16'600; bits += bits < 2100 ? 1 : 59) {
        for (const Big& root : {Big::power_of_two(bits) - 1, Big::power_of_two(bits - 1), random_big(bits)}) {
            for (const Big& extra : {Big(0), root + root, random_big(bits)}) {
                const auto n = (root * root + extra).limbs();
                std::vector<crypto::Limb> found(n.size() / 2 + 3);
                std::vector<crypto::Limb> room(2 * n.size() + 4);
                crypto::approximate_root(n, found, room);
                const Big near = Big::from_limbs(found);
                if (root + crypto::most_root_error < near || near + crypto::most_root_error < root)
                    BOOST_FAIL(hex_of((root * root + extra).bytes()));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(vector_and_portable_code_find_the_small_factors_that_openssl_finds) {
    Big primorial = 2;
    for (const crypto::SmallPrime& prime : crypto::small_primes) primorial = primorial * prime.value;
    std::size_t sound = 0;
    const auto compare = [&](const Big& n) {
        const Big rest = n % primorial;
        const auto divides = [&](const crypto::SmallPrime& prime) { return BN_mod_word(rest.get(), prime.value) == 0; };
        const bool weak = BN_is_odd(n.get()) == 0 || std::ranges::any_of(crypto::small_primes, divides);
        const crypto::Modulus modulus(n.bytes());
        for (const auto instructions : {crypto::Instructions::portable, crypto::Instructions::fastest}) {
            if (modulus.has_small_factor(instructions) != weak) BOOST_FAIL(hex_of(n.bytes()));
        }
        sound += weak ? 0 : 1;
        return weak;
    };
    for (std::size_t bits = 1; bits <= 20'000; bits += bits < 4200 ? 1 : 53) {
        Big n = bits % 3 == 0 ? Big::power_of_two(bits) - 1 : random_big(bits) * 2 + 1;  // ones make the largest sums
        while (compare(n)) n = n - 2;
        compare(n * crypto::small_primes[bits % crypto::small_primes.size()].value);
        if (bits % 512 != 0) continue;
        for (const crypto::SmallPrime& prime : crypto::small_primes) compare(n * prime.value);
    }
    BOOST_TEST(sound > 4200U);
}

BOOST_AUTO_TEST_CASE(jacobi_symbols_agree_with_openssl) {
    for (std::size_t round = 0; round < 3000; ++round) {
        const Big n = random_big(1 + round % 575) * 2 + 1;
        const Big a = random_big(1 + round * 7 % 600) * Big::power_of_two(round % 3 * 64) % n;
        BOOST_REQUIRE(crypto::jacobi(a.limbs(), n.limbs()) == a.symbol(n));
    }
}

BOOST_AUTO_TEST_CASE(an_edwards_key_is_on_its_curve_if_its_x_squared_is_a_square) {
    const Big p25519 = Big::power_of_two(255) - 19;
    const Big p448 = Big::power_of_two(448) - Big::power_of_two(224) - 1;
    for (const auto& [p, a, d, size, oid] :
         {std::tuple{p25519, p25519 - 1, (p25519 - 121665) * Big(121666).inverse(p25519), 32U, id::ed25519},
          {p448, Big(1), p448 - 39081, 57U, id::ed448}}) {
        for (int round = 0; round < 200; ++round) {
            const Big y = random_big(250) + 2;
            Bytes key = y.bytes(size);
            std::ranges::reverse(key);
            const bool on_curve = ((y * y - 1) * ((d * y * y - a) % p).inverse(p) % p).symbol(p) >= 0;
            BOOST_TEST(fired(spki(algorithm(oid), key)) == (on_curve ? "" : "key.not-canonical"));
        }
    }
}

BOOST_AUTO_TEST_CASE(each_prime_below_752_is_a_small_factor_and_757_is_not) {
    const Big p = Big::prime(512);
    for (const crypto::SmallPrime& prime : crypto::small_primes)
        BOOST_TEST(findings_for(p * prime.value) == "rsa.small-factor");
    BOOST_TEST(findings_for(p * 757) == "");
    BOOST_TEST(findings_for(p * 2, 65537, allowing("rsa.bad-modulus")) == "rsa.small-factor");
}

BOOST_AUTO_TEST_CASE(fermats_method_gets_exactly_100_rounds_at_every_size) {
    const Big uneven = Big(0xB504'F333'F9DFU);  // a round number has further representations
    for (std::size_t bits = 64; bits <= 16'600; bits += bits < 2100 ? 1 : 241) {
        const Big a = random_big(bits) + uneven;
        const auto in_round = [&](std::uint64_t round) {
            // b is the least with a² − b² ≤ (a − round + 1)² − 1, so √n rounds down to a − round.
            const Big least = a * a - (a - (round - 1)) * (a - (round - 1));
            Big b = round == 1 ? 0 : Big::power_of_two(bits / 2 + 6);
            for (Big next; round != 1 && (next = (b + least / b) / 2) < b;) b = next;
            const Big n = a * a - (b + 1) * (b + 1);
            const bool found = crypto::Modulus(n.bytes()).yields_to_fermat();
            if (found != (round <= 100)) BOOST_ERROR(hex_of(n.bytes()) << " in round " << round);
        };
        for (const std::uint64_t round : {1UL, 2 + bits % 98, 100UL, 101UL}) in_round(round);
        if (!crypto::Modulus((a * a).bytes()).yields_to_fermat()) BOOST_ERROR("the square of " << hex_of(a.bytes()));
    }
    const Big p = Big::prime(512);
    BOOST_TEST(findings_for(p * p) == "rsa.close-primes");
}

BOOST_AUTO_TEST_CASE(roca_needs_one_exponent_that_fits_every_prime) {
    Big primorial = 2;
    for (std::size_t i = 0; i < 38; ++i) primorial = primorial * crypto::small_primes[i].value;
    for (const std::size_t bits : {512U, 2048U, 4096U}) {
        const Big n = random_big(bits - 220) * primorial + Big(65537).power(random_big(60), primorial);
        BOOST_TEST(mentions(findings_for(n), "rsa.roca"));
        // One more factor of 65537 modulo 167 alone is a power there too, but another.
        const Big others = primorial / 167;
        const Big changed = n + others * (others.inverse(167) * n * 65536 % 167);
        BOOST_TEST(!crypto::Modulus(changed.bytes()).has_roca_form());
    }
}

BOOST_AUTO_TEST_CASE(wieners_method_finds_a_short_private_exponent_modulo_phi_or_lambda) {
    const Big p = Big::prime(512);
    const Big q = Big::prime(512);
    const Big phi = (p - 1) * (q - 1);
    for (const Big& order : {phi, phi / (p - 1).gcd(q - 1)}) {
        for (const int bits : {16, 100, 240})
            BOOST_TEST(findings_for(p * q, Big::prime(bits).inverse(order)) == "rsa.short-private-exponent", bits);
        BOOST_TEST(findings_for(p * q, Big::prime(400).inverse(order)) == "");
    }
    Policy hurried;
    hurried.limits.work = 100;
    BOOST_TEST(findings_for(p * q, Big::prime(400).inverse(phi), hurried) == "key.unchecked");
}

BOOST_AUTO_TEST_CASE(a_prime_or_its_power_is_found_when_thorough) {
    const Big p = Big::prime(300);
    for (const Big& n : {p, p * p * p, Big(1093) * 1093 * 1093}) {
        BOOST_TEST(!mentions(findings_for(n), "rsa.prime-power"));
        BOOST_TEST(mentions(findings_for(n, 65537, thorough()), "rsa.prime-power"));
    }
    BOOST_TEST(findings_for(p * p * Big::prime(300), 65537, thorough()) == "");
}

BOOST_AUTO_TEST_CASE(no_product_of_two_random_primes_is_refused) {
    std::vector<Big> primes(448);
    for (Big& prime : primes) prime = Big::prime(160);
    std::size_t tried = 0;
    std::size_t refused = 0;
    for (std::size_t i = 0; i < primes.size(); ++i) {
        for (std::size_t k = 0; k < i; ++k, ++tried) {
            crypto::Modulus n((primes[i] * primes[k]).bytes());
            if (n.has_small_factor() || n.has_roca_form() || n.yields_to_fermat()) ++refused;
        }
    }
    BOOST_TEST((tried > 100'000 && refused == 0));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
