// The rules about a private key. No message here holds a part of one.
#include "crypto/curves/curves.hpp"
#include "crypto/curves/rfc8410.hpp"
#include "policy/rules/key_rules.hpp"

namespace keycodec::policy {
namespace {

using keys::KeyFamily;
using keys::PrivateKeyData;
using enum RuleId;

constexpr Path secret_path("privateKey");

// The standard that says what a private key of this kind is made of.
Citing source_for(const PrivateKeyData& key) noexcept {
    switch (key.family()) {
        case KeyFamily::rsa: return {"RFC 8017 §3.2"};
        case KeyFamily::dsa: return {"FIPS 186-4 §4.1"};
        case KeyFamily::dh: return {"RFC 2631 §2.2"};
        case KeyFamily::ec: return {"SEC 1 §3.2.1"};
        case KeyFamily::montgomery:
        case KeyFamily::edwards: return {"RFC 8410 appendix A"};
        default: return {key.algorithm->reference};
    }
}

void check_encoding(const PrivateKeyData& key, Report& report) {
    const keys::Provenance& written = key.provenance;
    if (written.ber) report.add(der_ber, {}, "the key is BER, which many readers refuse; write it as DER");
    note_weak_cipher(written.weak_cipher, report);
    if (written.incomplete)
        report.add(private_key_incomplete, secret_path,
                   "the key lacks its primes or its CRT values, which many readers need; write it anew");
    if (!written.wrong_version.empty()) report.add(private_key_version, Path("version"), written.wrong_version);
    if (written.mistagged_public_key)
        report.add(private_key_public_key_tag, Path("publicKey"),
                   "the public key is wrapped in a1, and should be tagged 81");
    if (written.lacks_inner_public_key && key.attached.empty())
        report.add(private_key_public_key_absent, Path("publicKey"),
                   "the ECPrivateKey has no public key; some readers need it");
    if (!written.early_layout.empty())
        report.add(private_key_malformed, secret_path, "the ", key.name(),
                   " private key is malformed: ", written.early_layout, "; converting it to PKCS #8 mends that");
    if (key.malformed)
        report.add(private_key_malformed, secret_path, "the ", key.name(),
                   " private key is malformed: ", key.malformed->message());
}

void check_domain(const PrivateKeyData& key, const KeyPaths& paths, Report& report) {
    if (key.provenance.bare && key.encoded_parameters.empty()) {
        report.add(private_key_curve_missing, paths.parameters,
                   "the key does not say which curve it is on; add the curve's name");
        return check_allowed(key, paths.algorithm, report);
    }
    check_algorithm(key, paths, report);
    // Only a certificate has an issuer to inherit from.
    if (key.inherits() && !report.fired(key_params_missing))
        report.add(key.family() == KeyFamily::ec ? private_key_curve_missing : key_params_missing, paths.parameters,
                   "the key does not give its ", key.family() == KeyFamily::ec ? "curve" : "group",
                   ", and a private key can't inherit one; add it");
    if (key.provenance.explicit_inner_curve)
        report.add(ec_explicit_curve, Path("privateKey.parameters"), Citing{"RFC 5915 §3"},
                   "the curve is named outside the ECPrivateKey, and written out inside it; name it there too, or "
                   "leave it out");
    if (key.provenance.lacks_outer_curve)
        report.add(key_params_missing, paths.parameters, Citing{"RFC 5915 §1"},
                   "the curve is given inside the ECPrivateKey only, and must be given outside");
    if (key.provenance.curves_differ)
        report.add(private_key_curve_mismatch, Path("privateKey.parameters"),
                   "the curve inside the ECPrivateKey is not the one outside");
}

void check_secret(const PrivateKeyData& key, Report& report) {
    if (key.factors.size() > crypto::most_rsa_factors)
        report.add(private_key_too_many_primes, secret_path, "the key has ", key.factors.size(),
                   " primes, and OpenSSL can use one with up to ", crypto::most_rsa_factors, "; make a new key");
    if (key.out_of_range)
        report.add(private_key_out_of_range, secret_path, source_for(key),
                   "the private scalar is zero, negative, or not below the order");
    if (!key.derived) return;
    if (const std::size_t wanted = octets_for(key.order_bits());
        key.family() == KeyFamily::ec && key.secret.size() != wanted) {
        report.add(private_key_scalar_length, secret_path, "the scalar has ", key.secret.size(),
                   " octets, and should have ", wanted);
    }
    if (key.family() == KeyFamily::montgomery && !crypto::is_clamped(key.secret))
        report.add(private_key_unclamped, secret_path, "the scalar is not masked; it is masked on use");
}

void check_pair(const PrivateKeyData& key, const KeyPaths& paths, Report& report) {
    for (const keys::AttachedKey& attached : key.attached) {
        auto fault = keys::attached_key_fault(key, attached);
        if (!fault && key.family() == KeyFamily::ec && crypto::is_hybrid(attached.bits.octets) &&
            !allows_hybrid_points(report.policy()))
            fault = "is neither a compressed nor an uncompressed point";
        if (fault) {
            report.add(key_malformed, Path(attached.path), Citing{key.algorithm->reference}, "the attached public key ",
                       *fault);
            note_unchecked(Path(attached.path), "the attached public key can't be held against the private one",
                           report);
        }
    }
    const auto parts = keys::judge_parts(key, report.policy().thorough);
    if (parts.is_unsound()) report.add(private_key_mismatch, secret_path, source_for(key), parts.reason);
    if (parts.is_unchecked()) report.add(key_unchecked, secret_path, "the key can't be checked: ", parts.reason);
    if (key.derived) {
        check_remarks(keys::data_of(*key.derived).remarks, report);
        return check_own_numbers(keys::data_of(*key.derived), paths, report, PublicHalf::derived);
    }

    check_domain_numbers(key, paths, report);
    note_unchecked(secret_path,
                   concat("the public key can't be derived, so the key is not checked: ", key.underivable->message()),
                   report);
}

}  // namespace

void check_private_key(const PrivateKeyData& key, Report& report) {
    const bool bare = key.provenance.bare;
    const KeyPaths paths{Path(bare ? "" : "privateKeyAlgorithm"),
                         Path(bare ? "parameters" : "privateKeyAlgorithm.parameters"), Path(bare ? "" : "privateKey")};
    check_encoding(key, report);
    check_domain(key, paths, report);
    check_secret(key, report);
    check_pair(key, paths, report);
    check_strength(key, paths.key, report);
}

}  // namespace keycodec::policy
