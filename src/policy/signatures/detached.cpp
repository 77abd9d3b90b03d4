// Signatures over any bytes.
#include <keycodec/verify.hpp>

#include "formats/jwk/names.hpp"
#include "keys/private/data.hpp"
#include "policy/rules/key_rules.hpp"
#include "policy/signatures/signature_rules.hpp"

namespace keycodec {
namespace policy {
namespace {

void check_choice(const SignatureAlgorithm& algorithm, Report& report) {
    check_hash(algorithm, Purpose::verify, {}, report);
    if (const auto& parameters = algorithm.pss_parameters()) check_pss({*parameters, {}}, Purpose::verify, {}, report);
}

// Whether the key is of the kind that makes such signatures.
bool check_choice_for(const keys::Domain& signer, const SignatureAlgorithm& algorithm, Report& report) {
    const bool fits = check_signer_fit(algorithm, signer, {}, report);
    check_choice(algorithm, report);
    return fits;
}

Error misfit(const SignatureAlgorithm& algorithm) {
    return unsupported("this key can't make ", algorithm.name(), " signatures");
}

// An error stands for a message that could not be hashed.
Verdict verify_message(const Result<crypto::Message>& message, codec::BitsView signature,
                       const SignatureAlgorithm& algorithm, const PublicKey& key, const Policy& policy) {
    Report report(policy);
    check_choice(algorithm, report);
    if (!message)
        report.add(RuleId::signature_unchecked, {}, "the signature can't be checked: ", message.error().message());
    const bool holds = check_signature_value(algorithm, signature, {}, report) && message &&
                       verify_claim({{algorithm}, *message, signature.octets, ""}, key, WhoseKey::anothers, {}, report);
    if (!holds) note_nothing_to_verify({}, report);
    return {holds && !report.has_error(), std::move(report).take()};
}

// A CMS signer may give the algorithm of its key. RFC 3370 §3.2 says so for RSA, and Windows does the same for EC.
Result<SignatureAlgorithm> signature_by_key(bool is_rsa, ByteView parameters, const DigestAlgorithm& digest) {
    if (!parameters.empty() && !keys::is_null(parameters) && (is_rsa || parameters[0] != codec::tag::oid))
        return malformed(is_rsa ? "rsaEncryption takes" : "id-ecPublicKey takes a curve's name,",
                         " NULL or no parameters");
    const auto scheme = is_rsa ? tables::SignatureScheme::pkcs1 : tables::SignatureScheme::ecdsa;
    for (const tables::SignatureAlgorithm* known : tables::all_signature_algorithms) {
        if (known->scheme == scheme && known->hash == Access::data(digest))
            return Access::make<SignatureAlgorithm>(known);
    }
    return unsupported(is_rsa ? "RSA" : "ECDSA", " with ", digest.name(), " is in no module");
}

Result<crypto::Message> known_by(ByteView digest, const SignatureAlgorithm& algorithm) {
    if (auto failure = detail::digest_fault(digest, algorithm)) return *failure;
    return crypto::Message{{}, to_bytes(digest)};
}

}  // namespace

Result<Bytes> sign_if_allowed(const crypto::Scheme& scheme, const crypto::Message& message, const PrivateKey& key,
                              const Policy& policy) {
    Report report(policy);
    const bool fits = check_choice_for(keys::data_of(key), scheme.algorithm, report);
    check_private_key(keys::data_of(key), report);
    if (auto failure = report.rejection()) return *failure;
    if (!fits) return misfit(scheme.algorithm);
    if (const auto& jwk = keys::data_of(key).provenance.jwk; jwk && !jwk::allows(*jwk, "sign", scheme.algorithm, key))
        return Error(ErrorCode::rejected, "the JWK's use, alg or key_ops does not allow this signature");
    // One signature by an RSA key whose numbers disagree can give its primes away.
    if (report.fired(RuleId::private_key_mismatch)) return malformed("the key contradicts itself");
    const auto numbers = keys::numbers_of(keys::data_of(key), keys::Restrictions::drop);
    if (!numbers) return numbers.error();
    return crypto::make_signature(scheme, *numbers, message, policy.crypto);
}

Failure admit_outside_signer(const SignatureAlgorithm& algorithm, const PublicKey& key, const Policy& policy) {
    if (key.inherits_parameters())
        return unsupported("the signer's public key inherits its parameters; give the one that `complete_key` returns");
    Report report(policy);
    const bool fits = check_choice_for(keys::data_of(key), algorithm, report);
    check_public_key(keys::data_of(key), key_info_paths, report);
    if (auto failure = report.strict_rejection()) return failure;
    return fits ? Failure() : misfit(algorithm);
}

}  // namespace policy

Verdict verify(ByteView message, ByteView signature, const SignatureAlgorithm& algorithm, const PublicKey& key,
               const Policy& policy) {
    return policy::verify_message(crypto::Message{message}, codec::BitsView(signature), algorithm, key, policy);
}

Verdict detail::verify_as_written(ByteView message, ByteView signature, std::size_t signature_bits,
                                  const Result<Bytes>& identifier, const PublicKey& key, const Policy& policy) {
    const auto algorithm = identifier ? SignatureAlgorithm::from_der(*identifier) : identifier.error();
    codec::BitsView bits(signature);
    bits.unused = static_cast<int>(8 * signature.size() - signature_bits);
    if (algorithm) return policy::verify_message(crypto::Message{message}, bits, *algorithm, key, policy);
    policy::Report report(policy);
    const bool is_unknown = algorithm.error().code() == ErrorCode::unsupported;
    report.add(is_unknown ? policy::RuleId::signature_unknown_algorithm : policy::RuleId::signature_params_malformed,
               {}, algorithm.error().message());
    policy::note_nothing_to_verify({}, report);
    return {false, std::move(report).take()};
}

Result<SignatureAlgorithm> detail::signature_with_digest(ByteView identifier, const DigestAlgorithm& digest) {
    codec::DerReader reader(identifier);
    const auto fields = reader.read<wire::AlgorithmIdentifier>(identifier);
    if (!fields) return fields.error();
    const ByteView id = codec::view((*fields)->algorithm);
    if (tables::pk_rsa.id == id || tables::pk_ec.id == id)
        return policy::signature_by_key(tables::pk_rsa.id == id, codec::view((*fields)->parameters), digest);
    auto algorithm = SignatureAlgorithm::from_der(identifier);
    if (algorithm && algorithm->digest().value_or(digest) != digest)
        return malformed("the digest algorithm is ", digest.name(), ", but the signature algorithm has another hash");
    if (algorithm && !algorithm->digest() && entry_of(digest).status != tables::DigestStatus::sound)
        return malformed(digest.name(), " is too weak to be the digest beside ", algorithm->name());
    return algorithm;
}

Result<Verdict> verify_stream(const Source& message, ByteView signature, const SignatureAlgorithm& algorithm,
                              const PublicKey& key, const Policy& policy) {
    Failure unread;
    const auto noting = [&](std::span<std::uint8_t> room) {
        auto count = message(room);
        if (!count) unread = count.error();
        return count;
    };
    Buffer whole;
    const auto read = crypto::read_message({algorithm}, noting, whole, policy.limits, policy.crypto);
    if (!read && (unread || read.error().code() != ErrorCode::unsupported)) return read.error();
    return policy::verify_message(read, codec::BitsView(signature), algorithm, key, policy);
}

Result<Bytes> sign_stream(const Source& message, const SignatureAlgorithm& algorithm, const PrivateKey& key,
                          const Policy& policy) {
    Buffer whole;
    const auto read = crypto::read_message({algorithm}, message, whole, policy.limits, policy.crypto);
    return read ? policy::sign_if_allowed({algorithm}, *read, key, policy) : read.error();
}

Failure detail::digest_fault(ByteView digest, const SignatureAlgorithm& algorithm) {
    const auto hash = algorithm.digest();
    if (!hash || entry_of(algorithm).scheme == tables::SignatureScheme::pure)
        return unsupported(algorithm.name(), " takes the whole message, and no digest");
    if (digest.size() == hash->size() && !digest.empty()) return std::nullopt;
    const bool is_text = digest.size() > hash->size() && std::ranges::all_of(text_of(digest), is_plain_text);
    return malformed("the digest has ", digest.size(), " octets, and one of ", hash->name(), " has ", hash->size(),
                     is_text ? "; give it in binary, and not as text" : "");
}

Verdict verify_digest(ByteView digest, ByteView signature, const SignatureAlgorithm& algorithm, const PublicKey& key,
                      const Policy& policy) {
    return policy::verify_message(policy::known_by(digest, algorithm), codec::BitsView(signature), algorithm, key,
                                  policy);
}

Result<Bytes> sign_digest(ByteView digest, const SignatureAlgorithm& algorithm, const PrivateKey& key,
                          const Policy& policy) {
    const auto message = policy::known_by(digest, algorithm);
    return message ? policy::sign_if_allowed({algorithm}, *message, key, policy) : message.error();
}

Result<Bytes> sign(ByteView message, const SignatureAlgorithm& algorithm, const PrivateKey& key, const Policy& policy) {
    return policy::sign_if_allowed({algorithm}, {message}, key, policy);
}

}  // namespace keycodec
