// The rules about a signature, first on its own and then against one key.
#pragma once

#include "crypto/signing.hpp"
#include "policy/rules/key_rules.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::policy {

// A signature that is well-formed, and what it is said to cover.
struct Claim {
    crypto::Scheme scheme;
    crypto::Message message;
    ByteView signature;
    const char* path;
};

enum class SignatureValue : std::uint8_t { made, not_yet_made };

// The identifiers, the value and the hash of a signed object. Gives none if there is nothing that could verify.
std::optional<Claim> check_signature(const x509::SignedData& object, Purpose purpose, Report& report,
                                     SignatureValue value = SignatureValue::made);

// Returns whether the value is of the algorithm's type and length.
bool check_signature_value(const SignatureAlgorithm& algorithm, codec::BitsView value, const Path& path,
                           Report& report);

void check_hash(const SignatureAlgorithm& algorithm, Purpose purpose, const Path& path, Report& report);

// The strength of the signer's key, and for a curve, its pairing with the hash.
void check_signer_strength(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report);
void check_curve_and_hash(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report);

// What a declared profile asks of the signature on a certificate or CRL, and of its hash once the signer is known.
void check_allowed_signature(const keys::SignatureId& id, Report& report);
void check_allowed_signer(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report);

// Returns whether such a key can make such a signature.
bool check_signer_fit(const SignatureAlgorithm& algorithm, const keys::Domain& signer, const Path& path,
                      Report& report);

// The cost of verifying the claim with one more key, once its message has been hashed where it can be.
std::size_t cost_of_verifying(const Claim& claim, const keys::PublicKeyData& key) noexcept;

// Adds `signature.unchecked` if no error says why nothing was verified. Waiving a rule must not verify anything.
void note_nothing_to_verify(const Path& path, Report& report);

// Whose key a signature is held against, which decides how its faults are worded.
enum class WhoseKey : std::uint8_t { own, anothers };

// Returns whether it was computed, and holds under a sound key. If not, a finding says why.
bool verify_claim(const Claim& claim, const PublicKey& key, WhoseKey whose, const Path& key_path, Report& report);

// Refuses, as `sign` does, before it signs.
Result<Bytes> sign_if_allowed(const crypto::Scheme& scheme, const crypto::Message& message, const PrivateKey& key,
                              const Policy& policy);

// The same checks for a key whose private half is out of reach. It must also be one that can be verified with.
Failure admit_outside_signer(const SignatureAlgorithm& algorithm, const PublicKey& key, const Policy& policy);

}  // namespace keycodec::policy
