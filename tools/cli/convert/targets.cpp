#include "convert/targets.hpp"

#include <algorithm>

#include "arguments/settings.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

template <class Value>
Written as_written(const Result<Value>& value) {
    return value ? Written(Secret(*value)) : value.error();
}

Written write_spki(const PublicKey& key, const Job& job) {
    return job.options.der ? Secret(key.der()) : Secret(key.to_pem());
}

Written write_pkcs1(const PublicKey& key, const Job& job) {
    return job.options.der ? as_written(key.to_pkcs1()) : as_written(key.to_pkcs1_pem());
}

template <PrivateKeyForm Which>
Written write_private(const PrivateKey& key, const Job& job) {
    if (!job.password) return job.options.der ? key.to_der(Which) : key.to_pem(Which);
    return job.options.der ? as_written(key.to_encrypted_der(*job.password, Which))
                           : as_written(key.to_encrypted_pem(*job.password, Which));
}

template <keynote::Encoding Digits>
Written write_principal(const keynote::Principal& principal, const Options& options) {
    return Secret(principal.to_string(Digits, chosen_dialect(options).value_or(keynote::Dialect::rfc2792)) + "\n");
}

template <keynote::Encoding Digits>
Written write_keynote(const PublicKey& key, const Job& job) {
    const auto principal = keynote::Principal::from_key(key);
    return principal ? write_principal<Digits>(*principal, job.options) : principal.error();
}

JwkMembers members_of(const Job& job) {
    JwkMembers members = job.source.jwk() != nullptr ? *job.source.jwk() : JwkMembers{};
    if (!job.options.name.empty()) members.kid = job.options.name;
    return members;
}

Written write_jwk(const PublicKey& key, const Job& job) { return as_written(to_jwk(key, members_of(job))); }
Written write_private_jwk(const PrivateKey& key, const Job& job) { return to_private_jwk(key, members_of(job)); }

std::string comment_of(const Job& job) {
    return job.options.name.empty() && job.source.ssh() != nullptr ? job.source.ssh()->comment : job.options.name;
}

Written write_openssh(const PublicKey& key, const Job& job) {
    if (job.source.ssh() == nullptr) return as_written(to_openssh(key, comment_of(job)));
    SshEntry entry = *job.source.ssh();
    entry.comment = comment_of(job);
    return as_written(to_openssh(entry));
}

Written write_private_openssh(const PrivateKey& key, const Job& job) {
    return to_openssh_private(key, comment_of(job), job.password);
}

Written write_private_raw(const PrivateKey& key, const Job& /*job*/) { return key.to_raw(); }

Written write_raw(const PublicKey& key, const Job& /*job*/) {
    const auto algorithm = key.algorithm();
    if (algorithm && ((algorithm->name() == "EC" && key.curve()) || PublicKey::from_octets(*algorithm, key.octets())))
        return Secret(key.octets());
    return Error(ErrorCode::unsupported,
                 "only an unrestricted EC key on a known curve, or a key that is a string of octets, has a raw form");
}

Written write_pem(const SignedObject& object) { return Secret(object.to_pem()); }
Written write_der(const SignedObject& object) { return Secret(object.der()); }

using enum Target::Encoding;
using enum Target::Keeps;

// clang-format off
constexpr std::array targets{
    Target{.name = "spki", .write_public = write_spki},
    Target{.name = "pkcs1", .write_public = write_pkcs1, .write_private = write_private<PrivateKeyForm::pkcs1>},
    Target{.name = "pkcs8", .write_private = write_private<PrivateKeyForm::pkcs8>, .keeps = attributes,
           .can_encrypt = true},
    Target{.name = "pkcs8-v2", .write_private = write_private<PrivateKeyForm::pkcs8_v2>, .keeps = attributes,
           .can_encrypt = true},
    Target{.name = "sec1", .write_private = write_private<PrivateKeyForm::sec1>},
    Target{.name = "pkcs12", .encoding = binary, .keeps = attributes, .can_encrypt = true, .holds_one = true,
           .has_name = true, .is_container = true},
    Target{.name = "pkcs12-legacy", .encoding = binary, .keeps = attributes, .can_encrypt = true, .holds_one = true,
           .has_name = true, .is_container = true, .is_legacy = true},
    Target{.name = "jwk", .write_public = write_jwk, .encoding = text, .keeps = jwk_members, .has_name = true,
           .frame = {"", "\n", "\n"}},
    Target{.name = "jwks", .write_public = write_jwk, .encoding = text, .keeps = jwk_members, .has_name = true,
           .frame = {"{\"keys\":[", ",\n", "]}\n"}},
    Target{.name = "jwk-private", .write_private = write_private_jwk, .encoding = text, .keeps = jwk_members,
           .has_name = true, .frame = {"", "\n", "\n"}},
    Target{.name = "openssh", .write_public = write_openssh, .encoding = text, .keeps = ssh_entry, .has_name = true},
    Target{.name = "openssh-private", .write_private = write_private_openssh, .encoding = text, .keeps = ssh_entry,
           .can_encrypt = true, .holds_one = true, .has_name = true},
    Target{.name = "keynote-hex", .write_public = write_keynote<keynote::Encoding::hex>,
           .write_principal = write_principal<keynote::Encoding::hex>, .encoding = text},
    Target{.name = "keynote-base64", .write_public = write_keynote<keynote::Encoding::base64>,
           .write_principal = write_principal<keynote::Encoding::base64>, .encoding = text},
    Target{.name = "raw", .write_public = write_raw, .encoding = binary, .holds_one = true},
    Target{.name = "raw-private", .write_private = write_private_raw, .encoding = binary, .holds_one = true},
    Target{.name = "pem", .write_signed = write_pem, .encoding = text},
    Target{.name = "der", .write_signed = write_der, .encoding = binary, .holds_one = true},
};
// clang-format on

}  // namespace

std::vector<std::string> target_names() {
    std::vector<std::string> names;
    names.reserve(targets.size());
    for (const Target& target : targets) names.emplace_back(target.name);
    return names;
}

const Target& find_target(std::string_view name) { return *std::ranges::find(targets, name, &Target::name); }

}  // namespace cli
