// The commands about one signature: sign, verify with --signature, signature and keynote sign.
#include <strings.h>

#include <algorithm>

#include "arguments/settings.hpp"
#include "commands/commands.hpp"
#include "io/input.hpp"
#include "io/output.hpp"
#include "report/human.hpp"
#include "report/json.hpp"
#include "stop.hpp"
#include "text/wrapping/raw.hpp"

namespace cli {
namespace {

using keycodec::SignatureAlgorithm;

SignatureAlgorithm choose_algorithm(const Options& options, const keycodec::KeyInfo& key) {
    const auto named = SignatureAlgorithm::find(options.algorithm);
    // A name of JOSE's also fixes the curve and the parameters.
    for (const std::string_view alias : named ? named->aliases() : std::span<const std::string_view>()) {
        const auto jose = ::strcasecmp(std::string(alias).c_str(), options.algorithm.c_str()) == 0
                              ? keycodec::find_jose_algorithm(alias, key)
                              : keycodec::Error(keycodec::ErrorCode::absent, "");
        if (!jose && jose.error().code() == keycodec::ErrorCode::absent) continue;
        if (!options.hash.empty() || options.salt_length)
            throw Stop(std::string(alias) +
                       " fixes its own parameters; --hash and --salt-length go with the algorithm "
                       "RSASSA-PSS");
        return or_stop(jose, options.key);
    }
    if (!named)
        throw no_such("signature algorithm", options.algorithm, names_in<keycodec::SignatureAlgorithm>(), "algorithms");
    const auto& usual = named->pss_parameters();
    if (!usual) {
        if (!options.hash.empty() || options.salt_length)
            throw Stop("--hash and --salt-length are for RSASSA-PSS only");
        return *named;
    }
    keycodec::PssParameters parameters = key.pss_parameters().value_or(*usual);
    if (!options.hash.empty()) {
        const auto hash = keycodec::DigestAlgorithm::find(options.hash);
        if (!hash) throw no_such("hash", options.hash, names_in<keycodec::DigestAlgorithm>(), "algorithms");
        if (*hash != parameters.hash) parameters = {*hash, *hash, static_cast<std::uint32_t>(hash->size())};
    }
    parameters.salt_length = options.salt_length.value_or(parameters.salt_length);
    return SignatureAlgorithm::pss(parameters);
}

// What to type about a detached signature that the library has found to be in another form.
void add_advice(keycodec::Finding& finding, const keycodec::PublicKey& key) {
    std::string& message = finding.message;
    const auto says = [&](std::string_view words) { return message.find(words) != std::string::npos; };
    constexpr std::string_view salt = "made with a salt length of ";
    if (says(salt)) {
        const std::string_view rest = std::string_view(message).substr(message.find(salt) + salt.size());
        message += "; if that is acceptable, give --salt-length " + std::string(rest.substr(0, rest.find(',')));
    } else if (const auto curve = key.curve(); curve && says("fixed-width")) {
        message +=
            "; convert it with `keycodec signature FILE --to der --curve " + std::string(curve->name()) + " -o OUT`";
    } else if (says("base64 text")) {
        message += ", as with `base64 -d FILE > OUT`";
    }
}

keycodec::PrivateKey load_signing_key(const Options& options, const Settings& settings) {
    if (settings.operand_read_options.raw) {
        const keycodec::Object object = first_object(options.key, settings.operand_read_options);
        if (object.as<keycodec::PrivateKey>() == nullptr) throw Stop("signing takes a private key; give --raw-private");
        return *object.as<keycodec::PrivateKey>();
    }
    const keycodec::Secret file = read_secret(options.key, 8 * settings.policy.limits.object_bytes);
    return or_stop(keycodec::load_private_key(file.reveal(), settings.policy, settings.read_options.password),
                   options.key);
}

keycodec::Bytes read_digest(const std::string& file, const SignatureAlgorithm& algorithm, const Settings& settings) {
    keycodec::Bytes digest = read_bytes(file, settings.policy.limits.object_bytes);
    if (const auto fault = keycodec::detail::digest_fault(digest, algorithm)) throw Stop(file, *fault);
    return digest;
}

keycodec::Result<keycodec::Bytes> in_other_form(keycodec::ByteView signature, const keycodec::Curve& curve,
                                                bool to_der) {
    using keycodec::SignatureValue;
    if (to_der) return SignatureValue::from_raw(signature, curve).transform(&SignatureValue::to_der);
    return SignatureValue::from_der(signature).and_then([&](const auto& value) { return value.to_raw(curve); });
}

}  // namespace

Status verify_detached(const Options& options) {
    if (options.files.size() != 1 || !options.issuers.empty())
        throw Stop("--signature goes with one file of data, and without --issuer");
    const Settings settings(options);
    const keycodec::Object source = first_object(options.key, settings.operand_read_options);
    const auto key = or_stop(source.public_key(), options.key);
    const SignatureAlgorithm algorithm = choose_algorithm(options, key);
    if (source.jwk() != nullptr && !allows_verifying(*source.jwk(), algorithm, key))
        throw Stop(options.key,
                   {keycodec::ErrorCode::rejected, "the JWK's use, alg or key_ops does not allow this signature"});
    const keycodec::Bytes signature = read_bytes(options.signature, settings.policy.limits.object_bytes);
    const std::string& data = options.files[0];
    auto verdict =
        options.digest
            ? keycodec::verify_digest(read_digest(data, algorithm, settings), signature, algorithm, key,
                                      settings.policy)
            : or_stop(keycodec::verify_stream(open_source(data), signature, algorithm, key, settings.policy), data);
    for (keycodec::Finding& objection : objections_to_line(source, settings.policy)) {
        verdict.findings.push_back(std::move(objection));
        verdict.verified = false;
    }
    if (!options.deny.empty())
        add_denied(
            options,
            source.jwk() != nullptr ? keycodec::check(source, settings.policy) : keycodec::check(key, settings.policy),
            verdict);
    for (keycodec::Finding& finding : verdict.findings) add_advice(finding, key);
    const Record record{.file = options.files[0],
                        .key = facts_of(key),
                        .signature = facts_of(algorithm),
                        .findings = std::move(verdict.findings),
                        .verified = verdict.verified};
    options.json ? print_json(record) : print(to_verdict(record));
    return record.status();
}

Status sign(const Options& options) {
    constexpr Content content{.binary = true};
    check_destination(options, content);
    const Settings settings(options);
    const keycodec::PrivateKey key = load_signing_key(options, settings);
    const SignatureAlgorithm algorithm = choose_algorithm(options, key);
    const std::string& data = options.files[0];
    const auto signature =
        options.digest ? keycodec::sign_digest(read_digest(data, algorithm, settings), algorithm, key, settings.policy)
                       : keycodec::sign_stream(open_source(data), algorithm, key, settings.policy);
    const bool blames_data = !signature && (signature.error().code() == keycodec::ErrorCode::io ||
                                            signature.error().code() == keycodec::ErrorCode::limit);
    deliver(options, {or_stop(signature, blames_data ? data : options.key)}, content);
    return fine;
}

Status convert_signature(const Options& options) {
    const std::string& file = options.files[0];
    const keycodec::Curve curve = find_curve(options.curve);  // before standard input is waited for
    const keycodec::Bytes given = read_bytes(file, keycodec::Limits{}.object_bytes);
    const auto decoded = keycodec::text::binary_or_digits(keycodec::text_of(given));
    if (!decoded)
        throw Stop(file, {keycodec::ErrorCode::malformed,
                          "this text is not base64, base64url or hex; give only the signature, without a prefix or "
                          "JSON around it"});
    const bool to_der = options.to == "der";
    const auto converted = in_other_form(decoded->view(), curve, to_der);
    if (!converted && in_other_form(decoded->view(), curve, !to_der))
        throw Stop(file,
                   {converted.error().code(), converted.error().message() + "; it seems to be in that form already"});
    if (!converted && decoded->size() != given.size())
        throw Stop(file, {converted.error().code(), "once the text is decoded, " + converted.error().message()});
    deliver(options, {or_stop(converted, file)}, {.binary = true});
    return fine;
}

Status keynote_sign(const Options& options) {
    check_destination(options, {});
    const Settings settings(options);
    const keycodec::PrivateKey key = load_signing_key(options, settings);
    const std::string& file = options.files[0];
    std::string text;
    keycodec::Reader reader = open_reader(file, settings.read_options);
    while (auto next = reader.next()) {
        const keycodec::Object object = or_stop(std::move(*next), file);
        const auto* assertion = object.as<keycodec::keynote::Assertion>();
        if (assertion == nullptr) throw Stop(file, {keycodec::ErrorCode::unsupported, "this is no KeyNote assertion"});
        const auto signed_one =
            keycodec::keynote::sign(*assertion, options.algorithm, key, settings.policy, chosen_dialect(options));
        text.append(text.empty() ? "" : "\n")
            .append(or_stop(signed_one, file + ":" + std::to_string(object.line().value_or(1))).text());
    }
    deliver(options, {keycodec::bytes_of(text)}, {});
    return fine;
}

}  // namespace cli
