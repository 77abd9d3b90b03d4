// The convert command: which objects of a file go into which form, and what is lost on the way.
#include <algorithm>
#include <utility>

#include "commands.hpp"
#include "input.hpp"
#include "mending.hpp"
#include "password.hpp"
#include "record.hpp"
#include "spool.hpp"
#include "stop.hpp"
#include "targets.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

bool is_binary(const Target& target, const Options& options) {
    return options.der || target.encoding == Target::Encoding::binary;
}

void check_usage(const Target& target, const Options& options) {
    if (options.encrypt && !target.can_encrypt)
        throw Stop("--encrypt goes with --to pkcs8, pkcs8-v2, openssh-private or pkcs12");
    if (!options.new_password_file.empty() && !options.encrypt && !target.is_container)
        throw Stop("--new-password-file requires --encrypt");
    if (options.der && target.encoding == Target::Encoding::text)
        throw Stop("--to " + options.to + " is text, so --der does not apply");
    if (!options.dialect.empty() && target.write_principal == nullptr)
        throw Stop("--dialect goes with --to keynote-hex or --to keynote-base64");
    if (target.write_signed != nullptr && (options.named_curve || !options.point.empty() || !options.curve.empty()))
        throw Stop("--to " + options.to + " changes nothing, so --point, --named-curve and --curve do not apply");
}

class Converter {
public:
    Converter(const Options& options, const Target& target)
        : options_(options),
          settings_(options),
          file_(options.files[0]),
          target_(target),
          mender_(settings_, notes_),
          spool_(options) {}

    Status run() {
        constexpr std::size_t most_notes_held = 1000;
        Status status = settings_.status;
        Reader reader = open_reader(file_, settings_.operand_reading);
        while (auto object = reader.next()) {
            try {
                add(or_stop(std::move(*object), file_));
            } catch (const Stop& stop) {
                if (stop.file() != file_) throw;
                complain(stop.file(), stop.error());
                status = std::max(status, status_of(stop.error()));
            }
            if (count_ > 1 && (target_.holds_one || options_.der)) throw too_many();
            if (notes_.size() > most_notes_held) tell_notes();
        }
        if (count_ == 0 && status == fine) throw Stop(file_, {ErrorCode::unsupported, nothing_to_write()});
        // An output file gets every key, or none; and so does a container.
        if (count_ == 0 || (status != fine && (!options_.output.empty() || target_.is_container))) return status;
        if (contained_) {
            certificates_.insert(certificates_.end(), settings_.issuer_certificates.begin(),
                                 settings_.issuer_certificates.end());
            spool_.add(write_private(contained_->first, contained_->second), {.binary = true, .secret = true});
        }
        spool_.add(Secret(target_.frame[2]), {});
        spool_.finish();
        tell_notes();
        return status;
    }

private:
    [[nodiscard]] Stop too_many() const {
        return {file_,
                {ErrorCode::ambiguous,
                 target_.write_signed != nullptr ? "it holds several objects, and DER holds one; use --to pem"
                 : target_.holds_one             ? "it holds several keys, and --to " + options_.to + " holds one"
                                                 : "it holds several keys, and DER holds one; leave --der out"}};
    }

    [[nodiscard]] std::string nothing_to_write() const {
        if (target_.write_signed != nullptr)
            return "it holds no certificate, CRL or request; a key is written with --to spki or --to pkcs8";
        return target_.write_public == nullptr ? "it holds no private key, which --to " + options_.to + " needs"
                                               : "it holds no key";
    }

    void tell_notes() {
        for (const std::string& note : notes_) complain(file_, note);
        notes_.clear();
    }

    void add(const Object& object) {
        const auto* whole = object.as<SignedObject>();
        const auto* binary = object.as<keynote::Principal>();
        if (target_.write_signed != nullptr && whole != nullptr) {
            emit(or_stop(target_.write_signed(*whole), file_));
        } else if (const auto* parameters = object.as<DomainParameters>()) {
            leading_ = *parameters;
        } else if (object.as<PrivateKey>() != nullptr && target_.write_signed == nullptr) {
            add_private(object);
        } else if (binary != nullptr && target_.write_principal != nullptr) {
            emit(or_stop(target_.write_principal(*binary, options_), file_));
        } else if (target_.is_container && object.as<Certificate>() != nullptr) {
            certificates_.push_back(*object.as<Certificate>());
        } else if (target_.write_public == nullptr || object.kind() == Object::Kind::crl) {
            notes_.push_back("passed over: " + std::string(to_string(object.kind())));
        } else {
            const auto* certificate = object.as<Certificate>();
            const bool completes =
                certificate != nullptr && !settings_.issuers.empty() && certificate->public_key().inherits_parameters();
            const PublicKey own = or_stop(
                completes ? complete_key(*certificate, settings_.issuers, settings_.policy) : object.public_key(),
                file_);
            add_public(own, object,
                       object.as<PublicKey>() != nullptr ? keycodec::check(object, settings_.policy)
                                                         : keycodec::check(own, settings_.policy));
        }
    }

    void add_public(const PublicKey& given, const Object& source, Findings before) {
        // A line that is written back keeps its marker.
        if (target_.keeps == Target::Keeps::ssh_entry)
            std::erase_if(before, [](const Finding& finding) { return finding.rule == "ssh.revoked"; });
        emit(or_stop(target_.write_public(mender_.mend(given, before), {options_, source, password_, certificates_}),
                     file_));
        note_losses(source);
    }

    void add_private(const Object& source) {
        const auto leading = std::exchange(leading_, std::nullopt);
        const PrivateKey key = mender_.mend(*source.as<PrivateKey>(), keycodec::check(source, settings_.policy),
                                            target_.write_private != nullptr);
        if (leading && !same_domain(*leading, key))
            throw Stop(file_, {ErrorCode::rejected, "the parameters before the key are not the key's"});
        if (target_.write_private == nullptr) {
            const PublicKey public_key = or_stop(key.public_key(), file_);
            return add_public(public_key, source, keycodec::check(public_key, settings_.policy));
        }
        if (target_.is_container) {
            contained_.emplace(key, source);
            ++count_;
        } else {
            emit(write_private(key, source), true);
        }
        note_losses(source);
        if (key.was_encrypted() && !options_.encrypt && !target_.is_container) {
            notes_.push_back(std::string("the key was encrypted, and is written in the clear") +
                             (target_.can_encrypt ? "; --encrypt keeps it encrypted" : ""));
        }
        if (!key.attributes().empty() && target_.keeps != Target::Keeps::attributes)
            notes_.push_back("the key's attributes are dropped: " + options_.to + " has no room for them");
    }

    Secret write_private(const PrivateKey& key, const Object& source) {
        if (!password_ && (options_.encrypt || target_.is_container))
            password_ = new_password(options_, settings_.reading.password);
        return or_stop(target_.write_private(key, {options_, source, password_, certificates_}), file_);
    }

    // No restriction is dropped in silence.
    void note_losses(const Object& source) {
        const JwkMembers* jwk = target_.keeps != Target::Keeps::jwk_members ? source.jwk() : nullptr;
        const SshEntry* ssh = target_.keeps != Target::Keeps::ssh_entry ? source.ssh() : nullptr;
        const auto note = [&](const std::string& what) {
            notes_.push_back(what + " dropped: " + options_.to + " has no room for that");
        };
        if (jwk != nullptr && (!jwk->use.empty() || !jwk->alg.empty() || jwk->key_ops))
            note("the JWK's restriction by use, alg or key_ops is");
        if (jwk != nullptr && !jwk->others.empty()) note("the JWK's further members are");
        if (ssh != nullptr && !ssh->options.empty()) note("the restriction " + in_quotes(ssh->options) + " is");
        if (ssh != nullptr && !kind_of(*ssh).empty()) note("that this is " + std::string(kind_of(*ssh)) + " is");
    }

    void emit(Secret part, bool is_secret = false) {
        if (const std::string_view before = target_.frame[count_++ == 0 ? 0 : 1]; !before.empty())
            spool_.add(Secret(before), {});
        spool_.add(std::move(part), {is_binary(target_, options_), is_secret});
    }

    const Options& options_;
    Settings settings_;
    const std::string& file_;
    const Target& target_;
    std::vector<std::string> notes_;  // told once the output is written
    Mender mender_;
    Spool spool_;
    std::size_t count_ = 0;
    std::optional<DomainParameters> leading_;
    std::optional<Secret> password_;
    std::optional<std::pair<PrivateKey, Object>> contained_;
    std::vector<Certificate> certificates_;
};

}  // namespace

Status convert(const Options& options) {
    const Target& target = find_target(options.to);
    check_usage(target, options);
    check_destination(options, {.binary = is_binary(target, options)});
    return Converter(options, target).run();
}

}  // namespace cli
