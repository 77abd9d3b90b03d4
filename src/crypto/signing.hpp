// The arithmetic of signatures. The rules have already matched the key to the algorithm, and found it sound.
#pragma once

#include <keycodec/algorithm.hpp>
#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/errors.hpp"
#include "crypto/key_numbers.hpp"

struct evp_pkey_st;

namespace keycodec::crypto {

struct Scheme {
    SignatureAlgorithm algorithm;
    bool bare_digest = false;  // libkeynote pads an OCTET STRING where PKCS #1 pads a DigestInfo

    bool operator==(const Scheme&) const = default;
};

// What is signed under one scheme. It is hashed once, however many keys it is held against.
struct Message {
    ByteView whole;
    mutable Bytes digest{};
};

// Reads a message to its end. Where the scheme allows, only its digest is kept; or else `whole` gets all of it.
// Fails with `unsupported` if there is no such digest here.
Result<Message> read_message(const Scheme& scheme, const Source& source, Buffer& whole, const Limits& limits,
                             const CryptoContext& context);

// Whether it holds. Fails where it can't be computed, or a provider refuses to.
Result<bool> verify_signature(const Scheme& scheme, const KeyNumbers& key, const Message& message, ByteView signature,
                              const CryptoContext& context);

// For a PSS signature that has failed: the length of salt with which it holds, if there is one.
std::optional<std::uint32_t> find_salt_length(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                                              ByteView signature, const CryptoContext& context);

// Fills in the message's digest, unless it is there or the scheme takes none.
Failure hash_once(const Scheme& scheme, const Message& message, const CryptoContext& context);

Result<Bytes> make_signature(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                             const CryptoContext& context);

// The same with a key of the caller's, which may be in hardware.
Result<Bytes> make_signature(const Scheme& scheme, evp_pkey_st& key, const Message& message,
                             const CryptoContext& context);

// The next three look inside an RSA signature that has failed, to say how it was made. They verify nothing.
// What the key turns the signature into, at the modulus's length.
Bytes recover_encoded(const KeyNumbers& key, ByteView signature);

// Where the salt would start, if it is PSS with those hashes.
std::optional<std::uint32_t> read_salt_length(const PssParameters& pss, const KeyNumbers& key, ByteView encoded,
                                              const CryptoContext& context);

// If this key made it, but not as the scheme says, a sentence that says how.
std::optional<std::string> find_signers_mistake(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                                                ByteView signature, const CryptoContext& context);

// For a signature of any kind that has failed: whether it holds for the digest of the message's digest.
bool is_hashed_twice(const Scheme& scheme, const KeyNumbers& key, const Message& message, ByteView signature,
                     const CryptoContext& context);
inline constexpr const char* hashed_twice =
    "this key made it, but the data was hashed twice; give the signer the message, or tell it that it gets a digest";

}  // namespace keycodec::crypto
