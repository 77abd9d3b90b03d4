#include "formats/openssh/blob.hpp"

#include "crypto/digest.hpp"
#include "text/base64.hpp"

namespace keycodec {
namespace openssh {
namespace {

constexpr std::array<SshType, 8> ssh_types{{
    {"ssh-rsa", "ssh-rsa-cert-v01@openssh.com", &tables::pk_rsa},
    {"ssh-dss", "ssh-dss-cert-v01@openssh.com", &tables::pk_dsa},
    {"ssh-ed25519", "ssh-ed25519-cert-v01@openssh.com", &tables::pk_ed25519},
    {"ecdsa-sha2-nistp256", "ecdsa-sha2-nistp256-cert-v01@openssh.com", &tables::pk_ec, &tables::curve_secp256r1,
     "nistp256"},
    {"ecdsa-sha2-nistp384", "ecdsa-sha2-nistp384-cert-v01@openssh.com", &tables::pk_ec, &tables::curve_secp384r1,
     "nistp384"},
    {"ecdsa-sha2-nistp521", "ecdsa-sha2-nistp521-cert-v01@openssh.com", &tables::pk_ec, &tables::curve_secp521r1,
     "nistp521"},
    {"sk-ssh-ed25519@openssh.com", "sk-ssh-ed25519-cert-v01@openssh.com", &tables::pk_ed25519},
    {"sk-ecdsa-sha2-nistp256@openssh.com", "sk-ecdsa-sha2-nistp256-cert-v01@openssh.com", &tables::pk_ec,
     &tables::curve_secp256r1, "nistp256"},
}};

// Passes over the fields that a certificate has after its key. Only their framing is checked.
void pass_certificate_fields(WireReader& reader) {
    reader.octets(8 + 4, "serial and type");
    reader.string("key id");
    reader.string("principals");
    reader.octets(8 + 8, "validity");
    for (const char* name : {"critical options", "extensions", "reserved", "signature key", "signature"})
        reader.string(name);
}

Result<std::string> fingerprint_of(ByteView blob, const CryptoContext& crypto) {
    const auto digest = crypto::digest(tables::mda_sha256, blob, crypto);
    if (!digest) return digest.error();
    const Buffer digits = text::to_base64(*digest);
    return concat("SHA256:", text_of(digits.view().first(digits.size() - 1)));  // without its one =
}

Result<std::string> write_line(std::string_view options, ByteView blob, std::string_view comment) {
    const std::string_view type = WireReader(blob).text("type");
    if (find_ssh_type(type) == nullptr) return malformed("this is no OpenSSH key");
    if (std::ranges::any_of(bytes_of(options), [](std::uint8_t c) { return (c < ' ' && c != '\t') || c == 0x7F; }))
        return malformed("the key's options have a control character");
    const Buffer digits = text::to_base64(blob);
    return concat(options, options.empty() ? "" : " ", type, " ", text_of(digits.view()), comment.empty() ? "" : " ",
                  printable(comment), "\n");
}

// OpenSSH refuses a compressed point.
Result<Buffer> with_whole_point(ByteView blob) {
    WireReader reader(blob);
    const std::string_view name = reader.text("type");
    const SshType* type = find_ssh_type(name);
    if (type == nullptr || type->curve == nullptr) return Buffer(blob);
    if (name != type->name) reader.string("nonce");
    reader.string("curve");
    Buffer whole(blob.first(blob.size() - reader.rest().size()));
    const ByteView given = reader.string("point");
    if (given.empty() || given[0] == 0x04) return Buffer(blob);
    if (name != type->name)
        return unsupported("the certificate has a compressed point, which OpenSSH refuses; have it issued again");
    const auto key = PublicKey::from_ec_point(Access::make<Curve>(type->curve), given);
    const auto point = key ? keys::uncompressed_point(keys::data_of(*key)) : key.error();
    if (!point) return point.error();
    put_string(whole, *point);
    whole.append(reader.rest());
    return whole;
}

}  // namespace

const SshType* find_ssh_type(std::string_view name) noexcept {
    const auto* const found = std::ranges::find_if(
        ssh_types, [&](const SshType& one) { return one.name == name || one.certificate_name == name; });
    return found != ssh_types.end() ? found : nullptr;
}

Result<PublicKey> read_fields(WireReader& reader, const SshType& type, const Limits& limits, bool in_private_key) {
    if (type.algorithm == &tables::pk_rsa) {
        const ByteView first = reader.number(in_private_key ? "n" : "e");
        const ByteView second = reader.number(in_private_key ? "e" : "n");
        if (reader.failure()) return *reader.failure();
        return PublicKey::from_rsa(
            {to_bytes(in_private_key ? first : second), to_bytes(in_private_key ? second : first)}, {}, limits);
    }
    if (type.algorithm == &tables::pk_dsa) {
        const GroupNumbers numbers{to_bytes(reader.number("p")), to_bytes(reader.number("q")),
                                   to_bytes(reader.number("g"))};
        const ByteView y = reader.number("y");
        const auto group = reader.failure() ? *reader.failure() : DomainParameters::from_dsa(numbers, limits);
        return group ? PublicKey::from_public_value(*group, y) : group.error();
    }
    if (type.curve != nullptr && reader.text("curve") != type.curve_name)
        reader.fail("curve", concat("is not that of ", type.name));
    const ByteView octets = reader.string("point");
    if (type.is_security_key()) reader.string("application");
    if (reader.failure()) return *reader.failure();
    return type.curve != nullptr ? PublicKey::from_ec_point(Access::make<Curve>(type.curve), octets)
                                 : PublicKey::from_octets(Access::make<KeyAlgorithm>(type.algorithm), octets);
}

Result<PublicKey> read_blob(ByteView blob, const ReadOptions& options, SshEntry& entry) {
    WireReader reader(blob);
    const std::string_view name = reader.text("type");
    const SshType* type = find_ssh_type(name);
    if (type == nullptr)
        return reader.failure().value_or(unsupported("the OpenSSH key type ", quoted(name), " is not supported"));
    if (name != type->name) reader.string("nonce");
    const ByteView fields = reader.rest();
    auto key = read_fields(reader, *type, options.limits);
    if (!key) return key;

    // A certificate has the fingerprint of its key.
    Buffer plain;
    put_string(plain, type->name);
    plain.append(fields.first(fields.size() - reader.rest().size()));
    if (name != type->name) pass_certificate_fields(reader);
    reader.expect_end();
    if (reader.failure()) return *reader.failure();
    entry.type = name;
    entry.blob = to_bytes(blob);
    if (auto fingerprint = fingerprint_of(plain.view(), options.crypto)) entry.fingerprint = std::move(*fingerprint);
    return key;
}

Result<Buffer> write_blob(const PublicKey& key) {
    const keys::PublicKeyData& data = keys::data_of(key);
    const auto* const type = std::ranges::find_if(
        ssh_types, [&](const SshType& one) { return one.algorithm == data.algorithm && one.curve == data.curve(); });
    const auto* group = data.get<keys::Group>();
    if (type == ssh_types.end() || data.inherits())
        return unsupported("OpenSSH can't express this ", data.name(),
                           " key: it has unrestricted RSA, DSA, ECDSA on P-256, P-384 or P-521, and Ed25519");
    if (auto failure = data.remarks.refuse_to_drop()) return *failure;
    std::vector<IntegerView> numbers;
    if (data.modulus.present()) numbers = {data.exponent, data.modulus};
    if (group != nullptr) numbers = {group->p, group->q, group->g, data.y};
    if (data.malformed || data.get<keys::Malformed>() != nullptr ||
        std::ranges::any_of(numbers, &IntegerView::negative))
        return malformed("the key is malformed");
    if (group != nullptr && (group->p.bits() != 1024 || group->q.bits() != 160))
        return unsupported("OpenSSH has DSA only with a p of 1024 bits and a q of 160");

    Buffer blob;
    put_string(blob, type->name);
    for (const IntegerView& number : numbers) put_number(blob, number.magnitude());
    if (!numbers.empty()) return blob;
    const auto octets = type->curve != nullptr ? keys::uncompressed_point(data) : to_bytes(key.octets());
    if (!octets) return octets.error();
    if (type->curve != nullptr) put_string(blob, type->curve_name);
    put_string(blob, *octets);
    return blob;
}

}  // namespace openssh

Result<std::string> to_openssh(const PublicKey& key, std::string_view comment) {
    const auto blob = openssh::write_blob(key);
    return blob ? openssh::write_line({}, blob->view(), comment) : blob.error();
}

Result<std::string> to_openssh(const SshEntry& entry) {
    const auto blob = openssh::with_whole_point(entry.blob);
    return blob ? openssh::write_line(entry.options, blob->view(), entry.comment) : blob.error();
}

Result<std::string> ssh_fingerprint(const PublicKey& key, const CryptoContext& crypto) {
    const auto blob = openssh::write_blob(key);
    return blob ? openssh::fingerprint_of(blob->view(), crypto) : blob.error();
}

}  // namespace keycodec
