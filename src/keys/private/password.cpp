#include "codec/tlv/tlv.hpp"
#include "codec/values/characters.hpp"
#include "keys/private/encryption.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::keys {
namespace {

using crypto::Derivation;

// Counts that stick at their largest value, which is past any limit.
std::uint64_t times(std::uint64_t a, std::uint64_t b) noexcept { return a > UINT64_MAX / b ? UINT64_MAX : a * b; }
std::uint64_t plus(std::uint64_t a, std::uint64_t b) noexcept { return a > UINT64_MAX - b ? UINT64_MAX : a + b; }

// The part of `overhead` above `free`. A small overhead is not counted, so a limit of exactly N·r·p admits that key.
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

std::string_view first_line(std::string_view text) noexcept {
    if (text.starts_with(text::byte_order_mark)) text.remove_prefix(text::byte_order_mark.size());
    return text.substr(0, text.find_first_of("\r\n"));
}

// This turns Latin-1 into UTF-8. For PKCS #12, OpenSSL before 1.1.0 did that to every password.
Secret each_byte_a_character(ByteView password) {
    Buffer text;
    for (const std::uint8_t octet : password) {
        if (octet >= 0x80) text.push_back(static_cast<std::uint8_t>(0xC0U | octet >> 6U));
        text.push_back(octet >= 0x80 ? static_cast<std::uint8_t>(octet & 0xBFU) : octet);
    }
    return to_secret(std::move(text));
}

Failure admit_derivation(const Derivation& derivation, const Limits& limits, const Budget& budget) {
    if (derivation.function == Derivation::Function::scrypt) {
        if (const std::uint64_t bytes = scrypt_bytes(derivation); bytes > limits.kdf_bytes)
            return over_limit(concat("scrypt asks for ", bytes, " bytes"), limits.kdf_bytes, "kdf_bytes");
    }
    const std::uint64_t total = plus(budget.kdf_iterations, iterations_of(derivation));
    if (total > limits.kdf_iterations)
        return over_limit(concat("the key derivation asks for ", total, " iterations",
                                 budget.kdf_iterations > 0 ? ", with those before it" : ""),
                          limits.kdf_iterations, "kdf_iterations");
    return std::nullopt;
}

Failure charge_derivation(const Derivation& derivation, const Limits& limits, Budget& budget) {
    constexpr std::size_t cost_of_setting_up = 50;
    constexpr std::uint64_t cost_of_iteration = 2;  // with the slowest hash
    if (auto failure = admit_derivation(derivation, limits, budget)) return failure;
    if (auto failure = budget.work.spend(cost_of_setting_up, "one more key derivation")) return failure;
    const std::uint64_t iterations = iterations_of(derivation);
    const std::size_t cost = std::min<std::uint64_t>(times(iterations, cost_of_iteration), SIZE_MAX / 2);
    if (budget.guessing_password && budget.work.spend(cost, ""))
        return Error(ErrorCode::password_required,
                     "the file is protected, and no password was given; at this many rounds, even an empty one must "
                     "be given");
    budget.kdf_iterations += iterations;
    return std::nullopt;
}

struct Spelling {
    Secret text;
    bool unterminated = false;  // as in Derivation
};

// The likeliest first, and none twice. For most passwords there is one.
std::vector<Spelling> spellings_of_password(const Secret& given, bool for_pkcs12) {
    std::vector<Spelling> spellings;
    const auto add = [&](const Secret& text) {
        const auto is_same = [&](const Spelling& one) { return equal(one.text.reveal(), text.reveal()); };
        if (std::ranges::none_of(spellings, is_same)) spellings.push_back({text});
    };
    const std::string_view bytes = text_of(given.reveal());
    const Secret typed = first_line_as_password(given);
    if (text::from_wide(bytes)) {
        add(typed);
        add(Secret(first_line(bytes)));  // keycodec 1.1 encrypted with these bytes of a file in UTF-16
    } else {
        add(given);
    }
    for (const Secret& text : {Secret(bytes.substr(0, bytes.find('\n'))), given, typed}) add(text);
    if (for_pkcs12 && typed.reveal().empty()) spellings.push_back({{}, true});
    if (for_pkcs12 || !codec::count_characters(codec::tag::utf8_string, typed.reveal()))
        add(each_byte_a_character(typed.reveal()));
    return spellings;
}

}  // namespace

Result<Buffer> try_password(Derivation derivation, const ReadOptions& options, Budget& budget,
                            const TryPassword& attempt) {
    if (auto failure = admit_derivation(derivation, options.limits, budget)) return *failure;
    const auto given = options.password ? options.password() : std::nullopt;
    if (!given) return Error(ErrorCode::password_required, "the key is encrypted, and no password was given");
    for (const Spelling& one : spellings_of_password(*given, derivation.function == Derivation::Function::pkcs12)) {
        derivation.unterminated = one.unterminated;
        if (auto failure = charge_derivation(derivation, options.limits, budget)) return *failure;
        auto opened = attempt(derivation, one.text.reveal());
        if (opened || opened.error().code() != ErrorCode::wrong_password) return opened;
    }
    return crypto::wrong_password();
}

}  // namespace keycodec::keys

keycodec::Secret keycodec::first_line_as_password(const Secret& file) {
    const auto narrowed = text::from_wide(text_of(file.reveal()));
    return Secret(keys::first_line(text_of(narrowed ? narrowed->view() : file.reveal())));
}
