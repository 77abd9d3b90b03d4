#include "keys/password.hpp"

namespace keycodec::keys {
namespace {

using crypto::Derivation;

// Counts that stick at their largest value, which is past any limit.
std::uint64_t times(std::uint64_t a, std::uint64_t b) noexcept { return a > UINT64_MAX / b ? UINT64_MAX : a * b; }
std::uint64_t plus(std::uint64_t a, std::uint64_t b) noexcept { return a > UINT64_MAX - b ? UINT64_MAX : a + b; }

// What any derivation has on top of its nominal cost is free, so that a limit of exactly that cost admits it.
std::uint64_t beyond(std::uint64_t free, std::uint64_t overhead) noexcept { return std::max(overhead, free) - free; }

// RFC 7914 §6: a table of N blocks, two more to work in, and p blocks that OpenSSL holds twice.
std::uint64_t scrypt_bytes(const Derivation& scrypt) noexcept {
    const std::uint64_t block = times(128, scrypt.block_size);
    return plus(times(block, scrypt.iterations), beyond(64 << 10, times(block, times(plus(scrypt.parallelism, 1), 2))));
}

// Before and after its mixing, scrypt runs PBKDF2, which hashes the whole salt four times for each r of each block.
std::uint64_t iterations_of(const Derivation& derivation) noexcept {
    constexpr std::uint64_t bcrypt_round = 10'000;  // of one block, as long as this many of PBKDF2
    if (derivation.function != Derivation::Function::scrypt) {
        const std::uint64_t rounds = times(derivation.iterations, derivation.parallelism);
        return derivation.function == Derivation::Function::bcrypt ? times(rounds, bcrypt_round) : rounds;
    }
    const std::uint64_t lanes = times(derivation.block_size, derivation.parallelism);
    return plus(times(lanes, derivation.iterations), beyond(2048, times(lanes, 8 + derivation.salt.size() / 16)));
}

}  // namespace

Failure admit_derivation(const Derivation& derivation, const Limits& limits, const Budget& budget) {
    if (derivation.function == Derivation::Function::scrypt) {
        if (const std::uint64_t bytes = scrypt_bytes(derivation); bytes > limits.kdf_bytes)
            return over_limit(concat("scrypt asks for ", bytes, " bytes"), limits.kdf_bytes, "kdf_bytes");
    }
    const std::uint64_t total = plus(budget.kdf_iterations, iterations_of(derivation));
    if (total > limits.kdf_iterations) {
        return over_limit(concat("the key derivation asks for ", total, " iterations",
                                 budget.kdf_iterations > 0 ? ", with those before it" : ""),
                          limits.kdf_iterations, "kdf_iterations");
    }
    return std::nullopt;
}

Failure charge_derivation(const Derivation& derivation, const Limits& limits, Budget& budget) {
    constexpr std::size_t cost_of_setting_up = 50;
    constexpr std::uint64_t cost_of_iteration = 2;  // with the slowest hash
    if (auto failure = admit_derivation(derivation, limits, budget)) return failure;
    if (auto failure = budget.work.spend(cost_of_setting_up, "one more key derivation")) return failure;
    const std::uint64_t iterations = iterations_of(derivation);
    const std::size_t cost = std::min<std::uint64_t>(times(iterations, cost_of_iteration), SIZE_MAX / 2);
    if (budget.guessing_password && budget.work.spend(cost, "")) {
        return Error(ErrorCode::password_required,
                     "the file is protected, and no password was given; at this many rounds, even an empty one must "
                     "be given");
    }
    budget.kdf_iterations += iterations;
    return std::nullopt;
}

std::vector<Password::Spelling> Password::all(bool for_pkcs12) const {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    std::string_view clean = text_of(given.reveal());
    if (clean.starts_with(byte_order_mark)) clean.remove_prefix(byte_order_mark.size());
    clean = clean.substr(0, clean.find('\r'));
    std::vector<Spelling> spellings{{given.reveal()}};
    if (clean.size() != given.reveal().size()) spellings.push_back({bytes_of(clean)});
    if (for_pkcs12 && clean.empty()) spellings.push_back({{}, true});
    return spellings;
}

Result<Password> ask_for_password(const ReadOptions& options, std::string_view why) {
    if (auto password = options.password ? options.password() : std::nullopt) return Password{std::move(*password)};
    return Error(ErrorCode::password_required, concat(why, ", and no password was given"));
}

}  // namespace keycodec::keys
