#include "codec/schema/lookup.hpp"
#include "keys/private/encryption.hpp"

namespace keycodec::keys {
namespace {

using codec::DerReader;
using codec::integer;
using codec::view;
using crypto::Derivation;
using crypto::Encryption;
using Function = Derivation::Function;

constexpr Path scheme_path("encryptionAlgorithm.parameters");
constexpr Path derivation_path(scheme_path, "keyDerivationFunc.parameters");

Failure take_key_size(const wire::INTEGER_t* length, std::size_t& key_size) {
    if (length == nullptr) return std::nullopt;
    const std::uint64_t stated = integer(length).value().value_or(UINT64_MAX);
    if (key_size != 0 && stated != key_size)
        return malformed("the derived key's length is not the ", key_size, " octets that the cipher takes");
    key_size = std::min<std::uint64_t>(stated, SIZE_MAX);
    return std::nullopt;
}

Result<Derivation> read_pbkdf2(DerReader& reader, ByteView parameters, std::size_t& key_size) {
    const auto read = reader.read<wire::PBKDF2_params>(parameters, derivation_path);
    if (!read) return read.error();
    const wire::PBKDF2_params& fields = **read;
    if (auto failure = take_key_size(fields.keyLength, key_size)) return *failure;
    const auto iterations = read_count(fields.iterationCount, "iteration count");
    if (!iterations) return iterations.error();
    const auto* prf =
        fields.prf != nullptr ? find_by_oid(tables::all_prfs, view(fields.prf->algorithm)) : &tables::prf_sha1;
    if (prf == nullptr) return unknown_encryption("the pseudorandom function", to_dotted(view(fields.prf->algorithm)));
    return Derivation{Function::pbkdf2, view(fields.salt), *iterations, prf->hash};
}

Result<Derivation> read_scrypt(DerReader& reader, ByteView parameters, std::size_t& key_size) {
    const auto read = reader.read<wire::Scrypt_params>(parameters, derivation_path);
    if (!read) return read.error();
    const wire::Scrypt_params& fields = **read;
    if (auto failure = take_key_size(fields.keyLength, key_size)) return *failure;
    const auto cost = read_count(fields.costParameter, "cost");
    const auto block_size = read_count(fields.blockSize, "block size");
    const auto parallelism = read_count(fields.parallelizationParameter, "parallelism");
    for (const auto* count : {&cost, &block_size, &parallelism}) {
        if (!*count) return count->error();
    }
    return Derivation{Function::scrypt, view(fields.salt), *cost, nullptr, *block_size, *parallelism};
}

// All but the derivation.
Result<Encryption> read_cipher(DerReader& reader, const wire::AlgorithmIdentifier& identifier) {
    const Path path(scheme_path, "encryptionScheme.parameters");
    if (oid::rc2cbc == view(identifier.algorithm)) {
        const auto fields = reader.read<wire::RC2_CBC_Parameter>(view(identifier.parameters), path);
        if (!fields) return fields.error();
        for (const tables::Cipher* cipher : tables::all_ciphers) {
            if (cipher->rc2version != 0 && integer((*fields)->rc2ParameterVersion).value() == cipher->rc2version)
                return Encryption{{}, cipher, view((*fields)->iv)};
        }
        return unknown_encryption("RC2", "of an unusual strength");
    }
    const auto* cipher = find_by_oid(tables::all_ciphers, view(identifier.algorithm));
    if (cipher == nullptr) return unknown_encryption("the cipher", to_dotted(view(identifier.algorithm)));
    const auto iv = reader.read_octet_string(view(identifier.parameters), path);
    if (!iv) return iv.error();
    return Encryption{{}, cipher, *iv};
}

Result<Encryption> read_pbes2(DerReader& reader, ByteView parameters) {
    const auto fields = reader.read<wire::PBES2_params>(parameters, scheme_path);
    if (!fields) return fields.error();
    auto encryption = read_cipher(reader, (*fields)->encryptionScheme);
    if (!encryption) return encryption;
    std::size_t key_size = encryption->cipher->key_size;
    const auto derivation = read_derivation(reader, (*fields)->keyDerivationFunc, key_size);
    if (!derivation) return derivation.error();
    encryption->derivation = *derivation;
    return encryption;
}

}  // namespace

Error unknown_encryption(std::string_view what, std::string_view which) {
    return unsupported("this is encrypted with ", what, " ", which,
                       ", which is not supported; re-encrypt a key with `openssl pkcs8 -topk8 -v2 aes-256-cbc "
                       "-provider default -provider legacy -in FILE`");
}

Result<std::uint64_t> read_count(const wire::INTEGER_t& field, std::string_view name) {
    if (!integer(field).positive()) return malformed("the ", name, " of the key derivation is not positive");
    return integer(field).value().value_or(UINT64_MAX);
}

Result<Derivation> read_derivation(DerReader& reader, const wire::AlgorithmIdentifier& function,
                                   std::size_t& key_size) {
    const ByteView oid = view(function.algorithm);
    if (oid::id_pbkdf2 == oid) return read_pbkdf2(reader, view(function.parameters), key_size);
    if (oid::id_scrypt == oid) return read_scrypt(reader, view(function.parameters), key_size);
    return unknown_encryption("the key derivation", to_dotted(oid));
}

Result<Encryption> read_scheme(DerReader& reader, const wire::AlgorithmIdentifier& scheme) {
    const ByteView oid = view(scheme.algorithm);
    if (oid::id_pbes2 == oid) return read_pbes2(reader, view(scheme.parameters));
    const auto* known = find_by_oid(tables::all_pbe_schemes, oid);
    if (known == nullptr) return unknown_encryption("the scheme", to_dotted(oid));
    const auto fields = reader.read<wire::PKCS12PbeParams>(view(scheme.parameters), scheme_path);
    if (!fields) return fields.error();
    const auto iterations = read_count((*fields)->iterations, "iteration count");
    if (!iterations) return iterations.error();
    return Encryption{
        {known->pkcs12 ? Function::pkcs12 : Function::pbkdf1, view((*fields)->salt), *iterations, known->hash},
        known->cipher};
}

}  // namespace keycodec::keys
