// Fermat's method, which factors a modulus whose primes are close together.
#include "crypto/rsa/roots.hpp"
#include "crypto/rsa/small_primes.hpp"
#include "crypto/rsa/weak_keys.hpp"

namespace keycodec::crypto {
namespace {

constexpr std::size_t last_round = 100;
static_assert(last_round + 2 * most_root_error < 128);

// The rounds in which a² − n can still be a square. Bit i stands for a = root + i − most_root_error.
class Rounds {
public:
    // Each divisor takes about half of the rounds away.
    Rounds(LimbView root, LimbView n, Limb residue_of_n) noexcept {
        sieve<64>(root[0], n[0]);
        sieve_by_primes(prime_products[0].residue_of(root), residue_of_n,
                        std::make_index_sequence<std::ranges::count(small_primes, 0U, &SmallPrime::product)>());
    }

    [[nodiscard]] bool any() const noexcept { return (left_[0] | left_[1]) != 0; }
    [[nodiscard]] bool has(std::size_t round) const noexcept {
        return bits_from(left_, round + most_root_error) % 2 != 0;
    }

private:
    // For each residue of n, the bits of the rounds that are left if the root is 0. They repeat with the divisor.
    template <Limb Divisor>
    static constexpr auto patterns = [] {
        std::array<bool, Divisor> is_square{};
        for (Limb x = 0; x < Divisor; ++x) is_square[x * x % Divisor] = true;
        std::array<std::array<Limb, 3>, Divisor> all{};
        for (Limb n = 0; n < Divisor; ++n) {
            for (Limb bit = 0; bit < Divisor; ++bit) {
                const Limb a = bit + most_root_error * (Divisor - 1);
                if (!is_square[(a * a + Divisor - n) % Divisor]) continue;
                for (Limb again = bit; again < 192; again += Divisor) all[n][again / 64] |= Limb{1} << again % 64;
            }
        }
        return all;
    }();

    // `root` and `n` are congruent to the numbers.
    template <Limb Divisor>
    void sieve(Limb root, Limb n) noexcept {
        static_assert(Divisor <= 64);
        const auto& pattern = patterns<Divisor>[n % Divisor];
        left_[0] &= window(pattern[1], pattern[0], root % Divisor);
        left_[1] &= window(pattern[2], pattern[1], root % Divisor);
    }

    template <std::size_t... Index>
    void sieve_by_primes(Limb root, Limb n, std::index_sequence<Index...> /*primes*/) noexcept {
        (sieve<small_primes[Index].value>(root, n), ...);
    }

    std::array<Limb, 2> left_{~Limb{0}, ~Limb{0}};
};

// Whether (root + round)² − n is a square.
bool completes_a_square(LimbView root, Limb round, LimbView n, LimbSpan room) noexcept {
    const LimbSpan a = room.first(root.size());
    const LimbSpan excess = room.subspan(a.size(), 2 * a.size());
    std::ranges::copy(root, a.begin());
    add_limb(a, round);
    std::ranges::fill(excess, 0);
    for (std::size_t i = 0; i < a.size(); ++i) excess[i + a.size()] = add_multiple(&excess[i], a, a[i]);
    subtract_limb(excess.subspan(n.size()), subtract_multiple(excess.data(), n, 1));
    return integer_root(excess, a, room.subspan(3 * a.size()));
}

}  // namespace

// The sieve reaches past the error of the approximate root at both ends, so it misses no round.
bool Modulus::yields_to_fermat() noexcept {
    const LimbSpan root = room_.first(n_.size() / 2 + 3);
    const LimbSpan room = room_.subspan(root.size());
    approximate_root(n_, root, room);
    if (!n_.empty() && !Rounds(root, n_, first_residue_).any()) return false;
    if (integer_root(n_, root, room)) return true;
    const Rounds rounds(root, n_, first_residue_);
    for (Limb round = 1; round <= last_round; ++round) {
        if (rounds.has(round) && completes_a_square(root, round, n_, room)) return true;
    }
    return false;
}

}  // namespace keycodec::crypto
