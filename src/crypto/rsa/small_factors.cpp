// Divides a modulus by the primes below 752.
#include "crypto/rsa/small_primes.hpp"
#include "crypto/rsa/weak_keys.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace keycodec::crypto {
namespace {

bool has_odd_factor(LimbView n) noexcept {
    std::array<Limb, prime_products.size()> residues{};
    for (std::size_t i = 0; i < residues.size(); ++i) residues[i] = prime_products[i].residue_of(n);
    return std::ranges::any_of(small_primes,
                               [&](const SmallPrime& prime) { return prime.divides(residues[prime.product]); });
}

#ifdef __x86_64__
// AVX2 multiplies four pairs of 32 bits at once. So here the primes are in smaller products, one to a lane of 64 bits,
// and the number is cut into digits. A lane's sum has room for a block of digits, and for what the higher blocks left.
constexpr std::size_t lanes = 36;
constexpr std::size_t digit_bits = 27;
constexpr std::size_t block = 32;
constexpr Limb most_product = ~Limb{0} / ((block << digit_bits) + (Limb{2} << 32U));

using Row = std::array<Limb, lanes>;

struct alignas(32) LaneTables {
    // From the largest down, each prime joins the first product that has room for it.
    constexpr LaneTables() noexcept {
        std::array<std::size_t, lanes> taken{};
        products.fill(1);
        for (std::size_t i = small_primes.size(); i-- > 0;) {
            const SmallPrime& prime = small_primes[i];
            std::size_t lane = 0;
            while (taken.at(lane) == 4 || products[lane] * prime.value > most_product) ++lane;
            products[lane] *= prime.value;
            const std::size_t row = taken[lane] / 2;
            const std::size_t half = 32 * (taken[lane]++ % 2);
            prime_inverses[row][lane] |= (prime.inverse & UINT32_MAX) << half;
            quotient_limits[row][lane] |= (UINT32_MAX / prime.value + 1) << half;
        }
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            weights[0][lane] = 1;
            for (std::size_t i = 0; i < block; ++i)
                weights[i + 1][lane] = (weights[i][lane] << digit_bits) % products[lane];
            high_weights[lane] = (weights[block][lane] << 32U) % products[lane];
            minus_inverses[lane] = 0 - inverse_of(products[lane]);
        }
        for (std::size_t digit = 0; digit < block; ++digit) shifts[digit] = digit_bits * digit % 8;
    }

    Row products{};
    Row minus_inverses{};
    std::array<Row, block + 1> weights{};  // of each digit of a block, and then of the whole block
    Row high_weights{};                    // the last of those, for the high half of a sum
    std::array<Limb, block> shifts{};      // of each digit, within its first octet

    // In each half of a lane is one prime, as in `SmallPrime::divides` but modulo 2^32.
    // A half without a prime has the limit 0, which no quotient is below.
    std::array<Row, 2> prime_inverses{};
    std::array<Row, 2> quotient_limits{};
};

constexpr LaneTables lane_tables;

// NOLINTBEGIN(portability-simd-intrinsics): `has_odd_factor` is the portable twin
class FourSums {
public:
    // Takes the digit in the low half of each lane. `first` is the first of this object's four lanes.
    [[gnu::target("avx2")]] void add(__m256i digit, std::size_t place, std::size_t first) noexcept {
        sums_ = _mm256_add_epi64(sums_, _mm256_mul_epu32(digit, load(lane_tables.weights[place], first)));
    }

    [[gnu::target("avx2")]] void move_up_a_block(std::size_t first) noexcept {
        sums_ = _mm256_add_epi64(_mm256_mul_epu32(sums_, load(lane_tables.weights[block], first)),
                                 _mm256_mul_epu32(_mm256_srli_epi64(sums_, 32), load(lane_tables.high_weights, first)));
    }

    // All ones in each half that has a prime which does not divide its lane's sum, or has no prime.
    // A power of two changes no odd factor. So the sum is moved up, which brings it below 2^33 times the product, and
    // then Montgomery's step brings it below three times the product.
    [[gnu::target("avx2")]] __m256i without_factor(std::size_t first) noexcept {
        move_up_a_block(first);
        const __m256i multiple = _mm256_mul_epu32(sums_, load(lane_tables.minus_inverses, first));
        const __m256i high = _mm256_add_epi64(sums_, _mm256_mul_epu32(multiple, load(lane_tables.products, first)));
        const __m256i residue = _mm256_shuffle_epi32(high, 0b11'11'01'01);
        __m256i none = _mm256_set1_epi32(-1);
        for (std::size_t row = 0; row < 2; ++row) {
            const __m256i quotient = _mm256_mullo_epi32(residue, load(lane_tables.prime_inverses[row], first));
            const __m256i limit = load(lane_tables.quotient_limits[row], first);
            none = _mm256_and_si256(none, _mm256_cmpeq_epi32(_mm256_max_epu32(quotient, limit), quotient));
        }
        return none;
    }

private:
    static_assert(3 * most_product <= UINT32_MAX + Limb{1});

    [[gnu::target("avx2")]] static __m256i load(const Row& row, std::size_t first) noexcept {
        return _mm256_load_si256(reinterpret_cast<const __m256i*>(&row[first]));
    }

    __m256i sums_{};
};

using Sums = std::array<FourSums, lanes / 4>;

// `octets` has the number from the block's start, least significant first. Eight are read from the start of each digit.
[[gnu::target("avx2")]] void add_block(Sums& all, const std::uint8_t* octets, std::size_t digits) noexcept {
    const __m256i mask = _mm256_set1_epi64x((1 << digit_bits) - 1);
#pragma GCC unroll 8
    for (std::size_t place = 0; place < digits; ++place) {
        long long word = 0;
        std::memcpy(&word, octets + digit_bits * place / 8, sizeof word);
        const __m256i shift = _mm256_set1_epi64x(static_cast<long long>(lane_tables.shifts[place]));
        const __m256i digit = _mm256_and_si256(_mm256_srlv_epi64(_mm256_set1_epi64x(word), shift), mask);
#pragma GCC unroll 9
        for (std::size_t i = 0; i < all.size(); ++i) all[i].add(digit, place, 4 * i);
    }
}

// A limb of zeros follows n in memory.
[[gnu::target("avx2"), gnu::flatten]] bool has_odd_factor_with_avx2(LimbView n) noexcept {
    const std::size_t digits = (64 * n.size() + digit_bits - 1) / digit_bits;
    const auto* octets = reinterpret_cast<const std::uint8_t*>(n.data());
    Sums all{};
    for (std::size_t start = (digits - 1) / block * block;; start -= block) {
        add_block(all, octets + digit_bits * start / 8, std::min(digits - start, block));
        if (start == 0) break;
#pragma GCC unroll 9
        for (std::size_t i = 0; i < all.size(); ++i) all[i].move_up_a_block(4 * i);
    }
    __m256i none = _mm256_set1_epi32(-1);
#pragma GCC unroll 9
    for (std::size_t i = 0; i < all.size(); ++i) none = _mm256_and_si256(none, all[i].without_factor(4 * i));
    return _mm256_movemask_epi8(none) != -1;
}
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

bool Modulus::has_small_factor([[maybe_unused]] Instructions instructions) const noexcept {
    if (n_.empty() || n_[0] % 2 == 0) return true;
#ifdef __x86_64__
    if (instructions == Instructions::fastest && static_cast<bool>(__builtin_cpu_supports("avx2")))
        return has_odd_factor_with_avx2(n_);
#endif
    return has_odd_factor(n_);
}

}  // namespace keycodec::crypto
