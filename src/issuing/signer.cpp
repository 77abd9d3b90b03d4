#include <keycodec/openssl.hpp>
#include <keycodec/signature_value.hpp>
#include <keycodec/signer.hpp>

#include "crypto/openssl/evp.hpp"
#include "policy/signatures/signature_rules.hpp"

namespace keycodec {

namespace issuing {

struct CallbackKey {
    std::shared_ptr<const Signer::Callback> sign;  // shared, so that a copy of the signer does not copy its state
    Signer::Takes takes;
    Signer::Returns returns;
};

using OpensslKey = std::shared_ptr<EVP_PKEY>;

struct SignerData {
    std::variant<PrivateKey, OpensslKey, CallbackKey> key;
    Result<PublicKey> public_key;
    Result<SignatureAlgorithm> algorithm;
};

namespace {

using tables::SignatureScheme;

Result<SignatureAlgorithm> usual_algorithm(const PublicKey& key) {
    if (const auto restrictions = key.pss_parameters()) return SignatureAlgorithm::pss(*restrictions);
    const keys::Domain& domain = keys::domain_of(key);
    const std::size_t security = domain.security_bits().value_or(0);
    const auto* hash = security > 192   ? &tables::mda_sha512
                       : security > 128 ? &tables::mda_sha384
                                        : &tables::mda_sha256;
    if (domain.algorithm == &tables::pk_rsa_ssa_pss) {
        const auto digest = Access::make<DigestAlgorithm>(hash);
        return SignatureAlgorithm::pss({digest, digest, static_cast<std::uint32_t>(hash->size)});
    }
    for (const tables::SignatureAlgorithm* known : tables::all_signature_algorithms) {
        if (std::ranges::count(known->public_keys, domain.algorithm) != 0 &&
            (known->scheme == SignatureScheme::pure || known->hash == hash))
            return Access::make<SignatureAlgorithm>(known);
    }
    return unsupported(domain.name(), " keys can't sign");
}

std::shared_ptr<const SignerData> signer_with(decltype(SignerData::key) key, const Result<PublicKey>& public_key) {
    return std::make_shared<const SignerData>(
        SignerData{std::move(key), public_key, public_key.and_then(usual_algorithm)});
}

Result<PublicKey> public_half_of(const EVP_PKEY& key) {
    auto half = public_key_from_evp_pkey(key);
    return half ? half : unsupported(half.error().message(), "; give the signer its public key");
}

Error signer_failed(std::string_view what, std::string_view why) {
    return {ErrorCode::signer_failed, brief(concat("the signer ", what, printable(why)))};
}

Result<Bytes> call(const CallbackKey& key, const crypto::Message& message, const SignatureAlgorithm& algorithm) try {
    auto signature = (*key.sign)(key.takes == Signer::Takes::digest ? message.digest : message.whole, algorithm);
    return signature ? signature : signer_failed("failed: ", signature.error().message());
} catch (const std::exception& thrown) {
    return signer_failed("threw an exception: ", thrown.what());
} catch (...) {
    if (!std::current_exception()) throw;  // the thread is being cancelled
    return signer_failed("threw an exception", "");
}

Result<Bytes> ask(const CallbackKey& key, const PublicKey& public_key, const crypto::Scheme& scheme,
                  const crypto::Message& message, const CryptoContext& context) {
    if (!*key.sign) return unsupported("the signer's callback is empty");
    if (key.takes == Signer::Takes::digest) {
        if (auto failure = crypto::hash_once(scheme, message, context)) return *failure;
        if (auto failure = detail::digest_fault(message.digest, scheme.algorithm)) return *failure;
    }
    auto signature = call(key, message, scheme.algorithm);
    const SignatureScheme kind = entry_of(scheme.algorithm).scheme;
    if (!signature || key.returns == Signer::Returns::der ||
        (kind != SignatureScheme::dsa && kind != SignatureScheme::ecdsa))
        return signature;
    const auto pair = SignatureValue::from_raw(*signature, public_key);
    if (pair) return pair->to_der();
    return signer_failed("returned no fixed-width r and s: ",
                         SignatureValue::from_der(*signature) ? "it is DER" : pair.error().message());
}

Result<Bytes> ask(const OpensslKey& key, const crypto::Scheme& scheme, const crypto::Message& message,
                  const CryptoContext& context) {
    auto signature = crypto::make_signature(scheme, *key, message, context);
    return signature ? signature : signer_failed("failed: ", signature.error().message());
}

Failure check_returned(const policy::Claim& claim, const PublicKey& key, const Policy& rules) {
    policy::Report report(rules);
    if (policy::check_signature_value(claim.scheme.algorithm, codec::BitsView(claim.signature), {}, report) &&
        policy::verify_claim(claim, key, policy::WhoseKey::anothers, {}, report))
        return std::nullopt;
    // For any key but RSA, this takes a second verification, which is too much to spend on a stranger's signature.
    const auto numbers = keys::numbers_of(keys::data_of(key), keys::Restrictions::drop);
    if (numbers && report.rules_fired() == 1 && report.fired(policy::RuleId::signature_invalid) &&
        crypto::is_hashed_twice(claim.scheme, *numbers, claim.message, claim.signature, rules.crypto))
        return signer_failed("returned no good signature: ", crypto::hashed_twice);
    const Findings findings = std::move(report).take();
    return signer_failed("returned no good signature", findings.empty() ? "" : ": " + findings.front().message);
}

}  // namespace
}  // namespace issuing

Signer::Signer(const PrivateKey& key) : data_(issuing::signer_with(key, key.public_key())) {}

Signer::Signer(EVP_PKEY& key, const std::optional<PublicKey>& public_key)
    : data_(issuing::signer_with(issuing::OpensslKey(crypto::share(key)),
                                 public_key ? *public_key : issuing::public_half_of(key))) {}

Signer::Signer(const PublicKey& key, Callback callback, Takes takes, Returns returns)
    : data_(issuing::signer_with(
          issuing::CallbackKey{std::make_shared<const Callback>(std::move(callback)), takes, returns}, key)) {}

Signer Signer::with_algorithm(const SignatureAlgorithm& algorithm) const {
    return Signer(
        std::make_shared<const issuing::SignerData>(issuing::SignerData{data_->key, data_->public_key, algorithm}));
}

Result<PublicKey> Signer::public_key() const { return data_->public_key; }
Result<SignatureAlgorithm> Signer::algorithm() const { return data_->algorithm; }

Result<Bytes> Signer::sign(ByteView message, const Policy& policy) const {
    const auto& [key, public_key, algorithm] = *data_;
    if (!public_key || !algorithm) return public_key ? algorithm.error() : public_key.error();
    policy::Claim claim{{*algorithm}, {message}, {}, ""};
    if (const auto* own = std::get_if<PrivateKey>(&key))
        return policy::sign_if_allowed(claim.scheme, claim.message, *own, policy);
    if (auto failure = policy::admit_outside_signer(*algorithm, *public_key, policy)) return *failure;
    const auto* callback = std::get_if<issuing::CallbackKey>(&key);
    auto signature = callback != nullptr
                         ? issuing::ask(*callback, *public_key, claim.scheme, claim.message, policy.crypto)
                         : issuing::ask(std::get<issuing::OpensslKey>(key), claim.scheme, claim.message, policy.crypto);
    if (!signature) return signature;
    claim.signature = *signature;
    if (auto failure = issuing::check_returned(claim, *public_key, policy)) return *failure;
    return signature;
}

}  // namespace keycodec
