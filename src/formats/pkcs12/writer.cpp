#include "codec/write/writer.hpp"

#include "codec/values/characters.hpp"
#include "formats/pkcs12/plan.hpp"
#include "keys/private/data.hpp"
#include "keys/private/encryption.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec {
namespace {

// What a bag says about its value.
struct Labels {
    std::string_view name{};
    ByteView key_id{};  // by which importers pair a key with its certificate
    bool trusted = false;
};

class PfxWriter {
public:
    PfxWriter(const Secret& password, bool legacy, const CryptoContext& crypto) noexcept
        : password_(password), legacy_(legacy), crypto_(crypto) {}

    wire::SafeBag* bag(const asn1::Oid& type, ByteView value, const Labels& labels) {
        std::vector<wire::Attribute*> attributes;
        if (!labels.name.empty()) {
            const Buffer units = text::to_utf16be(bytes_of(labels.name));
            const auto name = codec::borrow<wire::BMPString_t>(units.view());
            attributes.push_back(attribute(oid::friendly_name, codec::encode(wire::asn_DEF_BMPString, &name)));
        }
        if (!labels.key_id.empty())
            attributes.push_back(attribute(oid::local_key_id, codec::encode_octet_string(labels.key_id)));
        if (labels.trusted)
            attributes.push_back(attribute(oid::trusted_key_usage, codec::encode_oid(oid::any_extended_key_usage)));
        wire::SafeBag bag{};
        bag.bagId = codec::object_id(type);
        bag.bagValue = codec::borrow<wire::ANY_t>(value);
        if (!attributes.empty()) bag.bagAttributes = writer_.list<wire::Attributes>(attributes);
        return writer_.present(bag);
    }

    wire::SafeBag* certificate_bag(const Certificate& certificate, const Labels& labels) {
        wire::CertBag fields{};
        fields.certId = codec::object_id(oid::x509certificate);
        fields.certValue = codec::borrow<wire::ANY_t>(as_octets(certificate.der()));
        return bag(oid::cert_bag, writer_.keep(codec::encode(fields)), labels);
    }

    // Encrypts the DER, and gives it as an EncryptedPrivateKeyInfo.
    [[nodiscard]] Result<Bytes> seal(ByteView der) const {
        return (legacy_ ? keys::encrypt_key_info_for_old_readers : keys::encrypt_key_info)(der, password_, crypto_);
    }

    void add_plain(const std::vector<wire::SafeBag*>& bags) {
        safes_.push_back(content(oid::data, as_octets(encoded(bags).view())));
    }

    // An EncryptedPrivateKeyInfo has just the two fields that are needed.
    Failure add_encrypted(const std::vector<wire::SafeBag*>& bags) {
        const auto sealed = seal(encoded(bags).view());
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
        const tables::DigestAlgorithm& hash = legacy_ ? tables::mda_sha1 : tables::mda_sha256;
        const std::uint64_t iterations = legacy_ ? keys::legacy_iterations_written : keys::iterations_written;
        const Buffer safes = codec::encode(*writer_.list<wire::AuthenticatedSafe>(safes_));
        const auto salt = crypto::random_bytes(legacy_ ? keys::legacy_salt_written : keys::salt_written, crypto_);
        if (!salt) return salt.error();
        const auto tag = crypto::password_hmac({crypto::Derivation::Function::pkcs12, *salt, iterations, &hash},
                                               hash.size, hash, password_.reveal(), safes.view(), crypto_);
        if (!tag) return tag.error();
        wire::MacData mac{};
        mac.mac.digestAlgorithm = writer_.algorithm(hash.id.contents(), codec::encoded_null());
        mac.mac.digest = codec::octet_string(*tag);
        mac.macSalt = codec::octet_string(*salt);
        mac.iterations = writer_.present(writer_.number(iterations));
        wire::PFX pfx{};
        pfx.version = writer_.number(3);
        pfx.authSafe = *content(oid::data, as_octets(safes.view()));
        pfx.macData = &mac;
        return to_bytes(codec::encode(pfx));
    }

private:
    wire::Attribute* attribute(const asn1::Oid& type, const Buffer& value) {
        wire::Attribute made{};
        made.type = codec::object_id(type);
        made.values = *writer_.list<wire::Attribute_values>(std::vector{writer_.optional_any(writer_.keep(value))});
        return writer_.present(made);
    }

    ByteView as_octets(ByteView bytes) { return writer_.keep(codec::encode_octet_string(bytes)); }
    Buffer encoded(const std::vector<wire::SafeBag*>& bags) {
        return codec::encode(*writer_.list<wire::SafeContents>(bags));
    }

    wire::ContentInfo* content(const asn1::Oid& type, ByteView der) {
        wire::ContentInfo info{};
        info.contentType = codec::object_id(type);
        info.content = writer_.optional_any(der);
        return writer_.present(info);
    }

    const Secret& password_;
    bool legacy_;
    const CryptoContext& crypto_;
    codec::Writer writer_;
    std::vector<wire::ContentInfo*> safes_;
};

Failure check_contents(const Pkcs12Contents& contents, const Secret& password) {
    const auto is_text = [](const std::string& name) {
        return codec::count_characters(codec::tag::utf8_string, bytes_of(name)).has_value();
    };
    if (!is_text(contents.name) || !std::ranges::all_of(contents.certificates, is_text, &Pkcs12Contents::Member::name))
        return malformed("a name for PKCS #12 is not UTF-8");
    if (!contents.key && contents.certificates.empty()) return unsupported("there is no key or certificate to write");
    if (password.reveal().empty()) return Error(ErrorCode::password_required, "the password to encrypt with is empty");
    return std::nullopt;
}

}  // namespace

Result<Bytes> to_pkcs12(const Pkcs12Contents& contents, const Secret& password, const CryptoContext& crypto) {
    if (auto failure = check_contents(contents, password)) return *failure;
    const CryptoContext& context = contents.key ? keys::data_of(*contents.key).crypto : crypto;
    PfxWriter writer(password, contents.legacy, context);
    const pkcs12::Plan plan = pkcs12::plan_for(contents);
    Result<Bytes> key_id = Bytes();
    if (contents.key && !contents.certificates.empty()) {
        const auto public_key = contents.key->public_key();
        key_id = public_key ? public_key->fingerprint(context) : public_key.error();
        if (!key_id) return key_id.error();
        if (plan.chain.empty()) return Error(ErrorCode::rejected, "none of the certificates is the key's");
    }
    std::vector<wire::SafeBag*> bags;
    bags.reserve(plan.chain.size() + plan.trusted.size());
    for (const pkcs12::Entry& one : plan.chain)
        bags.push_back(writer.certificate_bag(one.certificate, {one.alias, bags.empty() ? *key_id : ByteView()}));
    for (const pkcs12::Entry& one : plan.trusted)
        bags.push_back(writer.certificate_bag(one.certificate, {one.alias, {}, true}));
    if (auto failure = bags.empty() ? std::nullopt : writer.add_encrypted(bags)) return *failure;
    if (contents.key) {
        const auto der = contents.key->to_der();
        const auto shrouded = der ? writer.seal(der->reveal()) : der.error();
        if (!shrouded) return shrouded.error();
        writer.add_plain({writer.bag(oid::pkcs8shrouded_key_bag, *shrouded, {plan.key_alias, *key_id})});
    }
    return writer.finish();
}

Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates, const Secret& password) {
    Pkcs12Contents contents{key};
    for (const Certificate& certificate : certificates) contents.certificates.push_back({certificate});
    return to_pkcs12(contents, password);
}

}  // namespace keycodec
