#include <keycodec/load.hpp>
#include <map>

#include "intake/objects.hpp"
#include "policy/rules/key_rules.hpp"
#include "policy/rules/object_rules.hpp"
#include "text/pem/tidy.hpp"

namespace keycodec {
namespace {

using policy::Report;

Failure conclude(Report& report, Findings* remarks) {
    Failure failure = report.strict_rejection();
    if (!failure && remarks != nullptr) *remarks = std::move(report).take();
    return failure;
}

bool allows(const Policy& policy, Form form) noexcept {
    return !policy.allowed_forms || std::ranges::count(*policy.allowed_forms, form) != 0;
}

// Bare DER or tidy PEM is what a service gets on nearly every request, so it is tried first, without a Reader.
class PlainInput {
public:
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only what is decoded into the room is read
    PlainInput(ByteView input, const Policy& policy, std::string_view begin, std::string_view end) noexcept {
        if (!input.empty() && input.front() == codec::tag::sequence) {
            if (allows(policy, Form::der) && !second_key::may_hold_text_key(input)) der_ = input;
        } else if (allows(policy, Form::pem)) {
            der_ = text::decode_tidy_pem(text_of(input), begin, end, room_);
        }
    }

    // Empty if the input is anything else.
    [[nodiscard]] ByteView der() const noexcept { return der_; }

    // What could not be read may be a private key under the wrong label.
    void wipe() noexcept { detail::wipe(room_.data(), der_.data() == room_.data() ? der_.size() : 0); }

private:
    std::array<std::uint8_t, 4096> room_;
    ByteView der_;
};

[[gnu::always_inline]] inline Result<PublicKey> load_key_info(ByteView der, const Policy& policy, Findings* remarks) {
    auto key = PublicKey::from_der(der, policy.limits);
    if (!key) return key;
    Report report(policy);
    policy::check_public_key(keys::data_of(*key), policy::key_info_paths, report);
    if (auto failure = conclude(report, remarks)) key = std::move(*failure);
    return key;
}

// `must_be_signed` is the message for a signature that must hold, whatever the policy waives.
Failure refusal(const Object& object, const Policy& policy, Findings* remarks = nullptr, const Issuers& issuers = {},
                const char* must_be_signed = nullptr) {
    Report report(policy);
    const bool is_signed = policy::check_object(object, issuers, report);
    if (must_be_signed != nullptr && !is_signed && !report.has_error())
        report.insist(policy::RuleId::signature_unchecked, must_be_signed);
    return conclude(report, remarks);
}

Error private_key_given() {
    return unsupported("this is a private key, where a public one is wanted; if it was sent to anyone, replace it");
}

ReadOptions options_of(const Policy& policy, const PasswordSource& password = {}) {
    return {policy.limits, password, policy.crypto, policy.allowed_forms, policy.lenient};
}

// The objects of an input, all within one budget of work.
class Upload : public intake::Objects {
public:
    Upload(ByteView input, const ReadOptions& options, bool for_crl = false)
        : Objects(std::make_shared<text::Input>(input), options) {
        constexpr std::size_t bytes_per_unit = 16;  // passing over text costs too
        const std::size_t free = for_crl ? std::min(input.size() / 2, options.limits.crl_bytes) * 2 : 0;
        too_large_ = budget().work.spend((input.size() - free) / bytes_per_unit, "reading an input of this size");
    }

    // As Reader::next.
    std::optional<Result<Object>> next_counted() {
        constexpr std::size_t cost_of_object = 8;
        if (too_large_) return *too_large_;
        auto object = next();
        if (auto failure =
                object && count_++ > 0 ? budget().work.spend(cost_of_object, "one more object") : std::nullopt)
            return *failure;
        return object;
    }

private:
    Failure too_large_;
    std::size_t count_ = 0;
};

// A PKCS #12 file with a password counts only if it is seen to hold a key.
bool is_private(const Result<Object>& object) {
    if (object) return object->as<PrivateKey>() != nullptr;
    const Hint hint = hint_of(object.error());
    return object.error().code() == ErrorCode::password_required && hint != Hint::no_key_locked &&
           hint != Hint::more_work;
}

// The object, if it is of one of the wanted types. `wanted` names them.
template <class... Wanted>
Result<Object> if_wanted(Result<Object> object, const Policy& policy, std::string_view wanted) {
    const Hint hint = object ? Hint::none : hint_of(object.error());
    if (hint == Hint::more_work)  // the call takes no password, so only the limit can help
        return over_limit("trying the empty password on this PKCS #12 file needs more work", policy.limits.work, "work",
                          {.line = object.error().place().line});
    if (hint == Hint::no_key_locked)
        return unsupported("this is a PKCS #12 file with a password, such as a Java trust store; give only the ",
                           wanted);
    if (is_private(object)) return private_key_given();
    if (!object) return object;
    if (object->ssh() != nullptr && formats::is_revoked(*object->ssh()))
        return unsupported("the line marks this key as @revoked");
    if (((object->as<Wanted>() == nullptr) && ...))
        return unsupported("this is no ", wanted, " (", to_string(object->kind()), ")");
    return object;
}

// The same for the one object of the input.
template <class... Wanted>
Result<Object> only_object(ByteView input, const Policy& policy, std::string_view wanted) {
    Upload reader(input, options_of(policy), (std::is_same_v<Wanted, Crl> && ...));
    Result<Object> object = if_wanted<Wanted...>(*reader.next_counted(), policy, wanted);
    if (!object) return object;
    const auto more = reader.next_counted();
    if (!more) return object;
    if (!*more && (reader.is_broken() || more->error().code() == ErrorCode::ambiguous)) return more->error();
    return Error(
        ErrorCode::ambiguous,
        concat(
            "the input holds more than one object",
            is_private(*more) ? ", and a private key among them, which must be replaced if it was sent to anyone" : "",
            "; give only the ", wanted));
}

template <class Wanted>
Result<Wanted> accept(const Result<Object>& object, const Policy& policy, Findings* remarks, const Issuers& issuers,
                      const char* must_be_signed) {
    if (!object) return object.error();
    if (auto failure = refusal(*object, policy, remarks, issuers, must_be_signed)) return *failure;
    return *object->as<Wanted>();
}

template <class Wanted>
Result<Wanted> load_signed(ByteView input, const Policy& policy, Findings* remarks, const Issuers& issuers,
                           const char* must_be_signed) {
    constexpr bool is_certificate = std::is_same_v<Wanted, Certificate>;
    PlainInput plain(input, policy,
                     is_certificate ? "-----BEGIN CERTIFICATE-----" : "-----BEGIN CERTIFICATE REQUEST-----",
                     is_certificate ? "-----END CERTIFICATE-----" : "-----END CERTIFICATE REQUEST-----");
    auto direct = !plain.der().empty() ? std::optional(Wanted::from_der(plain.der(), policy.limits)) : std::nullopt;
    if (direct && !*direct) plain.wipe();
    const auto object = direct && *direct
                            ? formats::make_object(std::move(*direct))
                            : only_object<Wanted>(input, policy, is_certificate ? "certificate" : "request");
    return accept<Wanted>(object, policy, remarks, issuers, must_be_signed);
}

Failure refuse_other_keys(const PrivateKey& key, const std::vector<PublicKey>& companions, Work& work) {
    for (const PublicKey& companion : companions) {
        const auto own = key.public_key();
        const auto same = own ? keys::compare_keys(*own, companion, work) : false;
        if (!same) return same.error();
        if (!*same)
            return Error(ErrorCode::ambiguous,
                         "a public key or request beside the private key is not that key's; remove it");
    }
    return std::nullopt;
}

}  // namespace

Result<Certificate> load_certificate(ByteView input, const Policy& policy, Findings* remarks) {
    return load_signed<Certificate>(input, policy, remarks, {}, nullptr);
}

Result<Certificate> load_certificate(ByteView input, const Policy& policy, const Issuers& issuers, Findings* remarks) {
    return load_signed<Certificate>(input, policy, remarks, issuers,
                                    issuers.empty() ? "no issuer was given to verify the certificate with"
                                                    : "none of the issuers was shown to have signed the certificate");
}

Result<std::vector<Certificate>> load_certificates(ByteView input, const Policy& policy, Findings* remarks) {
    const auto numbered = [](std::size_t index) { return concat("certificate ", index + 1, ": "); };
    Upload reader(input, options_of(policy));
    std::vector<Object> objects;
    while (auto next = reader.next_counted()) {
        auto object = if_wanted<Certificate>(std::move(*next), policy, "certificate");
        if (!object) return prefixed(object.error().code(), numbered(objects.size()), object.error());
        objects.push_back(std::move(*object));
    }
    Policy each = policy;
    each.limits.work /= objects.size();  // a reader gives an error where it finds nothing
    std::vector<Certificate> certificates;
    Findings all;
    for (const Object& object : objects) {
        Findings own;
        if (auto failure = refusal(object, each, &own))
            return prefixed(failure->code(), numbered(certificates.size()), *failure);
        for (Finding& finding : own)
            all.emplace_back(std::move(finding)).message.insert(0, numbered(certificates.size()));
        certificates.push_back(*object.as<Certificate>());
    }
    if (remarks != nullptr) *remarks = std::move(all);
    return certificates;
}

Result<Crl> load_crl(ByteView input, const Policy& policy, Findings* remarks) {
    return accept<Crl>(only_object<Crl>(input, policy, "CRL"), policy, remarks, {}, nullptr);
}

Result<Crl> load_crl(ByteView input, const Policy& policy, const Issuers& issuers, Findings* remarks) {
    return accept<Crl>(only_object<Crl>(input, policy, "CRL"), policy, remarks, issuers,
                       issuers.empty() ? "no issuer was given to verify the CRL with"
                                       : "none of the issuers was shown to have signed the CRL");
}

Result<CertificateRequest> load_request(ByteView input, const Policy& policy, Findings* remarks) {
    return load_signed<CertificateRequest>(input, policy, remarks, {},
                                           "the signature does not show that the sender has the private key");
}

Result<PublicKey> load_public_key(ByteView input, const Policy& policy, Findings* remarks) {
    if (PlainInput plain(input, policy, "-----BEGIN PUBLIC KEY-----", "-----END PUBLIC KEY-----");
        !plain.der().empty()) {
        auto key = load_key_info(plain.der(), policy, remarks);
        if (key || key.error().code() == ErrorCode::rejected) return key;
        plain.wipe();
    }
    const auto object = only_object<PublicKey, SignedSubject>(input, policy, "public key, certificate or request");
    if (!object) return object.error();
    if (auto failure = refusal(*object, policy, remarks)) return *failure;
    return object->public_key();
}

Result<PrivateKey> load_private_key(ByteView input, const Policy& policy, const PasswordSource& password) {
    Upload reader(input, options_of(policy, password));
    std::optional<Object> found;
    std::vector<std::pair<DomainParameters, const char*>> parameters;  // each with where it stands
    std::vector<PublicKey> companions;
    while (auto object = reader.next_counted()) {
        if (!*object) return object->error();
        if (const auto* one = (*object)->as<DomainParameters>())
            parameters.emplace_back(*one, found ? "after" : "before");
        if ((*object)->as<PublicKey>() != nullptr || (*object)->as<CertificateRequest>() != nullptr)
            companions.push_back((*object)->public_key().value());
        if ((*object)->as<PrivateKey>() == nullptr) continue;
        if (found) return Error(ErrorCode::ambiguous, "the input holds more than one private key");
        found = std::move(**object);
    }
    if (!found) return unsupported("the input holds no private key");
    const PrivateKey& key = *found->as<PrivateKey>();
    if (auto failure = refusal(*found, policy)) return *failure;
    for (const auto& [one, where] : parameters) {
        if (keys::domain_of(one).family() == keys::data_of(key).family() && !same_domain(one, key))
            return malformed("the parameters ", where, " the key are not the key's");
    }
    if (auto failure = refuse_other_keys(key, companions, reader.budget().work)) return *failure;
    return key;
}

struct intake::KeysByKid {
    Policy policy;
    std::multimap<std::string, Object, std::less<>> keys{};
    Failure first_unread{};
};

Result<JwkSet> JwkSet::load(std::string_view json, const Policy& policy) {
    ReadOptions options = options_of(policy);
    if (auto failure = intake::admit_form(Form::jwk, options)) return *failure;
    options.allowed_forms = {Form::jwk};
    Upload reader(bytes_of(json), options);
    auto set = std::make_shared<intake::KeysByKid>(intake::KeysByKid{policy});
    while (auto object = reader.next_counted()) {
        if (reader.unexplained_keys().saw_private_jwk()) return private_key_given();
        const bool spoils_all = reader.is_broken() || !reader.is_open() || reader.budget().work.ran_out();
        if (!*object && (spoils_all || object->error().code() == ErrorCode::ambiguous)) return object->error();
        if (!*object && !set->first_unread) set->first_unread = object->error();
        if (*object) set->keys.emplace((*object)->jwk()->kid, **object);
    }
    return JwkSet(std::move(set));
}

Result<JwkSet::Entry> JwkSet::find(std::string_view kid) const {
    const auto [first, end] = data_->keys.equal_range(kid);
    if (first == end) {
        return Error(
            ErrorCode::absent,
            concat("the set has no key with the kid ", quoted(kid),
                   data_->first_unread ? ", unless it could not be read: " + to_string(*data_->first_unread) : ""));
    }
    if (std::next(first) != end)
        return Error(ErrorCode::ambiguous, concat("the set has several keys with the kid ", quoted(kid)));
    if (auto failure = refusal(first->second, data_->policy)) return *failure;
    return Entry{*first->second.as<PublicKey>(), *first->second.jwk()};
}

}  // namespace keycodec
