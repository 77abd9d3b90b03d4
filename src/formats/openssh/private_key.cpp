// The private keys of OpenSSH's PROTOCOL.key.
#include "formats/openssh/blob.hpp"
#include "formats/readers.hpp"
#include "keys/private/data.hpp"
#include "keys/private/encryption.hpp"
#include "text/pem/writer.hpp"

namespace keycodec {
namespace openssh {
namespace {

struct SshCipher {
    std::string_view name;
    const char* openssl_name;
    std::size_t key_size;
    std::size_t iv_size;
    std::size_t block_size;
    std::size_t tag_size = 0;
};

constexpr std::array<SshCipher, 11> ssh_ciphers{{
    {"none", nullptr, 0, 0, 8},
    {"aes256-ctr", "AES-256-CTR", 32, 16, 16},
    {"aes192-ctr", "AES-192-CTR", 24, 16, 16},
    {"aes128-ctr", "AES-128-CTR", 16, 16, 16},
    {"aes256-cbc", "AES-256-CBC", 32, 16, 16},
    {"aes192-cbc", "AES-192-CBC", 24, 16, 16},
    {"aes128-cbc", "AES-128-CBC", 16, 16, 16},
    {"3des-cbc", "DES-EDE3-CBC", 24, 8, 8},
    {"aes256-gcm@openssh.com", "AES-256-GCM", 32, 12, 16, 16},
    {"aes128-gcm@openssh.com", "AES-128-GCM", 16, 12, 16, 16},
    {"chacha20-poly1305@openssh.com", "ChaCha20", 64, 0, 8, 16},
}};

struct Protection {
    const SshCipher& cipher;
    ByteView salt{};
    std::uint32_t rounds = 0;
    ByteView tag{};
};

// In counter mode this encrypts too. ChaCha20 takes the first of two keys, and zeros for its counter and nonce.
Result<Buffer> apply(const Protection& protection, ByteView password, ByteView input, const CryptoContext& crypto) {
    static constexpr std::array<std::uint8_t, 16> zeros{};
    const SshCipher& cipher = protection.cipher;
    const auto derived =
        crypto::bcrypt_pbkdf(password, protection.salt, protection.rounds, cipher.key_size + cipher.iv_size, crypto);
    if (!derived) return derived.error();
    const ByteView key = derived->view().first(std::min<std::size_t>(cipher.key_size, 32));
    const ByteView iv = cipher.iv_size != 0 ? derived->view().last(cipher.iv_size) : zeros;
    return crypto::decrypt({cipher.openssl_name, key, iv, protection.tag}, input, crypto);
}

bool has_equal_checks(ByteView section) noexcept { return equal(section.first(4), section.subspan(4, 4)); }

Result<Buffer> open_section(const Protection& protection, ByteView section, formats::ReadContext& context) {
    crypto::Derivation cost{.function = crypto::Derivation::Function::bcrypt, .iterations = protection.rounds};
    cost.count_blocks(protection.cipher.key_size, protection.cipher.iv_size);
    return keys::try_password(cost, context.options, context.budget, [&](const auto& /*cost*/, ByteView password) {
        auto plain = apply(protection, password, section, context.options.crypto);
        return plain && !has_equal_checks(plain->view()) ? crypto::wrong_password() : std::move(plain);
    });
}

// What follows the public fields. Those are attached, and so held against the secret like any attached key.
void read_secrets(WireReader& reader, const keys::PublicKeyData& key, keys::KeyParts& parts) {
    parts.algorithm = key.algorithm;
    parts.parameters = key.encoded_parameters;
    if (key.family() == keys::KeyFamily::rsa) {
        parts.modulus = key.modulus.magnitude();
        parts.exponent = key.exponent.magnitude();
        parts.secret = reader.number("d", true);
        const ByteView coefficient = reader.number("iqmp", true);
        parts.factors = {{reader.number("p", true), {}, {}}, {reader.number("q", true), {}, coefficient}};
        parts.provenance.form_omits_crt = true;
        return;
    }
    parts.public_key = key.bits.octets;
    if (key.family() != keys::KeyFamily::edwards) {
        parts.secret = reader.number("secret", true);
        return;
    }
    parts.secret = reader.string("secret");
    if (parts.secret.size() != 2 * parts.public_key.size() ||
        !equal(parts.secret.last(parts.public_key.size()), parts.public_key))
        return reader.fail("secret", "is not a seed followed by the public key");
    parts.secret = parts.secret.first(parts.public_key.size());
}

Result<PrivateKey> read_section(ByteView section, const PublicKey& outer, bool encrypted, SshEntry& entry,
                                formats::ReadContext& context) {
    WireReader reader(section.subspan(8));
    if (!has_equal_checks(section)) reader.fail("two check numbers", "differ");
    if (reader.text("type") != entry.type) reader.fail("type", "is not that of its public key");
    const auto inner = read_fields(reader, *find_ssh_type(entry.type), context.options.limits, true);
    if (!inner) return inner.error();
    if (!equal(inner->der(), outer.der()))
        return malformed("the public key in the file's header is not the one beside the private key");
    keys::KeyParts parts{.provenance = {.encrypted = encrypted}};
    read_secrets(reader, keys::data_of(*inner), parts);
    entry.comment = reader.text("comment");
    std::uint8_t expected = 0;
    if (!std::ranges::all_of(reader.rest(), [&](std::uint8_t octet) { return octet == ++expected; }))
        reader.fail("padding", "is not 1, 2, 3 and so on");
    return reader.failure() ? *reader.failure() : keys::assemble_private_key(parts, context.options, context.budget);
}

Buffer write_section(const keys::PrivateKeyData& key, ByteView blob, ByteView check, std::string_view comment,
                     std::size_t block_size) {
    Buffer section(check);
    section.append(check);
    if (key.family() == keys::KeyFamily::rsa) {
        put_string(section, WireReader(blob).string("type"));
        for (const IntegerView& number : {key.modulus, key.exponent, key.private_exponent, key.factors[1].coefficient,
                                          key.factors[0].prime, key.factors[1].prime})
            put_number(section, number.magnitude());
    } else if (key.family() == keys::KeyFamily::edwards) {
        section.append(blob);
        put_word(section, 2 * key.secret.size());
        section.append(key.secret);
        section.append(blob.last(key.secret.size()));
    } else {
        section.append(blob);
        put_number(section, key.secret);
    }
    put_string(section, printable(comment));
    for (std::uint8_t padding = 1; section.size() % block_size != 0; ++padding) section.push_back(padding);
    return section;
}

}  // namespace

Result<Object> read_private_key(text::Piece& piece, formats::ReadContext& context) {
    if (auto failure = check_object_size(piece.bytes.size(), context.options.limits)) return *failure;
    WireReader reader(piece.bytes.view());
    if (text_of(reader.octets(private_magic.size(), "start")) != private_magic)
        reader.fail("start", "is not openssh-key-v1");
    const std::string_view cipher_name = reader.text("cipher");
    const auto* const cipher = std::ranges::find(ssh_ciphers, cipher_name, &SshCipher::name);
    if (cipher == ssh_ciphers.end())
        return reader.failure().value_or(
            unsupported("the OpenSSH key is encrypted with ", quoted(cipher_name), ", which is not supported"));
    const bool encrypted = cipher->key_size != 0;
    if (reader.text("key derivation") != (encrypted ? "bcrypt" : "none"))
        reader.fail("key derivation", "does not go with its cipher");
    WireReader options(reader.string("key derivation"));
    Protection protection{*cipher};
    if (encrypted) {
        protection.salt = options.string("salt");
        protection.rounds = options.word("rounds");
        if (protection.salt.empty() || protection.rounds == 0)
            reader.fail("key derivation", "lacks its salt or its rounds");
    }
    if (!options.rest().empty()) reader.fail("key derivation", "has more options than it takes");
    if (reader.word("count") != 1)
        reader.fail("count", "is not 1, which is all that OpenSSH writes", ErrorCode::unsupported);
    const ByteView blob = reader.string("public key");
    const ByteView section = reader.string("private part");
    if (section.empty() || section.size() % cipher->block_size != 0)
        reader.fail("private part", "is not a whole number of blocks");
    protection.tag = reader.octets(cipher->tag_size, "tag");
    reader.expect_end();

    SshEntry entry;
    const auto outer = reader.failure() ? *reader.failure() : read_blob(blob, context.options, entry);
    if (!outer) return outer.error();
    if (entry.type.starts_with("sk-") || contains(entry.type, "-cert-"))
        return unsupported(
            "this ", entry.type,
            " file is of a security key or a certificate, whose private key is not read here; give its .pub file");
    const auto plain = encrypted ? open_section(protection, section, context) : Buffer(section);
    if (!plain) return plain.error();
    auto key = formats::make_object(read_section(plain->view(), *outer, encrypted, entry, context));
    return formats::with_container(std::move(key), {.ssh = std::move(entry)});
}

}  // namespace openssh

Result<Secret> to_openssh_private(const PrivateKey& key, std::string_view comment,
                                  const std::optional<Secret>& password) {
    using openssh::put_string;
    constexpr std::uint32_t rounds = 24;
    const keys::PrivateKeyData& data = keys::data_of(key);
    const auto public_key = key.public_key();
    const auto blob = public_key ? openssh::write_blob(*public_key) : public_key.error();
    if (!blob) return blob.error();
    if (auto failure = keys::check_writable(data)) return *failure;
    if (data.factors.size() > 2) return unsupported("OpenSSH has no RSA keys with more than two primes");
    if (password && password->reveal().empty())
        return Error(ErrorCode::password_required, "the password to encrypt with is empty");
    const auto random = crypto::random_bytes(16 + 4, data.crypto);
    if (!random) return random.error();

    const openssh::Protection protection{openssh::ssh_ciphers[password ? 1 : 0], ByteView(*random).first(16), rounds};
    Result<Buffer> section =
        openssh::write_section(data, blob->view(), ByteView(*random).last(4), comment, protection.cipher.block_size);
    Buffer options;
    if (password) {
        put_string(options, protection.salt);
        openssh::put_word(options, rounds);
        section = openssh::apply(protection, password->reveal(), section->view(), data.crypto);
    }
    if (!section) return section.error();
    Buffer file(bytes_of(openssh::private_magic));
    put_string(file, protection.cipher.name);
    put_string(file, password ? "bcrypt" : "none");
    put_string(file, options.view());
    openssh::put_word(file, 1);
    put_string(file, blob->view());
    put_string(file, section->view());
    return text::to_secret_pem(openssh::private_label, file.view());
}

}  // namespace keycodec
