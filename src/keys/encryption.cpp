#include "keys/encryption.hpp"

#include "codec/ber.hpp"
#include "codec/tlv.hpp"
#include "codec/writer.hpp"
#include "crypto/ciphers.hpp"
#include "keys/identifier.hpp"
#include "keys/password.hpp"

namespace keycodec::keys {
namespace {

using codec::DerReader;
using codec::integer;
using codec::view;
using crypto::Derivation;
using crypto::Encryption;
using Function = Derivation::Function;

// OWASP's figure for PBKDF2-HMAC-SHA-256. OpenSSL's default limit on scrypt's memory is too low for its figure.
constexpr std::uint64_t iterations_written = 600'000;
constexpr std::size_t salt_written = 16;

Error unknown(std::string_view what, std::string_view which) {
    return unsupported("the key is encrypted with ", what, " ", which,
                       ", which is not supported; re-encrypt it with `openssl pkcs8 -topk8 -v2 aes-256-cbc -in FILE`");
}

// A count too large for 64 bits is past any limit.
Result<std::uint64_t> read_count(const wire::INTEGER_t& field, std::string_view name) {
    if (!integer(field).positive()) return malformed("the ", name, " of the key derivation is not positive");
    return integer(field).value().value_or(UINT64_MAX);
}

class SchemeReader {
public:
    explicit SchemeReader(DerReader& reader) noexcept : reader_(reader) {}

    Result<Encryption> read(const wire::AlgorithmIdentifier& scheme) {
        const ByteView oid = view(scheme.algorithm);
        if (oid::id_pbes2 == oid) return read_pbes2(view(scheme.parameters));
        if (oid::pbe_with_shaand3_key_triple_des_cbc != oid) return unknown("the scheme", to_dotted(oid));
        const auto fields = reader_.read<wire::PKCS12PbeParams>(view(scheme.parameters), path_);
        if (!fields) return fields.error();
        const auto iterations = read_count((*fields)->iterations, "iteration count");
        if (!iterations) return iterations.error();
        return Encryption{{Function::pkcs12, view((*fields)->salt), *iterations}, &tables::cipher_3des};
    }

private:
    Result<Encryption> read_pbes2(ByteView parameters) {
        const auto fields = reader_.read<wire::PBES2_params>(parameters, path_);
        if (!fields) return fields.error();
        const wire::AlgorithmIdentifier& cipher_id = (*fields)->encryptionScheme;
        cipher_ = find_by_oid(tables::all_ciphers, view(cipher_id.algorithm));
        if (cipher_ == nullptr) return unknown("the cipher", to_dotted(view(cipher_id.algorithm)));
        const auto iv =
            reader_.read_octet_string(view(cipher_id.parameters), Path(path_, "encryptionScheme.parameters"));
        if (!iv) return iv.error();

        const wire::AlgorithmIdentifier& function = (*fields)->keyDerivationFunc;
        const ByteView oid = view(function.algorithm);
        if (oid::id_pbkdf2 != oid && oid::id_scrypt != oid) return unknown("the key derivation", to_dotted(oid));
        const Path path(path_, "keyDerivationFunc.parameters");
        const auto derivation = oid::id_pbkdf2 == oid ? read_pbkdf2(view(function.parameters), path)
                                                      : read_scrypt(view(function.parameters), path);
        if (!derivation) return derivation.error();
        return Encryption{*derivation, cipher_, *iv};
    }

    Result<Derivation> read_pbkdf2(ByteView parameters, const Path& path) {
        const auto read = reader_.read<wire::PBKDF2_params>(parameters, path);
        if (!read) return read.error();
        const wire::PBKDF2_params& fields = **read;
        if (auto failure = check_key_length(fields.keyLength)) return *failure;
        const auto iterations = read_count(fields.iterationCount, "iteration count");
        if (!iterations) return iterations.error();
        const auto* prf =
            fields.prf != nullptr ? find_by_oid(tables::all_prfs, view(fields.prf->algorithm)) : &tables::prf_sha1;
        if (prf == nullptr) return unknown("the pseudorandom function", to_dotted(view(fields.prf->algorithm)));
        return Derivation{Function::pbkdf2, view(fields.salt), *iterations, prf->hash};
    }

    Result<Derivation> read_scrypt(ByteView parameters, const Path& path) {
        const auto read = reader_.read<wire::Scrypt_params>(parameters, path);
        if (!read) return read.error();
        const wire::Scrypt_params& fields = **read;
        if (auto failure = check_key_length(fields.keyLength)) return *failure;
        const auto cost = read_count(fields.costParameter, "cost");
        const auto block_size = read_count(fields.blockSize, "block size");
        const auto parallelism = read_count(fields.parallelizationParameter, "parallelism");
        for (const auto* count : {&cost, &block_size, &parallelism}) {
            if (!*count) return count->error();
        }
        return Derivation{Function::scrypt, view(fields.salt), *cost, nullptr, *block_size, *parallelism};
    }

    Failure check_key_length(const wire::INTEGER_t* length) const {
        if (length == nullptr || integer(length).value() == cipher_->key_size) return std::nullopt;
        return malformed("the derived key's length is not the ", cipher_->key_size, " octets that ", cipher_->name,
                         " takes");
    }

    DerReader& reader_;
    Path path_{"encryptionAlgorithm.parameters"};
    const tables::Cipher* cipher_ = nullptr;
};

// One wrong password in 256 gives good padding. Every form of key is one SEQUENCE that starts with an INTEGER.
bool looks_like_key(ByteView plaintext) noexcept {
    const codec::Outline key(plaintext);
    return key.tag() == codec::tag::sequence && key.inside().tag() == codec::tag::integer &&
           key.size() == plaintext.size();
}

bool is_as_written(const Encryption& encryption) noexcept {
    const Derivation& derivation = encryption.derivation;
    return derivation.function == Function::pbkdf2 && derivation.iterations == iterations_written &&
           derivation.hash == &tables::mda_sha256 && encryption.cipher == &tables::cipher_aes256;
}

Result<Buffer> open(const Encryption& encryption, ByteView ciphertext, const ReadOptions& options, Budget& budget) {
    const std::size_t block = encryption.cipher->block_size;
    if (encryption.derivation.function != Function::pkcs12 && encryption.iv.size() != block) {
        return malformed("the IV has ", encryption.iv.size(), " octets, and ", encryption.cipher->name, " takes ",
                         block);
    }
    if (ciphertext.empty() || ciphertext.size() % block != 0) {
        return Error(ErrorCode::truncated, "the encrypted key is not a whole number of cipher blocks");
    }
    const std::uint64_t spent_before = budget.kdf_iterations;
    if (auto failure = admit_derivation(encryption.derivation, options.limits, budget)) return *failure;
    const auto spellings = ask_for_password(options, "the key is encrypted");
    if (!spellings) return spellings.error();

    for (const ByteView password : spellings->all()) {
        auto plaintext = crypto::decrypt(encryption, password, ciphertext, options.crypto);
        if (!plaintext && plaintext.error().code() != ErrorCode::wrong_password) return plaintext;
        if (!plaintext || !looks_like_key(plaintext->view())) continue;
        // A file of any number of keys that were encrypted here must open again.
        if (is_as_written(encryption)) budget.kdf_iterations = spent_before;
        return plaintext;
    }
    return crypto::wrong_password();
}

}  // namespace

Result<Buffer> decrypt_key_info(ByteView bytes, const ReadOptions& options, Budget& budget) {
    const auto converted = codec::der_if_ber(wire::asn_DEF_EncryptedPrivateKeyInfo, bytes, options.limits);
    if (!converted) return converted.error();
    const std::optional<Buffer>& from_ber = *converted;
    const ByteView der = from_ber ? from_ber->view() : bytes;
    DerReader reader(der, options.limits);
    const auto fields = reader.read<wire::EncryptedPrivateKeyInfo>(der);
    if (!fields) return fields.error();
    const auto encryption = SchemeReader(reader).read((*fields)->encryptionAlgorithm);
    if (!encryption) return encryption.error();
    return open(*encryption, view((*fields)->encryptedData), options, budget);
}

Result<Buffer> decrypt_pem_body(std::string_view cipher, ByteView iv, ByteView body, const ReadOptions& options,
                                Budget& budget) {
    const tables::Cipher* known = find_by_name(tables::all_ciphers, cipher);
    if (known == nullptr) return unknown("the cipher", quoted(cipher));
    return open({{Function::pem}, known, iv}, body, options, budget);
}

Result<Bytes> encrypt_key_info(ByteView der, const Secret& password, const CryptoContext& crypto) {
    const tables::Cipher& cipher = tables::cipher_aes256;
    const tables::Prf& prf = tables::prf_sha256;
    const auto random = crypto::random_bytes(salt_written + cipher.block_size, crypto);
    if (!random) return random.error();
    const ByteView salt = ByteView(*random).first(salt_written);
    const ByteView iv = ByteView(*random).last(cipher.block_size);
    const auto ciphertext = crypto::encrypt({{Function::pbkdf2, salt, iterations_written, prf.hash}, &cipher, iv},
                                            password.reveal(), der, crypto);
    if (!ciphertext) return ciphertext.error();

    codec::Writer writer;
    wire::PBKDF2_params derivation{};
    derivation.salt = codec::octet_string(salt);
    derivation.iterationCount = writer.number(iterations_written);
    derivation.prf = writer.present(writer.algorithm(prf.id.octets, codec::encoded_null()));
    wire::PBES2_params scheme{};
    scheme.keyDerivationFunc = writer.algorithm(oid::id_pbkdf2.octets, writer.keep(codec::encode(derivation)));
    scheme.encryptionScheme = writer.algorithm(cipher.id.octets, writer.keep(codec::encode_octet_string(iv)));
    wire::EncryptedPrivateKeyInfo info{};
    info.encryptionAlgorithm = writer.algorithm(oid::id_pbes2.octets, writer.keep(codec::encode(scheme)));
    info.encryptedData = codec::octet_string(ciphertext->view());
    return to_bytes(codec::encode(info));
}

}  // namespace keycodec::keys
