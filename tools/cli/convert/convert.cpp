// The convert command: which objects of its files go into which form, and what is lost on the way.
#include <algorithm>
#include <utility>

#include "commands/commands.hpp"
#include "convert/containers.hpp"
#include "convert/mending.hpp"
#include "convert/targets.hpp"
#include "io/input.hpp"
#include "io/password.hpp"
#include "io/spool.hpp"
#include "report/record.hpp"
#include "stop.hpp"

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
    if (!options.name.empty() && !target.has_name)
        throw Stop("--name goes with PKCS #12, JWK and OpenSSH; --to " + options.to + " has no room for one");
    if (printable(options.name) != options.name) throw Stop("--name is not UTF-8, or has a control character");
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
        : options_(options), settings_(options), target_(target), mender_(settings_, file_, notes_), spool_(options) {}

    Status run() {
        for (const std::string& file : options_.files) {
            file_ = file;
            read(&file == &options_.files.front() ? settings_.operand_read_options : settings_.read_options);
        }
        if (options_.files.size() > 1) file_.clear();
        const bool has_any = count_ > 0 || !container_.empty();
        if (!has_any && status_ == fine) throw Stop(file_, {ErrorCode::unsupported, nothing_to_write()});
        // An output file gets every key, or none; and so does a container.
        if (!has_any || (status_ != fine && (!options_.output.empty() || target_.is_container))) return status_;
        if (target_.is_container) write_container();
        spool_.add(Secret(target_.frame[2]), {});
        spool_.finish();
        tell_notes();
        return status_;
    }

private:
    void read(const ReadOptions& read_options) {
        constexpr std::size_t most_notes_held = 1000;
        parameters_.clear();
        last_key_.reset();
        Reader reader = open_reader(file_, read_options);
        while (auto object = reader.next()) {
            try {
                add(or_stop(std::move(*object), file_));
            } catch (const Stop& stop) {
                if (stop.file() != file_) throw;
                complain(stop.file(), stop.error());
                status_ = std::max(status_, status_of(stop.error()));
            }
            check_count();
            if (notes_.size() + told_later_.size() > most_notes_held) tell_notes();
        }
        write_held();
        check_count();
        if (last_key_) check_parameters(parameters_, *last_key_, "after");
        keep_notes();
    }

    // Parameters between two keys may be either's. Those of another algorithm are passed over, since a server's file
    // may have its Diffie-Hellman group too.
    void check_parameters(const std::vector<DomainParameters>& all, const PrivateKey& key,
                          const std::string& side) const {
        for (const DomainParameters& one : all) {
            const bool leads_key = side == "before" && &one == &all.back();
            const bool counts =
                leads_key || (one.algorithm() == key.algorithm() && !(last_key_ && same_domain(one, *last_key_)));
            if (counts && !same_domain(one, key))
                throw Stop(file_, {ErrorCode::rejected, "the parameters " + side + " the key are not the key's"});
        }
    }

    void check_count() const {
        if (count_ <= 1) return;
        const std::string holds = options_.files.size() > 1 ? "the files hold several " : "it holds several ";
        const auto stop = [&](const std::string& why) { return Stop(file_, {ErrorCode::ambiguous, holds + why}); };
        if (target_.holds_one)
            throw stop(target_.write_signed != nullptr
                           ? "objects, and DER holds one; use --to pem"
                           : "keys, and --to " + options_.to + " holds one" +
                                 (target_.is_container ? "; --to pkcs8 writes them all, and --to pem their certificates"
                                                       : ""));
        if (options_.der) throw stop("keys, and DER holds one; leave --der out");
        if (target_.keeps == Target::Keeps::jwk_members && !options_.name.empty())
            throw stop("keys, and one kid would not tell them apart; leave --name out");
    }

    [[nodiscard]] std::string nothing_to_write() const {
        const std::string holds = options_.files.size() > 1 ? "the files hold no " : "it holds no ";
        if (target_.write_signed != nullptr)
            return holds + "certificate, CRL or request; a key is written with --to spki or --to pkcs8";
        if (target_.is_container) return holds + "private key or certificate, which --to " + options_.to + " needs";
        return holds + (target_.write_public == nullptr ? "private key, which --to " + options_.to + " needs" : "key");
    }

    void keep_notes() {
        for (std::string& note : std::exchange(notes_, {})) told_later_.emplace_back(file_, std::move(note));
    }

    void tell_notes() {
        keep_notes();
        for (const auto& [file, note] : std::exchange(told_later_, {}))
            file.empty() ? complain(note) : complain(file, note);
    }

    void write_container() {
        for (const auto& [file, issuer] : settings_.issuer_certificates) {
            note_trust(issuer, file);
            container_.add_certificate(*issuer.as<Certificate>(), nullptr);
        }
        if (!container_.has_key() && distrusted_) throw Stop(distrusted_->first, distrusted_->second);
        std::ranges::move(container_.notes(options_.name), std::back_inserter(notes_));
        if (!container_.has_key())
            notes_.emplace_back("there is no private key, so this is a trust store: Java trusts each certificate");
        if (target_.is_legacy)
            notes_.emplace_back(
                "3DES and a SHA-1 MAC are weak, and only for old systems; use --to pkcs12 wherever that is read");
        const Bytes file = or_stop(container_.write(options_.name, target_.is_legacy, password()), file_);
        spool_.add(Secret(file), {.binary = true, .secret = container_.has_key()});
    }

    // The certificates of a PKCS #12 file come in any order, so they wait for its keys.
    void write_held() {
        std::vector<Object> held = std::exchange(held_, {});
        put_paired_first(held);
        if (target_.is_container) {
            for (const Object& object : held) {
                if (const auto* one = object.as<Certificate>()) container_.add_certificate(*one, object.pkcs12());
            }
            return;
        }
        for (const Certificate& certificate : chains_of(held, notes_))
            emit(or_stop(target_.write_signed(certificate), file_));
        for (const Object& object : held) {
            if (const auto* crl = object.as<Crl>()) emit(or_stop(target_.write_signed(*crl), file_));
            if (object.as<PrivateKey>() != nullptr) pass_over(object);
        }
    }

    void pass_over(const Object& object) { notes_.push_back("passed over: " + std::string(to_string(object.kind()))); }

    void note_trust(const Object& object, const std::string& file) {
        if (object.trust_limit() == Object::TrustLimit::none) return;
        const std::string subject = object.as<Certificate>()->subject();
        if (object.trust_limit() == Object::TrustLimit::some_purposes)
            return notes_.push_back(subject + " is trusted for some purposes only, and that limit is dropped");
        const std::string whose = "OpenSSL's trust settings reject " + subject;
        notes_.push_back(whose + ", and are dropped");
        if (!distrusted_)
            distrusted_.emplace(file,
                                Error(ErrorCode::rejected, whose + ", but a trust store would trust it; leave it out"));
    }

    // What came beside the object, and is not written.
    void note_surroundings(const Object& object) {
        note_trust(object, file_);
        if (object.pkcs12() == nullptr) return;
        for (const std::string& bag : object.pkcs12()->passed_over) notes_.push_back("passed over: " + bag);
        for (const std::string& oid : object.pkcs12()->other_attributes) {
            if (target_.is_container) notes_.push_back("the attribute " + oid + " of a bag is dropped");
        }
    }

    void add(const Object& object) {
        const Pkcs12Entry* entry = object.pkcs12();
        if (entry == nullptr || entry->index == 0) write_held();
        note_surroundings(object);
        if (entry != nullptr && (target_.write_signed != nullptr || target_.is_container)) {
            held_.push_back(object);
            if (!target_.is_container || object.as<Certificate>() != nullptr) return;
        }
        write(object);
    }

    void write(const Object& object) {
        const auto* whole = object.as<SignedObject>();
        const auto* binary = object.as<keynote::Principal>();
        if (target_.write_signed != nullptr && whole != nullptr) {
            emit(or_stop(target_.write_signed(*whole), file_));
        } else if (const auto* parameters = object.as<DomainParameters>()) {
            parameters_.push_back(*parameters);
        } else if (object.as<PrivateKey>() != nullptr && target_.write_signed == nullptr) {
            add_private(object);
        } else if (binary != nullptr && target_.write_principal != nullptr) {
            emit(or_stop(target_.write_principal(*binary, options_), file_));
        } else if (target_.is_container && object.as<Certificate>() != nullptr) {
            container_.add_certificate(*object.as<Certificate>(), nullptr);
        } else if (target_.write_public == nullptr || object.kind() == Object::Kind::crl || accompanies_key(object)) {
            pass_over(object);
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
        emit(or_stop(target_.write_public(mender_.mend(given, before), {options_, source, password_}), file_));
        note_losses(source);
        if (source.as<PrivateKey>() != nullptr && target_.name == "raw")
            notes_.emplace_back("this is the public half; --to raw-private writes the private key");
    }

    void add_private(const Object& source) {
        const auto parameters = std::exchange(parameters_, {});
        const PrivateKey key =
            mender_.mend(*source.as<PrivateKey>(), keycodec::check(source, settings_.policy), target_.takes_private());
        check_parameters(parameters, key, "before");
        last_key_ = key;
        if (!target_.takes_private()) {
            const PublicKey public_key = or_stop(key.public_key(), file_);
            return add_public(public_key, source, keycodec::check(public_key, settings_.policy));
        }
        if (target_.is_container) {
            if (container_.set_key(key, source.pkcs12())) ++count_;
        } else {
            if (options_.encrypt) password();
            emit(or_stop(target_.write_private(key, {options_, source, password_}), file_), true);
        }
        note_losses(source);
        if (key.was_encrypted() && !options_.encrypt && !target_.is_container) {
            notes_.push_back(std::string("the key was encrypted, and is written in the clear") +
                             (target_.can_encrypt ? "; --encrypt keeps it encrypted" : ""));
        }
        if (!key.attributes().empty() && target_.keeps != Target::Keeps::attributes)
            notes_.push_back("the key's attributes are dropped: " + options_.to + " has no room for them");
    }

    // The password to encrypt with. It is asked for once.
    const Secret& password() {
        if (!password_) password_ = new_password(options_, settings_.read_options.password);
        return *password_;
    }

    // No restriction is dropped in silence.
    void note_losses(const Object& source) {
        const JwkMembers* jwk = target_.keeps != Target::Keeps::jwk_members ? source.jwk() : nullptr;
        const SshEntry* ssh = target_.keeps != Target::Keeps::ssh_entry ? source.ssh() : nullptr;
        const auto note = [&](const std::string& what) {
            notes_.push_back(what + " dropped: " + options_.to + " has no room for that");
        };
        const bool has_alg =
            jwk != nullptr && !jwk->alg.empty() && !jwk->alg.starts_with("ML-DSA-");  // that is its type
        if (jwk != nullptr && (!jwk->use.empty() || has_alg || jwk->key_ops))
            note("the JWK's restriction by use, alg or key_ops is");
        if (jwk != nullptr && !jwk->others.empty()) note("the JWK's further members are");
        if (ssh != nullptr && !ssh->options.empty()) note("the restriction " + in_quotes(ssh->options) + " is");
        if (ssh != nullptr && !kind_of(*ssh).empty()) note("that this is " + std::string(kind_of(*ssh)) + " is");
        const bool has_one_point_form =
            target_.keeps == Target::Keeps::jwk_members || target_.keeps == Target::Keeps::ssh_entry;
        if (has_one_point_form && options_.point == "compressed") note("--point compressed is");
    }

    void emit(Secret part, bool is_secret = false) {
        if (const std::string_view before = target_.frame[count_++ == 0 ? 0 : 1]; !before.empty())
            spool_.add(Secret(before), {});
        spool_.add(std::move(part), {is_binary(target_, options_), is_secret});
    }

    const Options& options_;
    Settings settings_;
    std::string file_;  // that is being read
    const Target& target_;
    Status status_ = settings_.status;
    std::vector<std::string> notes_;                               // about that file
    std::vector<std::pair<std::string, std::string>> told_later_;  // once the output is written
    Mender mender_;
    Spool spool_;
    std::size_t count_ = 0;
    std::vector<DomainParameters> parameters_;  // those since the last private key
    std::optional<PrivateKey> last_key_;
    std::optional<Secret> password_;
    Pkcs12Builder container_;
    std::vector<Object> held_;
    std::optional<std::pair<std::string, Error>> distrusted_;  // the first such certificate, with its file
};

}  // namespace

Status convert(const Options& options) {
    const Target& target = find_target(options.to);
    check_usage(target, options);
    check_destination(options, {.binary = is_binary(target, options)});
    return Converter(options, target).run();
}

}  // namespace cli
