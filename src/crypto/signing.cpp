#include "crypto/signing.hpp"

#include <openssl/dsa.h>
#include <openssl/rsa.h>

#include "codec/writer.hpp"
#include "core/errors.hpp"
#include "crypto/digest.hpp"
#include "crypto/state.hpp"

namespace keycodec::crypto {
namespace {

using tables::SignatureScheme;

SignatureScheme kind_of(const Scheme& scheme) noexcept { return entry_of(scheme.algorithm).scheme; }

Error no_implementation(const Scheme& scheme) {
    return unsupported("OpenSSL can't compute ", scheme.algorithm.name(), " with this key here");
}

// OpenSSL fails on these as it does on a wrong signature, and the two must not be confused.
Failure check_openssl_bounds(const KeyNumbers& key) {
    if (key.modulus.bits() > OPENSSL_RSA_MAX_MODULUS_BITS || (key.modulus.bits() > 3072 && key.exponent.bits() > 64)) {
        return unsupported("OpenSSL refuses a modulus of ", key.modulus.bits(), " bits with an exponent of ",
                           key.exponent.bits());
    }
    const Group* group = key.group;
    if (group == nullptr) return std::nullopt;
    const std::size_t q_bits = group->q.bits();
    if ((q_bits == 160 || q_bits == 224 || q_bits == 256) && group->p.bits() <= OPENSSL_DSA_MAX_MODULUS_BITS)
        return std::nullopt;
    return unsupported("OpenSSL refuses DSA with a p of ", group->p.bits(), " bits and a q of ", q_bits);
}

// What goes into the key operation. For PKCS #1 v1.5 it is encoded here and compared whole, so that no parser
// sees what comes out of the padding, and so that MD2 and libkeynote need nothing from OpenSSL.
Result<Bytes> representative(const Scheme& scheme, ByteView message, const CryptoContext& context) {
    const auto function = scheme.algorithm.digest();
    if (!function) return no_implementation(scheme);
    auto hash = digest(entry_of(*function), message, context);
    if (!hash || kind_of(scheme) != SignatureScheme::pkcs1) return hash;
    const auto octets = codec::octet_string(*hash);
    if (scheme.bare_digest) return to_bytes(codec::encode(wire::asn_DEF_LibkeynoteDigest, &octets));
    codec::Writer writer;
    wire::DigestInfo info{};
    info.digestAlgorithm = writer.algorithm(entry_of(*function).id.octets, codec::encoded_null());
    info.digest = octets;
    return to_bytes(codec::encode(info));
}

bool set_padding(EVP_PKEY_CTX* operation, const Scheme& scheme, const CryptoState& state) {
    if (kind_of(scheme) == SignatureScheme::pkcs1)
        return EVP_PKEY_CTX_set_rsa_padding(operation, RSA_PKCS1_PADDING) == 1;
    const auto& pss = scheme.algorithm.pss_parameters();
    if (!pss) return true;
    const EVP_MD* hash = state.digest(entry_of(pss->hash));
    const EVP_MD* mask_hash = state.digest(entry_of(pss->mask_hash));
    // A negative length would tell OpenSSL to accept any.
    const auto salt_length = static_cast<int>(std::min<std::uint32_t>(pss->salt_length, OPENSSL_RSA_MAX_MODULUS_BITS));
    return hash != nullptr && mask_hash != nullptr &&
           EVP_PKEY_CTX_set_rsa_padding(operation, RSA_PKCS1_PSS_PADDING) == 1 &&
           EVP_PKEY_CTX_set_signature_md(operation, hash) == 1 &&
           EVP_PKEY_CTX_set_rsa_mgf1_md(operation, mask_hash) == 1 &&
           EVP_PKEY_CTX_set_rsa_pss_saltlen(operation, salt_length) == 1;
}

KeyContextPtr start(int (*initialise)(EVP_PKEY_CTX*), const Scheme& scheme, EVP_PKEY* key, const CryptoState& state) {
    KeyContextPtr operation(EVP_PKEY_CTX_new_from_pkey(state.library(), key, state.properties()));
    if (!operation || initialise(operation.get()) != 1 || !set_padding(operation.get(), scheme, state)) return nullptr;
    return operation;
}

DigestContextPtr start_pure(decltype(&EVP_DigestSignInit_ex) initialise, EVP_PKEY* key, const CryptoState& state) {
    DigestContextPtr operation(require(EVP_MD_CTX_new()));
    if (initialise(operation.get(), nullptr, nullptr, state.library(), state.properties(), key, nullptr) != 1)
        return nullptr;
    return operation;
}

}  // namespace

Result<bool> verify_signature(const Scheme& scheme, const KeyNumbers& key, ByteView message, ByteView signature,
                              const CryptoContext& context) {
    if (auto failure = check_openssl_bounds(key)) return *failure;
    const ErrorMark mark;
    const auto evp = export_key(key, context);
    if (!evp) return evp.error();
    if (kind_of(scheme) == SignatureScheme::pure) {
        const auto operation = start_pure(EVP_DigestVerifyInit_ex, evp->get(), state_of(context));
        if (!operation) return no_implementation(scheme);
        return EVP_DigestVerify(operation.get(), signature.data(), signature.size(), message.data(), message.size()) ==
               1;
    }
    const auto input = representative(scheme, message, context);
    if (!input) return input.error();
    const auto operation = start(EVP_PKEY_verify_init, scheme, evp->get(), state_of(context));
    if (!operation) return no_implementation(scheme);
    return EVP_PKEY_verify(operation.get(), signature.data(), signature.size(), input->data(), input->size()) == 1;
}

Result<Bytes> make_signature(const Scheme& scheme, const KeyNumbers& key, ByteView message,
                             const CryptoContext& context) {
    if (auto failure = check_openssl_bounds(key)) return *failure;
    const ErrorMark mark;
    const auto evp = export_key(key, context);
    if (!evp) return evp.error();

    Bytes signature(static_cast<std::size_t>(std::max(EVP_PKEY_get_size(evp->get()), 1)));
    std::size_t size = signature.size();
    bool made = false;
    if (kind_of(scheme) == SignatureScheme::pure) {
        const auto operation = start_pure(EVP_DigestSignInit_ex, evp->get(), state_of(context));
        made =
            operation && EVP_DigestSign(operation.get(), signature.data(), &size, message.data(), message.size()) == 1;
    } else {
        const auto input = representative(scheme, message, context);
        if (!input) return input.error();
        const auto operation = start(EVP_PKEY_sign_init, scheme, evp->get(), state_of(context));
        made = operation && EVP_PKEY_sign(operation.get(), signature.data(), &size, input->data(), input->size()) == 1;
    }
    if (!made) return unsupported(no_implementation(scheme).message(), "; the key may be too short for the digest");
    signature.resize(size);
    return signature;
}

}  // namespace keycodec::crypto
