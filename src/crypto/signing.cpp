#include "crypto/signing.hpp"

#include <openssl/dsa.h>
#include <openssl/provider.h>
#include <openssl/rsa.h>

#include "codec/read/der_reader.hpp"
#include "codec/write/writer.hpp"
#include "core/errors.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/digest.hpp"
#include "crypto/key_numbers.hpp"
#include "crypto/openssl/key_cache.hpp"
#include "crypto/openssl/state.hpp"

namespace keycodec::crypto {
namespace {

using tables::SignatureScheme;

SignatureScheme kind_of(const Scheme& scheme) noexcept { return entry_of(scheme.algorithm).scheme; }

Error no_implementation(const Scheme& scheme) {
    return unsupported("OpenSSL can't compute ", scheme.algorithm.name(),
                       " with this key here, or its provider refuses to");
}

// OpenSSL fails on these as it does on a wrong signature, and the two must not be confused.
Failure check_openssl_bounds(const KeyNumbers& key) {
    if (key.modulus.bits() > OPENSSL_RSA_MAX_MODULUS_BITS || (key.modulus.bits() > 3072 && key.exponent.bits() > 64))
        return unsupported("OpenSSL refuses a modulus of ", key.modulus.bits(), " bits with an exponent of ",
                           key.exponent.bits());
    const Group* group = key.group;
    if (group == nullptr) return std::nullopt;
    const std::size_t q_bits = group->q.bits();
    if ((q_bits == 160 || q_bits == 224 || q_bits == 256) && group->p.bits() <= OPENSSL_DSA_MAX_MODULUS_BITS)
        return std::nullopt;
    return unsupported("OpenSSL refuses DSA with a p of ", group->p.bits(), " bits and a q of ", q_bits);
}

// OpenSSL has no MD2, and does not know libkeynote's form, so for those two it is only asked to pad.
bool is_wrapped_here(const Scheme& scheme) noexcept {
    return kind_of(scheme) == SignatureScheme::pkcs1 &&
           (scheme.bare_digest || entry_of(scheme.algorithm).hash == &tables::mda_md2);
}

// What goes into the key operation.
Bytes representative(const Scheme& scheme, const Message& message) {
    if (!is_wrapped_here(scheme)) return message.digest;
    const auto octets = codec::octet_string(message.digest);
    if (scheme.bare_digest) return to_bytes(codec::encode(wire::asn_DEF_LibkeynoteDigest, &octets));
    codec::Writer writer;
    wire::DigestInfo info{};
    info.digestAlgorithm = writer.algorithm(tables::mda_md2.id.contents(), codec::encoded_null());
    info.digest = octets;
    return to_bytes(codec::encode(info));
}

// The provider is told the digest, so that it can refuse it. MD5 stands in for MD2; and with DSA, which only takes
// NIST's hashes and never looks at more than their length, SHA-1 stands in for RIPEMD-160.
bool declare_digest(EVP_PKEY_CTX* operation, const Scheme& scheme, const CryptoState& state) {
    const tables::DigestAlgorithm& function = entry_of(*scheme.algorithm.digest());
    const bool as_sha1 = &function == &tables::mda_ripemd160 && kind_of(scheme) == SignatureScheme::dsa;
    const EVP_MD* hash = state.digest(&function == &tables::mda_md2 ? tables::mda_md5
                                      : as_sha1                     ? tables::mda_sha1
                                                                    : function);
    return hash != nullptr && EVP_PKEY_CTX_set_signature_md(operation, hash) == 1;
}

bool set_up(EVP_PKEY_CTX* operation, const Scheme& scheme, const CryptoState& state) {
    const auto& pss = scheme.algorithm.pss_parameters();
    if ((pss || kind_of(scheme) == SignatureScheme::pkcs1) &&
        EVP_PKEY_CTX_set_rsa_padding(operation, pss ? RSA_PKCS1_PSS_PADDING : RSA_PKCS1_PADDING) != 1) {
        return false;
    }
    if (!declare_digest(operation, scheme, state)) return false;
    if (!pss) return true;
    const EVP_MD* mask_hash = state.digest(entry_of(pss->mask_hash));
    // A negative length would tell OpenSSL to accept any.
    const auto salt_length = static_cast<int>(std::min<std::uint32_t>(pss->salt_length, OPENSSL_RSA_MAX_MODULUS_BITS));
    return mask_hash != nullptr && EVP_PKEY_CTX_set_rsa_mgf1_md(operation, mask_hash) == 1 &&
           EVP_PKEY_CTX_set_rsa_pss_saltlen(operation, salt_length) == 1;
}

KeyContextPtr start(int (*initialise)(EVP_PKEY_CTX*), const Scheme& scheme, EVP_PKEY* key, const CryptoState& state) {
    KeyContextPtr operation(EVP_PKEY_CTX_new_from_pkey(state.library(), key, state.properties()));
    if (!operation || initialise(operation.get()) != 1 || !set_up(operation.get(), scheme, state)) return nullptr;
    // Now that the provider has agreed to the digest, the operation starts afresh without one.
    if (is_wrapped_here(scheme) && initialise(operation.get()) != 1) return nullptr;
    return operation;
}

DigestContextPtr start_pure(decltype(&EVP_DigestSignInit_ex) initialise, EVP_PKEY* key, const CryptoState& state) {
    DigestContextPtr operation(require(EVP_MD_CTX_new()));
    if (initialise(operation.get(), nullptr, nullptr, state.library(), state.properties(), key, nullptr) != 1)
        return nullptr;
    return operation;
}

std::optional<Operation> set_up_operation(const Scheme& scheme, EVP_PKEY* key, bool signs, const CryptoState& state) {
    Operation fresh{scheme};
    if (kind_of(scheme) == SignatureScheme::pure) {
        fresh.on_message = start_pure(signs ? EVP_DigestSignInit_ex : EVP_DigestVerifyInit_ex, key, state);
    } else {
        fresh.on_digest = start(signs ? EVP_PKEY_sign_init : EVP_PKEY_verify_init, scheme, key, state);
    }
    return fresh.on_message || fresh.on_digest ? std::optional(std::move(fresh)) : std::nullopt;
}

// One of the two operations is null.
std::optional<Bytes> run_signing(EVP_MD_CTX* on_message, EVP_PKEY_CTX* on_digest, const Scheme& scheme,
                                 const Message& message) {
    const bool is_pure = on_message != nullptr;
    const EVP_PKEY* key = EVP_PKEY_CTX_get0_pkey(is_pure ? EVP_MD_CTX_get_pkey_ctx(on_message) : on_digest);
    Bytes signature(static_cast<std::size_t>(std::max(EVP_PKEY_get_size(key), 1)));
    std::size_t size = signature.size();
    const Bytes input = representative(scheme, message);
    if (1 != (is_pure ? EVP_DigestSign(on_message, signature.data(), &size, message.whole.data(), message.whole.size())
                      : EVP_PKEY_sign(on_digest, signature.data(), &size, input.data(), input.size())))
        return std::nullopt;
    signature.resize(size);
    return signature;
}

// An operation that is set up, on loan from the key where it keeps one. A private key signs, and a public one verifies.
class BorrowedOperation {
public:
    BorrowedOperation() = default;
    BorrowedOperation(const BorrowedOperation&) = delete;
    BorrowedOperation& operator=(const BorrowedOperation&) = delete;
    ~BorrowedOperation() {
        if (home_ != nullptr && operation_) home_->put(std::move(operation_));
    }

    Failure take(const Scheme& scheme, const KeyNumbers& key, const CryptoState& state) {
        const PreparedKey* prepared = key.cache != nullptr ? key.cache->prepared_for(state) : nullptr;
        home_ = prepared != nullptr ? &prepared->operation() : nullptr;
        if (home_ != nullptr) operation_ = home_->take();
        if (operation_ && operation_->scheme == scheme) return std::nullopt;
        operation_.reset();

        Failure failure;
        const auto make = [&] {
            auto made = export_key(key, state);
            if (!made) failure = made.error();
            return made ? std::move(*made) : nullptr;
        };
        const KeyPtr passing = prepared == nullptr ? make() : nullptr;
        EVP_PKEY* evp = prepared != nullptr ? prepared->key.get(make) : passing.get();
        if (evp == nullptr) return failure;
        auto fresh = set_up_operation(scheme, evp, key.secrets.has_value(), state);
        if (!fresh) return no_implementation(scheme);
        operation_ = std::make_unique<Operation>(std::move(*fresh));
        return std::nullopt;
    }

    [[nodiscard]] EVP_PKEY_CTX* on_digest() const noexcept { return operation_->on_digest.get(); }

    // A digest context serves only once, so this gives a copy. If the provider can't copy it, this gives it away.
    DigestContextPtr on_message() {
        DigestContextPtr copy(require(EVP_MD_CTX_new()));
        if (home_ != nullptr && EVP_MD_CTX_copy_ex(copy.get(), operation_->on_message.get()) == 1) return copy;
        return std::move(std::exchange(operation_, nullptr)->on_message);
    }

private:
    const Slot<OperationPtr>* home_ = nullptr;
    OperationPtr operation_;
};

enum class Answer : std::uint8_t { holds, fails, fails_or_is_refused };

Result<Answer> answer_of(int outcome, const EVP_PKEY_CTX* operation, unsigned long error_before) {
    if (outcome == 1) return Answer::holds;
    // A wrong ECDSA signature leaves no error behind, or one with a reason of its own.
    const unsigned long error = ERR_peek_last_error();
    if (outcome < 0 || (error != error_before && ERR_GET_LIB(error) == ERR_LIB_EC && ERR_COMMON_ERROR(error) != 0))
        return unsupported(openssl_failed.reason);
    const OSSL_PROVIDER* provider = EVP_PKEY_CTX_get0_provider(operation);
    const bool refuses_nothing =
        provider != nullptr && std::string_view(OSSL_PROVIDER_get0_name(provider)) == "default";
    return refuses_nothing ? Answer::fails : Answer::fails_or_is_refused;
}

Result<Answer> ask(const Scheme& scheme, const KeyNumbers& key, const Message& message, ByteView signature,
                   const CryptoState& state) {
    const ErrorMark mark;
    BorrowedOperation borrowed;
    if (auto failure = borrowed.take(scheme, key, state)) return *failure;
    const unsigned long error_before = ERR_peek_last_error();
    if (kind_of(scheme) == SignatureScheme::pure) {
        const auto operation = borrowed.on_message();
        const int outcome = EVP_DigestVerify(operation.get(), signature.data(), signature.size(), message.whole.data(),
                                             message.whole.size());
        return answer_of(outcome, EVP_MD_CTX_get_pkey_ctx(operation.get()), error_before);
    }
    const Bytes input = representative(scheme, message);
    const int outcome =
        EVP_PKEY_verify(borrowed.on_digest(), signature.data(), signature.size(), input.data(), input.size());
    return answer_of(outcome, borrowed.on_digest(), error_before);
}

}  // namespace

Failure hash_once(const Scheme& scheme, const Message& message, const CryptoContext& context) {
    if (kind_of(scheme) == SignatureScheme::unknown)
        return unsupported("its module does not say how ", scheme.algorithm.name(), " is computed");
    if (kind_of(scheme) == SignatureScheme::pure || !message.digest.empty()) return std::nullopt;
    const auto function = scheme.algorithm.digest();
    if (!function) return no_implementation(scheme);
    auto hash = digest(entry_of(*function), message.whole, context);
    if (!hash) return hash.error();
    message.digest = std::move(*hash);
    return std::nullopt;
}

Result<bool> verify_signature(const Scheme& scheme, const KeyNumbers& key, const Message& message, ByteView signature,
                              const CryptoContext& context) {
    if (auto failure = check_openssl_bounds(key)) return *failure;
    if (auto failure = hash_once(scheme, message, context)) return *failure;
    if (is_normal(key.curve)) {
        codec::DerReader reader(signature);
        const auto pair = reader.read<wire::ECDSA_Sig_Value>(signature);
        return pair && verify_on_normal_curve(*key.curve.specified, key.octets, message.digest,
                                              codec::integer((*pair)->r), codec::integer((*pair)->s));
    }
    const auto answer = ask(scheme, key, message, signature, *StateOf(context));
    if (!answer && kind_of(scheme) == SignatureScheme::ecdsa) {  // OpenSSL reports infinity as a failure of its own
        codec::DerReader reader(signature);
        const auto pair = reader.read<wire::ECDSA_Sig_Value>(signature);
        if (pair && gives_infinity(key.curve, key.octets, message.digest, codec::integer((*pair)->r))) return false;
    }
    if (!answer) return answer.error();
    if (*answer != Answer::fails_or_is_refused) return *answer == Answer::holds;

    // A provider gives one answer for a forgery and for what it refuses to compute. The default provider tells which it
    // was. Its yes does not make the signature verified.
    const auto second = ask(scheme, key, message, signature, own_state());
    if (second && *second == Answer::holds)
        return unsupported("OpenSSL's provider refuses ", scheme.algorithm.name(),
                           " with this key or these parameters");
    return false;
}

std::optional<std::uint32_t> find_salt_length(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                                              ByteView signature, const CryptoContext& context) {
    auto pss = scheme.algorithm.pss_parameters();
    const auto found = pss ? read_salt_length(*pss, key, recover_encoded(key, signature), context) : std::nullopt;
    if (!found || *found == pss->salt_length) return std::nullopt;
    pss->salt_length = *found;
    const auto answer = ask({SignatureAlgorithm::pss(*pss)}, key, message, signature, own_state());
    return answer && *answer == Answer::holds ? found : std::nullopt;
}

bool is_hashed_twice(const Scheme& scheme, const KeyNumbers& key, const Message& message, ByteView signature,
                     const CryptoContext& context) {
    if (message.digest.empty()) return false;
    return verify_signature(scheme, key, {message.digest}, signature, context).value_or(false);
}

Result<Bytes> make_signature(const Scheme& scheme, const KeyNumbers& key, const Message& message,
                             const CryptoContext& context) {
    if (auto failure = check_openssl_bounds(key)) return *failure;
    if (auto failure = hash_once(scheme, message, context)) return *failure;
    const ErrorMark mark;
    const StateOf state(context);
    BorrowedOperation borrowed;
    if (auto failure = borrowed.take(scheme, key, *state)) return *failure;

    const auto operation = kind_of(scheme) == SignatureScheme::pure ? borrowed.on_message() : nullptr;
    auto signature = run_signing(operation.get(), operation ? nullptr : borrowed.on_digest(), scheme, message);
    if (!signature)
        return unsupported(no_implementation(scheme).message(), "; the key may be too short for the digest");
    return std::move(*signature);
}

Result<Bytes> make_signature(const Scheme& scheme, EVP_PKEY& key, const Message& message,
                             const CryptoContext& context) {
    if (auto failure = hash_once(scheme, message, context)) return *failure;
    const ErrorMark mark;
    const StateOf state(context);
    const unsigned long error_before = ERR_peek_last_error();
    const auto operation = set_up_operation(scheme, &key, true, *state);
    auto signature = operation ? run_signing(operation->on_message.get(), operation->on_digest.get(), scheme, message)
                               : std::nullopt;
    if (signature) return std::move(*signature);
    const unsigned long error = ERR_peek_last_error();
    const char* reason = error != error_before ? ERR_reason_error_string(error) : nullptr;
    return unsupported("OpenSSL can't sign ", scheme.algorithm.name(), " with this EVP_PKEY",
                       reason != nullptr ? concat(": ", printable(reason)) : "");
}

}  // namespace keycodec::crypto
