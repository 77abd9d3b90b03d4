#include "keys/private/encryption.hpp"

#include "codec/read/ber.hpp"
#include "codec/schema/lookup.hpp"
#include "codec/tlv/tlv.hpp"
#include "codec/write/writer.hpp"
#include "crypto/password/ciphers.hpp"

namespace keycodec::keys {
namespace {

using codec::view;
using Function = crypto::Derivation::Function;

// One wrong password in 256 gives good padding, and with RC4 each does. Every form of key starts with an INTEGER, and a
// bag with an OID.
bool looks_decrypted(ByteView plaintext) noexcept {
    const codec::Outline whole(plaintext);
    const codec::Outline first = whole.inside();
    return whole.tag() == codec::tag::sequence && whole.size() == plaintext.size() &&
           (first.tag() == codec::tag::integer || first.inside().tag() == codec::tag::oid || whole.contents().empty());
}

// `scheme` is the identifier that describes the encryption.
Result<Bytes> encrypt_as(const wire::AlgorithmIdentifier& scheme, const crypto::Encryption& encryption, ByteView der,
                         const Secret& password, const CryptoContext& crypto) {
    const auto ciphertext = crypto::encrypt(encryption, password.reveal(), der, crypto);
    if (!ciphertext) return ciphertext.error();
    wire::EncryptedPrivateKeyInfo info{};
    info.encryptionAlgorithm = scheme;
    info.encryptedData = codec::octet_string(ciphertext->view());
    return to_bytes(codec::encode(info));
}

}  // namespace

Result<Decrypted> decrypt_sequence(crypto::Encryption encryption, ByteView ciphertext, const ReadOptions& options,
                                   Budget& budget) {
    const Function function = encryption.derivation.function;
    const std::size_t block = encryption.cipher->block_size;
    if (function != Function::pkcs12 && function != Function::pbkdf1 && encryption.iv.size() != block)
        return malformed("the IV has ", encryption.iv.size(), " octets, and ", encryption.cipher->name, " takes ",
                         block);
    if (ciphertext.empty() || ciphertext.size() % block != 0)
        return Error(ErrorCode::truncated, "the encrypted key is not a whole number of cipher blocks");
    encryption.derivation.count_blocks(encryption.cipher->key_size, block > 1 ? block : 0);
    auto plaintext =
        try_password(encryption.derivation, options, budget, [&](const auto& derivation, ByteView password) {
            auto tried =
                crypto::decrypt({derivation, encryption.cipher, encryption.iv}, password, ciphertext, options.crypto);
            return tried && !looks_decrypted(tried->view()) ? crypto::wrong_password() : std::move(tried);
        });
    if (!plaintext) return plaintext.error();
    return Decrypted{std::move(*plaintext), encryption.cipher};
}

Result<Decrypted> decrypt_key_info(ByteView bytes, const ReadOptions& options, Budget& budget) {
    Buffer rewritten;
    const auto der = codec::as_der(wire::asn_DEF_EncryptedPrivateKeyInfo, bytes, options.limits, rewritten);
    if (!der) return der.error();
    codec::DerReader reader(*der, options.limits);
    const auto fields = reader.read<wire::EncryptedPrivateKeyInfo>(*der);
    if (!fields) return fields.error();
    const auto encryption = read_scheme(reader, (*fields)->encryptionAlgorithm);
    if (!encryption) return encryption.error();
    return decrypt_sequence(*encryption, view((*fields)->encryptedData), options, budget);
}

Result<Decrypted> decrypt_pem_body(std::string_view cipher, ByteView iv, ByteView body, const ReadOptions& options,
                                   Budget& budget) {
    const tables::Cipher* known = find_by_name(tables::all_ciphers, cipher);
    if (known == nullptr || known->block_size == 1) return unknown_encryption("the cipher", quoted(cipher));
    return decrypt_sequence({{Function::pem}, known, iv}, body, options, budget);
}

Result<Bytes> encrypt_key_info_for_old_readers(ByteView der, const Secret& password, const CryptoContext& crypto) {
    const tables::PbeScheme& scheme = tables::pbe_3des;
    const auto salt = crypto::random_bytes(legacy_salt_written, crypto);
    if (!salt) return salt.error();
    codec::Writer writer;
    wire::PKCS12PbeParams parameters{};
    parameters.salt = codec::octet_string(*salt);
    parameters.iterations = writer.number(legacy_iterations_written);
    return encrypt_as(writer.algorithm(scheme.id.contents(), writer.keep(codec::encode(parameters))),
                      {{Function::pkcs12, *salt, legacy_iterations_written, scheme.hash}, scheme.cipher}, der, password,
                      crypto);
}

Result<Bytes> encrypt_key_info(ByteView der, const Secret& password, const CryptoContext& crypto) {
    const tables::Cipher& cipher = tables::cipher_aes256;
    const tables::Prf& prf = tables::prf_sha256;
    const auto random = crypto::random_bytes(salt_written + cipher.block_size, crypto);
    if (!random) return random.error();
    const ByteView salt = ByteView(*random).first(salt_written);
    const ByteView iv = ByteView(*random).last(cipher.block_size);
    codec::Writer writer;
    wire::PBKDF2_params derivation{};
    derivation.salt = codec::octet_string(salt);
    derivation.iterationCount = writer.number(iterations_written);
    derivation.prf = writer.present(writer.algorithm(prf.id.contents(), codec::encoded_null()));
    wire::PBES2_params scheme{};
    scheme.keyDerivationFunc = writer.algorithm(oid::id_pbkdf2.contents(), writer.keep(codec::encode(derivation)));
    scheme.encryptionScheme = writer.algorithm(cipher.id.contents(), writer.keep(codec::encode_octet_string(iv)));
    return encrypt_as(writer.algorithm(oid::id_pbes2.contents(), writer.keep(codec::encode(scheme))),
                      {{Function::pbkdf2, salt, iterations_written, prf.hash}, &cipher, iv}, der, password, crypto);
}

}  // namespace keycodec::keys
