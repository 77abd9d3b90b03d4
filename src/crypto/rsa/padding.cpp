#include "codec/read/der_reader.hpp"
#include "codec/schema/lookup.hpp"
#include "codec/write/writer.hpp"
#include "crypto/digest.hpp"
#include "crypto/openssl/handles.hpp"
#include "crypto/signing.hpp"

namespace keycodec::crypto {
namespace {

struct Salt {
    std::size_t zeros;  // before it, and before the octet that marks its start
    bool is_marked;
    std::uint32_t length;
};

// RFC 8017 §9.1.2, steps 5 to 10: the salt follows the first octet that is not zero once the mask is taken off.
std::optional<Salt> find_salt(const PssParameters& pss, const KeyNumbers& key, ByteView encoded,
                              const CryptoContext& context) {
    const std::size_t bits = key.modulus.bits() - 1;
    encoded = encoded.last(octets_for(bits));
    if (encoded.size() < pss.hash.size() + 2 || encoded.back() != 0xBC) return std::nullopt;
    const std::size_t masked = encoded.size() - pss.hash.size() - 1;
    Bytes seed = to_bytes(encoded.subspan(masked, pss.hash.size()));
    seed.resize(seed.size() + 4);
    for (std::size_t at = 0; at < masked; ++seed.back()) {
        const auto mask = digest(entry_of(pss.mask_hash), seed, context);
        if (!mask) break;
        for (std::size_t i = 0; i < mask->size() && at < masked; ++i, ++at) {
            const unsigned used = at == 0 ? 0xFFU >> (8 * octets_for(bits) - bits) : 0xFFU;
            if (const unsigned octet = (encoded[at] ^ (*mask)[i]) & used; octet != 0)
                return Salt{at, octet == 1, static_cast<std::uint32_t>(masked - at - 1)};
        }
    }
    return std::nullopt;
}

// RFC 8017 §9.2: what follows 00 01, at least eight times ff, and 00. Empty if it does not start so.
ByteView without_pkcs1_padding(ByteView encoded) {
    constexpr std::size_t shortest_start = 10;
    const std::string_view text = text_of(encoded);
    const std::size_t end = text.find_first_not_of('\xFF', 2);
    if (!text.starts_with({"\0\1", 2}) || end == std::string_view::npos || end < shortest_start || text[end] != 0)
        return {};
    return encoded.subspan(end + 1);
}

bool is_digest_of(ByteView hash, ByteView data, const tables::DigestAlgorithm& function, const CryptoContext& context) {
    const auto computed = digest(function, data, context);
    return computed && equal(*computed, hash);
}

// The DigestInfo names the hash that is asked for.
std::optional<std::string> find_mistake_in(const wire::DigestInfo& info, const tables::DigestAlgorithm& function,
                                           const Message& message, const CryptoContext& context) {
    if (info.digestAlgorithm.parameters == nullptr)
        return concat("this key made it, but its DigestInfo lacks the NULL after the identifier of ", function.name,
                      "; the signer must write that");
    wire::DigestInfo right = info;
    right.digest = codec::octet_string(message.digest);
    const ByteView found = codec::view(info.digest);
    if (is_digest_of(found, message.digest, function, context) ||
        is_digest_of(found, codec::encode(right).view(), function, context))
        return hashed_twice;
    if (is_digest_of(message.digest, found, function, context))
        return "this key made it, but the data has now been hashed twice; it is a digest already, so verify it as one";
    return std::nullopt;
}

std::string in_words(bool is_pss, std::string_view hash, std::string_view mask_hash = {}) {
    const bool has_other_mask = is_pss && mask_hash != hash;
    return concat(is_pss ? "RSASSA-PSS" : "PKCS #1 v1.5", " and ", hash,
                  has_other_mask ? concat(" (MGF1 with ", mask_hash, ")") : "");
}

std::string scheme_in_words(const SignatureAlgorithm& algorithm) {
    if (const auto& pss = algorithm.pss_parameters()) return in_words(true, pss->hash.name(), pss->mask_hash.name());
    const auto hash = algorithm.digest();
    return hash ? in_words(false, hash->name()) : std::string(algorithm.name());
}

struct Guess {
    [[nodiscard]] std::optional<std::string> against(std::string_view asked) const {
        if (schemes.empty()) return std::nullopt;
        std::string words = is_certain ? "this key made it with " : "this key seems to have made it with ";
        for (const std::string& scheme : schemes) words += (&scheme != schemes.data() ? ", or " : "") + scheme;
        return concat(words, ", and ", asked, " is asked for");
    }

    std::vector<std::string> schemes;
    bool is_certain = false;
};

// With the right hashes, zeros and a marker come before the salt. The longest salt leaves only the marker, which a
// wrong hash gives once in 128 times.
Guess guess_pss(const KeyNumbers& key, ByteView encoded, const CryptoContext& context) {
    constexpr std::size_t telling_zeros = 4;
    const std::array usual{&tables::mda_sha1, &tables::mda_sha224, &tables::mda_sha256, &tables::mda_sha384,
                           &tables::mda_sha512};
    Guess guess;
    for (const auto* hash : usual) {
        for (const auto* mask : {hash, usual.front()}) {
            const PssParameters pss{Access::make<DigestAlgorithm>(hash), Access::make<DigestAlgorithm>(mask), 0};
            const auto salt = find_salt(pss, key, encoded, context);
            if (!salt || !salt->is_marked) continue;
            if (salt->zeros >= telling_zeros) return {{in_words(true, hash->name, mask->name)}, true};
            if (salt->zeros > 0 || mask != hash) continue;
            guess.schemes.push_back(in_words(true, hash->name, mask->name));
            break;
        }
    }
    return guess;
}

}  // namespace

Bytes recover_encoded(const KeyNumbers& key, ByteView signature) {
    Scratch scratch;
    BIGNUM* power = scratch.zero();
    require(BN_mod_exp(power, scratch.number(signature), scratch.number(key.exponent), scratch.number(key.modulus),
                       scratch.context()));
    return to_bytes(to_buffer(power, octets_for(key.modulus.bits())));
}

std::optional<std::uint32_t> read_salt_length(const PssParameters& pss, const KeyNumbers& key, ByteView encoded,
                                              const CryptoContext& context) {
    const auto salt = find_salt(pss, key, encoded, context);
    return salt ? std::optional(salt->length) : std::nullopt;
}

std::optional<std::string> find_signers_mistake(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                                                ByteView signature, const CryptoContext& context) {
    constexpr std::size_t cheap_exponent = 64;
    if (!key.modulus.present() || key.exponent.bits() > cheap_exponent) return std::nullopt;
    const Bytes encoded = recover_encoded(key, signature);
    const std::string asked = scheme_in_words(scheme.algorithm);
    const ByteView padded = without_pkcs1_padding(encoded);
    if (padded.empty()) {
        const Guess guess = guess_pss(key, encoded, context);
        if (std::ranges::count(guess.schemes, asked) == 0) return guess.against(asked);
        return is_hashed_twice(scheme, key, message, signature, context) ? std::optional(hashed_twice) : std::nullopt;
    }
    codec::DerReader reader(encoded);
    const auto info = reader.read<wire::DigestInfo>(padded);
    if (!info) {
        if (std::ranges::count(tables::all_digest_algorithms, padded.size(), &tables::DigestAlgorithm::size) == 0)
            return std::nullopt;
        return concat("this key made it with PKCS #1 v1.5, but without a DigestInfo; tell the signer to use ", asked);
    }
    const auto* hash = find_by_oid(tables::all_digest_algorithms, codec::view((*info)->digestAlgorithm.algorithm));
    if (hash == nullptr) return std::nullopt;
    const std::string used = in_words(false, hash->name);
    return used == asked ? find_mistake_in(**info, *hash, message, context) : Guess{{used}, true}.against(asked);
}

}  // namespace keycodec::crypto
