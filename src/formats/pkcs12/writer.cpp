#include "codec/write/writer.hpp"

#include <keycodec/pkcs12.hpp>
#include <map>
#include <set>

#include "codec/values/characters.hpp"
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

    // As an EncryptedPrivateKeyInfo.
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

// Java has one entry to an alias, whatever the case of its letters.
class Aliases {
public:
    // Returns false if it is taken.
    bool reserve(const std::string& alias) { return taken_.insert(folded(alias)).second; }

    std::string take(const std::string& wanted) {
        std::string alias = wanted;
        for (std::size_t& count = counts_[folded(wanted)]; !reserve(alias);) alias = concat(wanted, "-", ++count + 1);
        return alias;
    }

private:
    static std::string folded(std::string text) {
        std::ranges::transform(text, text.begin(), to_lower);
        return text;
    }

    std::set<std::string> taken_;
    std::map<std::string, std::size_t> counts_;
};

std::string alias_for(const Pkcs12Contents::Member& member) {
    std::string alias = member.name;
    for (const NameAttribute& attribute : member.certificate.subject_attributes()) {
        if (member.name.empty() && attribute.name == "CN") alias = printable(attribute.text.value_or(""));
    }
    if (alias.empty()) alias = member.certificate.subject();
    return alias.empty() ? "certificate" : alias;
}

using Bags = std::vector<wire::SafeBag*>;

// One that Java trusts is an entry of its own, so it is taken only if no other has the key. Null if none has.
const Pkcs12Contents::Member* certificate_of(const PublicKey& key, const Pkcs12Contents& contents) {
    for (const bool trusted : {false, true}) {
        for (const auto& member : contents.certificates) {
            if (member.trusted == trusted && same_key(member.certificate.public_key(), key)) return &member;
        }
    }
    return nullptr;
}

// The key's chain and the other certificates that came with it, each once.
Bags chain_bags(const Pkcs12Contents& contents, const Certificate& own, const Labels& labels, PfxWriter& writer) {
    std::vector<Certificate> chain{own};
    std::map<std::string_view, std::string_view> names{{text_of(own.der()), ""}};
    for (const auto& member : contents.certificates) {
        const std::string_view name = member.name != labels.name ? member.name : std::string_view();
        if (!member.trusted && names.emplace(text_of(member.certificate.der()), name).second)
            chain.push_back(member.certificate);
    }
    Bags bags;
    for (const Certificate& one : in_chain_order(std::move(chain), own.public_key()))
        bags.push_back(writer.certificate_bag(one, bags.empty() ? labels : Labels{names[text_of(one.der())]}));
    return bags;
}

// The names that were given are reserved first, so that none is lost to one that is made up.
void add_trusted_bags(const Pkcs12Contents& contents, const std::string& keys_name, PfxWriter& writer, Bags& bags) {
    Aliases aliases;
    if (contents.key) aliases.reserve(keys_name.empty() ? "1" : keys_name);  // Java's name for a key without one
    std::set<std::pair<std::string_view, std::string_view>> seen;
    std::vector<std::pair<const Pkcs12Contents::Member*, bool>> entries;
    for (const auto& member : contents.certificates) {
        if ((member.trusted || !contents.key) && seen.emplace(text_of(member.certificate.der()), member.name).second)
            entries.emplace_back(&member, !member.name.empty() && aliases.reserve(member.name));
    }
    for (const auto& [member, keeps_name] : entries) {
        const std::string alias = keeps_name ? member->name : aliases.take(alias_for(*member));
        bags.push_back(writer.certificate_bag(member->certificate, {alias, {}, true}));
    }
}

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
    std::string name = contents.name;
    Result<Bytes> key_id = Bytes();
    Bags bags;
    if (contents.key && !contents.certificates.empty()) {
        const auto public_key = contents.key->public_key();
        key_id = public_key ? public_key->fingerprint(context) : public_key.error();
        if (!key_id) return key_id.error();
        const auto* own = certificate_of(*public_key, contents);
        if (own == nullptr) return Error(ErrorCode::rejected, "none of the certificates is the key's");
        if (name.empty() && !own->trusted) name = own->name;  // some writers name the certificate alone
        bags = chain_bags(contents, own->certificate, {name, *key_id}, writer);
    }
    add_trusted_bags(contents, name, writer, bags);
    if (auto failure = bags.empty() ? std::nullopt : writer.add_encrypted(bags)) return *failure;
    if (contents.key) {
        const auto der = contents.key->to_der();
        const auto shrouded = der ? writer.seal(der->reveal()) : der.error();
        if (!shrouded) return shrouded.error();
        writer.add_plain({writer.bag(oid::pkcs8shrouded_key_bag, *shrouded, {name, *key_id})});
    }
    return writer.finish();
}

Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates, const Secret& password) {
    Pkcs12Contents contents{key};
    for (const Certificate& certificate : certificates) contents.certificates.push_back({certificate});
    return to_pkcs12(contents, password);
}

}  // namespace keycodec
