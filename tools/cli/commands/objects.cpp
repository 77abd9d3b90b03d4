// The commands that report on every object of their files: inspect, check, verify and keynote verify.
#include "arguments/settings.hpp"
#include "commands/commands.hpp"
#include "commands/pipeline.hpp"
#include "io/output.hpp"
#include "report/json.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::Object;

constexpr std::string_view not_path_validation =
    "This is not path validation: trust, dates, revocation and constraints were not looked at.\n";
constexpr std::string_view not_evaluated =
    "Conditions and Licensees were not evaluated, nor whether the Authorizer is trusted.\n";

constexpr std::string_view not_verified =
    "Signatures on certificates and CRLs were not verified; --issuer adds that.\n";

using Judge = void (*)(const Object&, const Settings&, Record&);

Status judge_all(const Options& options, Judge judge, std::string_view caveat) {
    const Settings settings(options);
    const auto examine = [&](const Object& object, Record& record) {
        describe(object, record);
        judge(object, settings, record);
    };
    const auto render = [&](const Record& record, keycodec::Buffer& out) {
        if (options.quiet && record.status() == fine && record.worst() < keycodec::Level::warning) return;
        options.json ? append_json(record, out) : out.append(to_verdict(record));
    };
    const Summary summary = run_pipeline(options, settings.operand_read_options, {examine, render});
    if (caveat.empty() && summary.has_issued()) caveat = not_verified;
    if (!options.json) print("\n" + summary.to_text(true) + std::string(caveat));
    return std::max(summary.status(), settings.status);
}

void take(keycodec::Verdict verdict, Record& record) {
    record.verified = verdict.verified;
    record.findings = std::move(verdict.findings);
}

void refuse(std::string_view wanted, Record& record) {
    const std::string message = "this is no " + std::string(wanted) + " (" + std::string(record.kind) + ")";
    record = {.file = record.file,
              .index = record.index,
              .line = record.line,
              .error = {{keycodec::ErrorCode::unsupported, message}}};
}

void verify_assertion(const Object& object, const Settings& settings, Record& record) {
    const auto* assertion = object.as<keycodec::keynote::Assertion>();
    if (assertion == nullptr) return refuse("KeyNote assertion", record);
    const auto verdict = keycodec::keynote::verify(*assertion, settings.policy);
    record.dialect = verdict.dialect;
    take(static_cast<const keycodec::Verdict&>(verdict), record);
}

void verify_object(const Object& object, const Settings& settings, Record& record) {
    if (const auto* signed_object = object.as<keycodec::SignedObject>()) {
        auto verdict = keycodec::verify(*signed_object, settings.issuers, settings.policy);
        if (!settings.options.deny.empty())
            add_denied(settings.options, keycodec::check(object, settings.policy, settings.issuers), verdict);
        return take(std::move(verdict), record);
    }
    // An assertion names its own signer, so with --issuer it would be verified against a key that was not asked for.
    if (object.kind() == Object::Kind::keynote_assertion && settings.issuers.empty())
        return verify_assertion(object, settings, record);
    refuse("certificate, CRL or request, and so has no signature by an issuer", record);
}

void check_object(const Object& object, const Settings& settings, Record& record) {
    record.findings = keycodec::check(object, settings.policy, settings.issuers);
}

}  // namespace

Status inspect(const Options& options) {
    refuse_denials(options);
    const Settings settings(options);
    const auto render = [&](const Record& record, keycodec::Buffer& out) {
        const bool first = record.index == 0 && record.file.data() == options.files.front().data();
        options.json ? append_json(record, out) : out.append((first ? "" : "\n") + to_description(record));
    };
    const auto examine = [&](const Object& object, Record& record) {
        describe_in_detail(object, settings.policy.limits, record);
    };
    const Summary summary = run_pipeline(options, settings.operand_read_options, {examine, render});
    if (!options.json && summary.objects() > 1) print("\n" + summary.to_text(false));
    return summary.status();
}

Status check(const Options& options) {
    return judge_all(options, check_object, options.issuers.empty() ? "" : not_path_validation);
}

Status verify(const Options& options) {
    if (!options.signature.empty()) return verify_detached(options);
    if (!options.hash.empty() || options.salt_length)
        throw Stop("--hash and --salt-length go with --signature; a certificate, CRL or request names its own");
    return judge_all(options, verify_object, not_path_validation);
}

Status keynote_verify(const Options& options) { return judge_all(options, verify_assertion, not_evaluated); }

}  // namespace cli
