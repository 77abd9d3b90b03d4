// The convert command. It learns what it has mended by checking the key before and after.
#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "input.hpp"
#include "output.hpp"
#include "password.hpp"
#include "settings.hpp"
#include "stop.hpp"
#include "targets.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// These may have one right answer, so they are grounds for refusal only if they are still there afterwards.
constexpr std::array<std::string_view, 7> mended_by_writing{"der.ber",
                                                            "der.unsorted-set",
                                                            "key.params-missing",
                                                            "pem.wrong-label",
                                                            "private-key.public-key-absent",
                                                            "private-key.public-key-tag",
                                                            "private-key.scalar-length"};
constexpr std::array<std::string_view, 5> mended_by_a_curve{"ec.bad-curve", "ec.explicit-curve", "ec.implicit-curve",
                                                            "key.params-unresolved", "private-key.curve-missing"};

bool writing_mends(const Finding& finding) { return std::ranges::count(mended_by_writing, finding.rule) != 0; }
bool is_mendable(const Finding& finding) {
    return writing_mends(finding) || std::ranges::count(mended_by_a_curve, finding.rule) != 0;
}

class Converter {
public:
    explicit Converter(const Options& options)
        : options_(options), settings_(options), file_(options.files[0]), target_(find_target(options.to)) {
        if (options.encrypt && !target_.is_pkcs8) throw Stop("--encrypt goes with --to pkcs8 or --to pkcs8-v2");
        if (options.der && !target_.has_der) throw Stop("a KeyNote key is text, so --der does not apply");
        if (!options.dialect.empty() && target_.write_principal == nullptr)
            throw Stop("--dialect goes with --to keynote-hex or --to keynote-base64");
        if (!options.curve.empty()) curve_ = find_curve(options.curve);
    }

    Status run() {
        Status status = settings_.status;
        Reader reader = open_reader(file_, settings_.reading);
        while (auto object = reader.next()) {
            try {
                add(or_stop(std::move(*object), file_));
            } catch (const Stop& stop) {
                complain(stop.file(), stop.error());
                status = std::max(status, status_of(stop.error()));
            }
        }
        if (outputs_.empty() && status == fine) {
            throw Stop(file_, {ErrorCode::unsupported,
                               needs_private_key() ? "it holds no private key, which --to " + options_.to + " needs"
                                                   : "it holds no key"});
        }
        if (options_.der && outputs_.size() > 1)
            throw Stop(file_, {ErrorCode::ambiguous, "it holds several keys, and DER holds one; leave --der out"});
        // An output file gets every key, or none.
        if (outputs_.empty() || (status != fine && !options_.output.empty())) return status;
        std::vector<ByteView> parts;
        for (const Secret& output : outputs_) parts.push_back(output.reveal());
        deliver(options_, parts, {options_.der, wrote_private_key_});
        for (const std::string& note : notes_) complain(file_, note);
        return status;
    }

private:
    [[nodiscard]] bool needs_private_key() const { return target_.write_public == nullptr; }

    void add(const Object& object) {
        const auto* key = object.as<PrivateKey>();
        if (const auto* parameters = object.as<DomainParameters>()) {
            leading_ = *parameters;
        } else if (key != nullptr) {
            add_private(*key, keycodec::check(object, settings_.policy));
        } else if (const auto* binary = object.as<keynote::Principal>();
                   binary != nullptr && target_.write_principal != nullptr) {
            outputs_.push_back(or_stop(target_.write_principal(*binary, options_), file_));
        } else if (needs_private_key() || object.kind() == Object::Kind::crl) {
            notes_.push_back("passed over: " + std::string(to_string(object.kind())));
        } else {
            const auto* certificate = object.as<Certificate>();
            const bool completes =
                certificate != nullptr && !settings_.issuers.empty() && certificate->public_key().inherits_parameters();
            const PublicKey own = or_stop(
                completes ? complete_key(*certificate, settings_.issuers, settings_.policy) : object.public_key(),
                file_);
            add_public(own, object.as<PublicKey>() != nullptr ? keycodec::check(object, settings_.policy)
                                                              : keycodec::check(own, settings_.policy));
        }
    }

    void add_public(const PublicKey& given, const Findings& before) {
        refuse_errors(before, is_mendable);
        PublicKey key = with_options(given);
        if (const auto pkcs1 = key.to_pkcs1())
            key = or_stop(PublicKey::from_pkcs1(*pkcs1, settings_.policy.limits), file_);  // with its NULL
        compare_findings(before, keycodec::check(key, settings_.policy));
        outputs_.push_back(or_stop(target_.write_public(key, options_), file_));
    }

    void add_private(const PrivateKey& given, const Findings& before) {
        const auto leading = std::exchange(leading_, std::nullopt);
        refuse_errors(before, is_mendable);
        const PrivateKey key = with_options(given);
        refuse_errors(keycodec::check(key, settings_.policy), key.public_key() ? writing_mends : nullptr);
        if (leading && !same_domain(*leading, key))
            throw Stop(file_, {ErrorCode::rejected, "the parameters before the key are not the key's"});
        if (!target_.private_form) {
            const PublicKey public_key = or_stop(key.public_key(), file_);
            return add_public(public_key, keycodec::check(public_key, settings_.policy));
        }
        const Secret der = or_stop(key.to_der(*target_.private_form), file_);
        compare_findings(before, keycodec::check(or_stop(PrivateKey::from_der(der.reveal(), settings_.reading), file_),
                                                 settings_.policy));
        outputs_.push_back(encode(key, der, *target_.private_form));
        wrote_private_key_ = true;
        if (key.was_encrypted() && !options_.encrypt)
            notes_.emplace_back("the key was encrypted, and is written in the clear; --encrypt keeps it encrypted");
        if (!key.attributes().empty() && !target_.is_pkcs8)
            notes_.push_back("the key's attributes are dropped: " + options_.to + " has no room for them");
    }

    Secret encode(const PrivateKey& key, const Secret& der, PrivateKeyForm form) {
        if (!options_.encrypt) return options_.der ? der : or_stop(key.to_pem(form), file_);
        if (!password_) password_ = new_password(options_, settings_.reading.password);
        return options_.der ? Secret(or_stop(key.to_encrypted_der(*password_, form), file_))
                            : Secret(or_stop(key.to_encrypted_pem(*password_, form), file_));
    }

    template <class Key>
    [[nodiscard]] Key with_options(Key key) const {
        const auto parameters = key.parameters();
        const bool to_name = options_.named_curve && parameters && parameters->explicit_curve();
        if (to_name && !key.curve())
            throw Stop(file_, {ErrorCode::rejected, "--named-curve: the explicit curve equals no named one"});
        if (const auto curve = to_name && !curve_ ? key.curve() : curve_)
            key = or_stop(key.with_parameters(DomainParameters::from_curve(*curve)), file_);
        if (options_.point.empty()) return key;
        return or_stop(
            key.with_point_form(options_.point == "compressed" ? PointForm::compressed : PointForm::uncompressed),
            file_);
    }

    void refuse_errors(const Findings& findings, bool (*excused)(const Finding&) = nullptr) const {
        for (const Finding& finding : findings) {
            if (finding.level != Level::error || (excused != nullptr && excused(finding))) continue;
            std::string message = "refused: " + to_string(finding);
            if (finding.rule == "ec.explicit-curve") message += "; --named-curve replaces it with its name";
            if (finding.rule == "private-key.curve-missing") message += "; give it with --curve";
            throw Stop(file_, {ErrorCode::rejected, message});
        }
    }

    void compare_findings(const Findings& before, const Findings& after) {
        refuse_errors(after);
        for (const Finding& finding : before) {
            const bool stays = std::ranges::count(after, finding.rule, &Finding::rule) != 0;
            if (!stays && is_mendable(finding)) notes_.push_back("mended: " + to_string(finding));
        }
        for (const Finding& finding : after) {
            if (finding.level == Level::warning) notes_.push_back("warning: " + to_string(finding));
        }
    }

    const Options& options_;
    Settings settings_;
    const std::string& file_;
    const Target& target_;
    std::optional<Curve> curve_;
    std::optional<DomainParameters> leading_;
    std::optional<Secret> password_;
    std::vector<Secret> outputs_;
    std::vector<std::string> notes_;  // told once the output is written
    bool wrote_private_key_ = false;
};

}  // namespace

Status convert(const Options& options) {
    check_destination(options, {.binary = options.der});
    return Converter(options).run();
}

}  // namespace cli
