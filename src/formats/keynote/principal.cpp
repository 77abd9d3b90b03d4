// Principals and their normal forms (RFC 2792 §2 and §3, RFC 5708 §2 and §3).
#include "codec/write/writer.hpp"
#include "formats/keynote/identifier.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::keynote {

struct PrincipalData {
    Principal::Kind kind;
    Bytes normal_form;  // of a key, its DER in the RFC's order
    std::optional<PublicKey> key{};
    std::optional<Dialect> dialect{};
};

namespace {

using codec::as_read;

Result<Bytes> normal_form_of(const keys::PublicKeyData& key) {
    const auto cannot = [](const std::string& why) { return unsupported("KeyNote can't express this key: ", why); };
    if (key.algorithm != &tables::pk_rsa && key.algorithm != &tables::pk_dsa)
        return cannot(key.family() == keys::KeyFamily::rsa
                          ? concat("it has no way to keep the restriction to ", key.name())
                          : concat("it has RSA and DSA keys only, not ", key.name()));
    if (key.malformed) return malformed("the key is malformed: ", key.malformed->message());
    if (auto failure = key.remarks.refuse_to_drop()) return *failure;
    if (key.algorithm == &tables::pk_rsa) {
        // Otherwise it would be read back as a key of the other dialect.
        if (compare_numbers(key.exponent.contents(), key.modulus.contents()) > 0)
            return cannot("its exponent is above its modulus");
        wire::KeyNoteRSAKey fields{};
        fields.publicExponent = as_read(key.exponent);
        fields.modulus = as_read(key.modulus);
        return to_bytes(codec::encode(fields));
    }
    const auto* group = key.get<keys::Group>();
    if (group == nullptr) return cannot("it needs p, q and g, and the key has none of its own");
    wire::KeyNoteDSAKey fields{};
    fields.y = as_read(key.y);
    fields.p = as_read(group->p);
    fields.q = as_read(group->q);
    fields.g = as_read(group->g);
    return to_bytes(codec::encode(fields));
}

Result<Principal> make(const Result<PublicKey>& key, std::optional<Dialect> dialect = {}) {
    if (!key) return key.error();
    auto normal_form = normal_form_of(keys::data_of(*key));
    if (!normal_form) return normal_form.error();
    return Access::make<Principal>(std::make_shared<const PrincipalData>(
        PrincipalData{Principal::Kind::key, std::move(*normal_form), *key, dialect}));
}

// The dialects differ in the order of the two numbers, and the modulus is the larger.
Result<Principal> read_rsa(ByteView der, const Limits& limits) {
    codec::DerReader reader(der, limits);
    const auto fields = reader.read<wire::KeyNoteRSAKey>(der);
    if (!fields) return fields.error();
    IntegerView exponent = codec::integer((*fields)->publicExponent);
    IntegerView modulus = codec::integer((*fields)->modulus);
    const bool swapped = compare_numbers(exponent.contents(), modulus.contents()) > 0;
    if (swapped) std::swap(exponent, modulus);
    return make(PublicKey::from_pkcs1(keys::encode_rsa_key(modulus, exponent).view(), limits),
                swapped ? Dialect::libkeynote : Dialect::rfc2792);
}

}  // namespace

Result<Principal> parse_principal(std::string_view identifier, const ReadOptions& options, codec::Remarks& remarks) {
    const Limits& limits = options.limits;
    const auto name = principal_algorithm(identifier);
    if (!name)
        return Access::make<Principal>(std::make_shared<const PrincipalData>(
            PrincipalData{Principal::Kind::opaque, to_bytes(bytes_of(identifier))}));
    if (starts_ignoring_case(name->kind, "private-"))
        return unsupported("this is a private key, where a principal is wanted");
    const auto bits = decode_bits(identifier, name->encoding);
    if (!bits) return bits.error();
    if (auto failure = check_object_size(bits->size(), limits)) return *failure;
    if (name->is("binary")) return Principal::from_binary(bits->view());
    if (name->is("rsa")) return read_rsa(bits->view(), limits);
    if (name->is("dsa")) return make(keys::read_bare_dsa_key(bits->view(), limits));
    const auto certificate = x509::read_subject<Certificate>(bits->view(), options);
    if (!certificate) return certificate.error();
    remarks.add(codec::Remark::Kind::lenient, x509::data_of(*certificate).remarks.find(codec::Remark::Kind::lenient));
    return make(certificate->public_key());
}

Result<Principal> Principal::parse(std::string_view identifier, const Limits& limits) {
    codec::Remarks none;
    return without_hint(parse_principal(identifier, {limits}, none));
}

Result<Principal> Principal::from_key(const PublicKey& key) { return make(key); }

Principal Principal::from_binary(ByteView bytes) {
    return Principal(std::make_shared<const PrincipalData>(PrincipalData{Kind::binary, to_bytes(bytes)}));
}

Principal::Kind Principal::kind() const noexcept { return data_->kind; }
std::optional<PublicKey> Principal::key() const { return data_->key; }
ByteView Principal::bytes() const noexcept { return data_->key ? ByteView{} : ByteView(data_->normal_form); }
std::optional<Dialect> Principal::dialect() const noexcept { return data_->dialect; }

std::string Principal::to_string(Encoding encoding, Dialect dialect) const {
    if (data_->kind == Kind::opaque) return std::string(text_of(bytes()));
    if (!data_->key) return encode_identifier("binary", encoding, bytes());
    if (keys::data_of(*data_->key).algorithm == &tables::pk_dsa)
        return encode_identifier("dsa", encoding, data_->normal_form);
    return encode_identifier("rsa", encoding,
                             dialect == Dialect::libkeynote ? data_->key->octets() : ByteView(data_->normal_form));
}

std::size_t Principal::hash() const noexcept {
    return std::hash<std::string_view>()(text_of(data_->normal_form)) ^ static_cast<std::size_t>(data_->kind);
}

bool Principal::operator==(const Principal& other) const noexcept { return std::is_eq(*this <=> other); }

std::strong_ordering Principal::operator<=>(const Principal& other) const noexcept {
    if (kind() != other.kind()) return kind() <=> other.kind();
    return text_of(data_->normal_form).compare(text_of(other.data_->normal_form)) <=> 0;
}

}  // namespace keycodec::keynote
