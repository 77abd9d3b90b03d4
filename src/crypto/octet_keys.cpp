#include "crypto/octet_keys.hpp"

#include <openssl/core_names.h>

#include "codec/tlv/tlv.hpp"
#include "codec/write/writer.hpp"
#include "crypto/openssl/state.hpp"
#include "crypto/password/ciphers.hpp"

namespace keycodec::crypto {
namespace {

constexpr std::uint8_t seed_tag = 0x80;

Result<KeyPtr> build_private(const tables::PublicKey& algorithm, ByteView secret, const CryptoState& state) {
    return export_key({.algorithm = &algorithm, .secrets = PrivateNumbers{secret}}, state);
}

// OpenSSL copies the public half out of an expanded key or one of SLH-DSA, and derives it only in this check.
// Like any function of its own, it gives 1 for yes, 0 for no, and less if it can't tell.
int check_pairwise(EVP_PKEY* key, const CryptoState& state) {
    const KeyContextPtr operation(EVP_PKEY_CTX_new_from_pkey(state.library(), key, state.properties()));
    return operation ? EVP_PKEY_pairwise_check(operation.get()) : -1;
}

}  // namespace

Buffer octets_of(const EVP_PKEY* key, const char* name) {
    std::size_t size = 0;
    Buffer value;
    if (EVP_PKEY_get_octet_string_param(key, name, nullptr, 0, &size) != 1 ||
        EVP_PKEY_get_octet_string_param(key, name, value.extend(size), size, &size) != 1)
        return {};
    value.truncate(size);
    return value;
}

SecretParts::SecretParts(const tables::PublicKey& algorithm, ByteView secret) noexcept {
    const codec::Outline choice(secret);
    if (algorithm.seed_size == 0) {
        expanded = secret;
    } else if (choice.tag() == codec::tag::sequence) {
        seed = choice.inside().contents();
        expanded = choice.inside().next().contents();
    } else {
        (choice.tag() == seed_tag ? seed : expanded) = choice.contents();
    }
}

Buffer wrap_secret(const tables::PublicKey& algorithm, ByteView seed_or_expanded) {
    if (algorithm.seed_size == 0) return Buffer(seed_or_expanded);
    Buffer der = codec::encode_octet_string(seed_or_expanded);
    if (seed_or_expanded.size() == algorithm.seed_size) der.data()[0] = seed_tag;
    return der;
}

Result<Bytes> derive_public_octets(const tables::PublicKey& algorithm, ByteView secret, const CryptoContext& context,
                                   const char*& contradiction) {
    const ErrorMark mark;
    const StateOf state(context);
    const SecretParts parts(algorithm, secret);
    const auto contradicts = [&](const char* how) { return malformed(contradiction = how); };
    const auto lacking = [&] {
        const bool is_new = algorithm.family == tables::KeyFamily::octets && OPENSSL_version_major() == 3 &&
                            OPENSSL_version_minor() < 5;
        return unsupported("OpenSSL has no arithmetic for ", algorithm.name, " here",
                           is_new ? "; the post-quantum algorithms came with 3.5" : "");
    };
    constexpr const char* inconsistent = "the parts of the key do not belong together";

    const auto key = build_private(algorithm, secret, *state);
    // A provider that takes another key of the kind has refused this one for what it holds.
    if (!key && parts.seed.empty() && algorithm.seed_size != 0 &&
        build_private(algorithm, wrap_secret(algorithm, Bytes(algorithm.seed_size, 1)).view(), *state))
        return contradicts(inconsistent);
    if (!key) return lacking();
    if (parts.seed.empty() && algorithm.family == tables::KeyFamily::octets) {
        const int answer = check_pairwise(key->get(), *state);
        if (answer <= 0) return answer == 0 ? contradicts(inconsistent) : lacking();
    } else if (!parts.seed.empty() && !parts.expanded.empty()) {
        const Buffer expanded = octets_of(key->get(), OSSL_PKEY_PARAM_PRIV_KEY);
        if (expanded.size() != parts.expanded.size()) return lacking();
        if (!same_secret(expanded.view(), parts.expanded))
            return contradicts("the expanded key is not the one that the seed gives");
    }
    const Buffer public_key = octets_of(key->get(), OSSL_PKEY_PARAM_PUB_KEY);
    if (public_key.size() == 0 || public_key.size() != algorithm.key_size) return lacking();
    return to_bytes(public_key);
}

}  // namespace keycodec::crypto
