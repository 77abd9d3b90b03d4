// A private key, decoded but not judged, whichever form it came in.
#pragma once

#include <keycodec/private_key.hpp>

#include "core/work.hpp"
#include "crypto/numbers.hpp"
#include "keys/public/data.hpp"

namespace keycodec {
struct JwkMembers;
}

namespace keycodec::keys {

// A public key that came with the private one.
struct AttachedKey {
    codec::BitsView bits;
    const char* path;
};

struct AttributeView {
    ByteView type;
    std::vector<ByteView> values;
};

// How the key was written, where that matters to a rule.
struct Provenance {
    bool bare = false;  // without a OneAsymmetricKey around it
    bool ber = false;
    bool encrypted = false;
    std::string_view weak_cipher{};
    bool incomplete = false;      // an RSA key lacked its primes or CRT values
    bool form_omits_crt = false;  // as OpenSSH's does
    bool mistagged_public_key = false;
    bool lacks_inner_public_key = false;
    bool lacks_outer_curve = false;  // the inner one is used
    bool curves_differ = false;
    bool explicit_inner_curve = false;        // under a named one outside
    std::shared_ptr<const JwkMembers> jwk{};  // which may forbid signing
    std::string wrong_version{};
    std::string early_layout{};  // how the inner key is malformed, where it is clear what it means

    void note_opened(const tables::Cipher& cipher) noexcept {
        encrypted = true;
        if (cipher.weak) weak_cipher = cipher.name;
    }
};

struct PrivateKeyData : Domain {
    // Keeps the bytes for as long as this key, and returns a view of them.
    ByteView own(Buffer bytes) { return owners.emplace_back(to_secret(std::move(bytes))).reveal(); }

    std::vector<Secret> owners;
    CryptoContext crypto;
    Provenance provenance;
    Failure malformed;  // why the inner key is not of the algorithm's type

    ByteView secret;  // a scalar, or a string of octets; not used for RSA
    bool negative_secret = false;
    IntegerView modulus;
    IntegerView exponent;
    IntegerView private_exponent;
    std::vector<crypto::RsaFactor> factors;

    std::optional<std::vector<AttributeView>> attributes;
    std::vector<AttachedKey> attached;
    PointForm point_form = PointForm::uncompressed;

    // Set by finish_private_key.
    bool out_of_range = false;
    std::optional<PublicKey> derived;
    Failure underivable;
    const char* contradiction = nullptr;  // between the parts of a string of octets

    crypto::KeyCache cache;
};

inline const PrivateKeyData& data_of(const PrivateKey& key) noexcept {
    return static_cast<const PrivateKeyData&>(domain_of(key));
}

enum class PrivateForm : std::uint8_t { key_info, encrypted, rsa, ec, dsa };

// `so_far` is what is known before the bytes are looked at.
Result<PrivateKey> read_private_key(PrivateForm form, ByteView bytes, const ReadOptions& options, Budget& budget,
                                    Provenance so_far = {});

// A key as a format that is not ASN.1 has it. The numbers are unsigned, and one that is missing is empty.
struct KeyParts {
    const tables::PublicKey* algorithm = nullptr;
    ByteView parameters{};
    ByteView secret{};      // a scalar or a string of octets, or RSA's d
    ByteView public_key{};  // as subjectPublicKey has it; not for RSA
    ByteView modulus{};
    ByteView exponent{};
    std::vector<std::array<ByteView, 3>> factors{};  // as in RsaFactor
    Provenance provenance{};
};

// Writes the parts and reads them back, so that the key is in every way one that was read.
Result<PrivateKey> assemble_private_key(const KeyParts& parts, const ReadOptions& options, Budget& budget);

std::size_t cost_of_deriving(const PrivateKeyData& key) noexcept;

// Derives the public key, and makes the value.
PrivateKey finish_private_key(PrivateKeyData key);

// The parameters as they are written: with RSA's NULL, even if the key came without.
ByteView mended_parameters(const Domain& key);

// Why an attached key is not of the algorithm's form, or none.
std::optional<std::string> attached_key_fault(const PrivateKeyData& key, const AttachedKey& attached);

// Whether the key's parts agree, as far as there is a derived key to hold them against.
crypto::Judgement judge_parts(const PrivateKeyData& key, bool test_primes);

// Fails for a key that contradicts itself. If its public half can't be derived here, the one that it came with serves.
Failure check_writable(const PrivateKeyData& key);

// The contents of OneAsymmetricKey.privateKey. An ECPrivateKey gets `curve` and `point` unless they are empty.
Buffer encode_inner_key(const PrivateKeyData& key, ByteView curve = {}, ByteView point = {});

// Version 2 if there is a public key.
Buffer encode_key_info(const PrivateKeyData& key, ByteView inner, ByteView public_key = {});

Result<Buffer> encode_private_key(const PrivateKeyData& key, PrivateKeyForm form);

// Signing and verifying set their own padding, after the rules have held it against the key's restrictions.
enum class Restrictions : std::uint8_t { keep, drop };

// A key as the arithmetic takes it. The views live as long as the key. These fail if it is unknown or malformed.
Result<crypto::KeyNumbers> numbers_of(const PublicKeyData& key, Restrictions restrictions);
Result<crypto::KeyNumbers> numbers_of(const PrivateKeyData& key, Restrictions restrictions);

}  // namespace keycodec::keys
