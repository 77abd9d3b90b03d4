#include <keycodec/load.hpp>

#include "intake/objects.hpp"
#include "policy/key_rules.hpp"
#include "policy/object_rules.hpp"

namespace keycodec {
namespace {

using policy::key_info_paths;
using policy::Report;

Failure conclude(Report& report, Findings* remarks) {
    Failure failure = report.strict_rejection();
    if (!failure && remarks != nullptr) *remarks = std::move(report).take();
    return failure;
}

// Bare DER is what a service gets on nearly every request, so it is tried first, without a Reader and its buffers.
Result<PublicKey> load_key_info(ByteView der, const Policy& policy, Findings* remarks) {
    auto key = PublicKey::from_der(der, policy.limits);
    if (!key) return key;
    Report report(policy);
    policy::check_public_key(keys::data_of(*key), key_info_paths, report);
    if (auto failure = conclude(report, remarks)) key = std::move(*failure);
    return key;
}

Failure refusal(const Object& object, const Policy& policy, Findings* remarks = nullptr) {
    Report report(policy);
    policy::check_object(object, {}, report);
    return conclude(report, remarks);
}

// Passing over text costs too, so a door counts its whole input before it starts.
Failure admit_input(ByteView input, intake::Objects& objects) {
    constexpr std::size_t bytes_per_unit = 16;
    return objects.work().spend(input.size() / bytes_per_unit, "reading an input of this size");
}

Error private_key_given() {
    return unsupported("this is a private key, where a public one is wanted; if it was sent to anyone, replace it");
}

}  // namespace

Result<PublicKey> load_public_key(ByteView input, const Policy& policy, Findings* remarks) {
    if (!input.empty() && input.front() == codec::tag::sequence) {
        if (auto key = load_key_info(input, policy, remarks); key || key.error().code() == ErrorCode::rejected)
            return key;
    }
    intake::Objects reader(std::make_shared<text::Input>(input), {.limits = policy.limits, .crypto = policy.crypto});
    if (auto failure = admit_input(input, reader)) return *failure;
    const Result<Object> object = *reader.next();
    if (!object) return object.error().code() == ErrorCode::password_required ? private_key_given() : object.error();
    if (object->as<PrivateKey>() != nullptr) return private_key_given();
    if (object->as<PublicKey>() == nullptr && object->as<SignedSubject>() == nullptr) {
        return unsupported("this is no public key, certificate or request (", to_string(object->kind()), ")");
    }
    if (reader.next())
        return Error(ErrorCode::ambiguous,
                     "the input holds more than one object; give only the key, or its certificate");
    if (auto failure = refusal(*object, policy, remarks)) return *failure;
    return object->public_key();
}

Result<PrivateKey> load_private_key(ByteView input, const Policy& policy, const PasswordSource& password) {
    intake::Objects reader(std::make_shared<text::Input>(input), {policy.limits, password, policy.crypto});
    if (auto failure = admit_input(input, reader)) return *failure;
    std::optional<Object> found;
    std::optional<DomainParameters> leading;
    while (auto object = reader.next()) {
        if (!*object) return object->error();
        if (const auto* parameters = (*object)->as<DomainParameters>(); parameters != nullptr && !found)
            leading = *parameters;
        if ((*object)->as<PrivateKey>() == nullptr) continue;
        if (found) return Error(ErrorCode::ambiguous, "the input holds more than one private key");
        found = std::move(**object);
    }
    if (!found) return unsupported("the input holds no private key");
    const PrivateKey& key = *found->as<PrivateKey>();
    if (auto failure = refusal(*found, policy)) return *failure;
    if (leading && keys::domain_of(*leading).family() == keys::data_of(key).family() && !same_domain(*leading, key)) {
        return malformed("the parameters before the key are not the key's");
    }
    return key;
}

}  // namespace keycodec
