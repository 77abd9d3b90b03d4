#include <keycodec/pkcs12.hpp>

#include "codec/writer.hpp"
#include "keys/encryption.hpp"
#include "keys/private_key_data.hpp"

namespace keycodec {
namespace {

class PfxWriter {
public:
    PfxWriter(const Secret& password, const CryptoContext& crypto) noexcept : password_(password), crypto_(crypto) {}

    // Importers pair a key with its certificate by their localKeyId.
    wire::SafeBag* bag(const Oid& type, ByteView value, ByteView key_id) {
        wire::SafeBag bag{};
        bag.bagId = codec::object_id(type);
        bag.bagValue = codec::borrow<wire::ANY_t>(value);
        if (key_id.empty()) return writer_.present(bag);
        wire::Attribute attribute{};
        attribute.type = codec::object_id(oid::local_key_id);
        attribute.values = *writer_.list<wire::Attribute_values>(std::vector{writer_.optional_any(as_octets(key_id))});
        bag.bagAttributes = writer_.list<wire::Attributes>(std::vector{writer_.present(attribute)});
        return writer_.present(bag);
    }

    wire::SafeBag* certificate_bag(const Certificate& certificate, ByteView key_id) {
        wire::CertBag fields{};
        fields.certId = codec::object_id(oid::x509certificate);
        fields.certValue = codec::borrow<wire::ANY_t>(as_octets(certificate.der()));
        return bag(oid::cert_bag, writer_.keep(codec::encode(fields)), key_id);
    }

    void add_plain(const std::vector<wire::SafeBag*>& bags) {
        safes_.push_back(content(oid::data, as_octets(encoded(bags).view())));
    }

    // An EncryptedPrivateKeyInfo has just the two fields that are needed.
    Failure add_encrypted(const std::vector<wire::SafeBag*>& bags) {
        const auto sealed = keys::encrypt_key_info(encoded(bags).view(), password_, crypto_);
        if (!sealed) return sealed.error();
        codec::DerReader reader(*sealed);
        const wire::EncryptedPrivateKeyInfo& parts = **reader.read<wire::EncryptedPrivateKeyInfo>(*sealed);
        wire::EncryptedData fields{};
        fields.version = writer_.number(0);
        fields.encryptedContentInfo.contentType = codec::object_id(oid::data);
        fields.encryptedContentInfo.contentEncryptionAlgorithm = parts.encryptionAlgorithm;
        fields.encryptedContentInfo.encryptedContent = writer_.present(parts.encryptedData);
        safes_.push_back(content(oid::encrypted_data, writer_.keep(codec::encode(fields))));
        return std::nullopt;
    }

    Result<Bytes> finish() {
        const tables::DigestAlgorithm& hash = tables::mda_sha256;
        const Buffer safes = codec::encode(*writer_.list<wire::AuthenticatedSafe>(safes_));
        const auto salt = crypto::random_bytes(keys::salt_written, crypto_);
        if (!salt) return salt.error();
        const auto tag =
            crypto::password_hmac({crypto::Derivation::Function::pkcs12, *salt, keys::iterations_written, &hash},
                                  hash.size, hash, password_.reveal(), safes.view(), crypto_);
        if (!tag) return tag.error();
        wire::MacData mac{};
        mac.mac.digestAlgorithm = writer_.algorithm(hash.id.octets, codec::encoded_null());
        mac.mac.digest = codec::octet_string(*tag);
        mac.macSalt = codec::octet_string(*salt);
        mac.iterations = writer_.present(writer_.number(keys::iterations_written));
        wire::PFX pfx{};
        pfx.version = writer_.number(3);
        pfx.authSafe = *content(oid::data, as_octets(safes.view()));
        pfx.macData = &mac;
        return to_bytes(codec::encode(pfx));
    }

private:
    ByteView as_octets(ByteView bytes) { return writer_.keep(codec::encode_octet_string(bytes)); }
    Buffer encoded(const std::vector<wire::SafeBag*>& bags) {
        return codec::encode(*writer_.list<wire::SafeContents>(bags));
    }

    wire::ContentInfo* content(const Oid& type, ByteView der) {
        wire::ContentInfo info{};
        info.contentType = codec::object_id(type);
        info.content = writer_.optional_any(der);
        return writer_.present(info);
    }

    const Secret& password_;
    const CryptoContext& crypto_;
    codec::Writer writer_;
    std::vector<wire::ContentInfo*> safes_;
};

}  // namespace

Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates, const Secret& password) {
    const CryptoContext& crypto = keys::data_of(key).crypto;
    const auto public_key = key.public_key();
    if (!public_key && !certificates.empty()) return public_key.error();
    const auto own = std::ranges::find_if(
        certificates, [&](const Certificate& one) { return same_key(one.public_key(), *public_key); });
    if (own == certificates.end() && !certificates.empty())
        return Error(ErrorCode::rejected, "none of the certificates is the key's");
    const auto key_id = certificates.empty() ? Bytes() : public_key->fingerprint(crypto);
    const auto shrouded = key_id ? key.to_encrypted_der(password) : key_id.error();
    if (!shrouded) return shrouded.error();

    PfxWriter writer(password, crypto);
    if (!certificates.empty()) {
        std::vector bags{writer.certificate_bag(*own, *key_id)};
        for (const Certificate& other : certificates) {
            if (!equal(other.der(), own->der())) bags.push_back(writer.certificate_bag(other, {}));
        }
        if (auto failure = writer.add_encrypted(bags)) return *failure;
    }
    writer.add_plain({writer.bag(oid::pkcs8shrouded_key_bag, *shrouded, *key_id)});
    return writer.finish();
}

}  // namespace keycodec
