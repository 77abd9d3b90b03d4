// Signatures on assertions (RFC 2792 §4, RFC 5708 §4 and §5).
#include "codec/write/writer.hpp"
#include "formats/keynote/assertion.hpp"
#include "formats/keynote/identifier.hpp"
#include "policy/rules/object_rules.hpp"
#include "policy/signatures/signature_rules.hpp"

namespace keycodec::keynote {
namespace {

using policy::Report;
using enum policy::RuleId;

constexpr const char* signature_field = "Signature";

struct Method {
    SignatureAlgorithm algorithm;
    Encoding encoding;
    bool as_x509;

    [[nodiscard]] bool is_rsa() const noexcept { return entry_of(algorithm).scheme == tables::SignatureScheme::pkcs1; }
};

// "sig-x509-" names a hash of "sig-rsa-". The Authorizer is a certificate, whose key says whether it is RSA or DSA.
const tables::SignatureAlgorithm* for_certificate(const tables::SignatureAlgorithm* with_rsa,
                                                  const AssertionData& assertion) {
    const auto key = assertion.authorizer ? assertion.authorizer->key() : std::nullopt;
    if (!key || keys::data_of(*key).family() != keys::KeyFamily::dsa) return with_rsa;
    for (const tables::SignatureAlgorithm* known : tables::all_signature_algorithms) {
        if (known->scheme == tables::SignatureScheme::dsa && known->hash == with_rsa->hash) return known;
    }
    return with_rsa;
}

std::optional<Method> find_method(std::string_view name, const AssertionData& assertion) {
    const auto parts = AlgorithmName::parse(name);
    for (const tables::SignatureAlgorithm* known : tables::all_signature_algorithms) {
        const std::string_view own = known->keynote_name;
        if (!parts || own.empty()) continue;
        const bool as_x509 = assertion.authorizer_is_certificate && own.starts_with("rsa-") &&
                             parts->is(concat("sig-x509", own.substr(3)));
        if (as_x509 || parts->is(concat("sig-", own)))
            return Method{Access::make<SignatureAlgorithm>(as_x509 ? for_certificate(known, assertion) : known),
                          parts->encoding, as_x509};
    }
    return std::nullopt;
}

std::string known_methods() {
    std::vector<std::string_view> names;
    for (const auto* known : tables::all_signature_algorithms) {
        if (!known->keynote_name.empty()) names.push_back(known->keynote_name);
    }
    return concat("sig-, then ", join(names, " or "), ", then -hex or -base64");
}

std::optional<PublicKey> signer_of(const AssertionData& assertion, Report& report) {
    const auto& authorizer = assertion.authorizer;
    if (auto key = authorizer ? authorizer->key() : std::nullopt) return key;
    std::string what = "depends on an attribute that the assertion does not define";
    if (authorizer)
        what = authorizer->kind() == Principal::Kind::binary
                   ? "is a binary identifier"
                   : "is the opaque name " + quoted(text_of(authorizer->bytes()));
    report.add(keynote_signer_not_a_key, Path("Authorizer"), "the Authorizer ", what, ", and only a key can sign");
    return std::nullopt;
}

std::string with_line_ends(std::string_view text, std::string_view from, std::string_view to) {
    std::string changed;
    for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
        changed.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return changed.append(text);
}

// Holds a claim against the key. If it fails, and would hold with LF for CRLF or the reverse, says so instead.
bool verify_exact_bytes(const policy::Claim& claim, const PublicKey& key, Report& report) {
    Report exact(report.policy());
    const bool holds = policy::verify_claim(claim, key, policy::WhoseKey::anothers, {}, exact);
    if (exact.fired(signature_invalid)) {
        const std::string_view text = text_of(claim.message.whole);
        const bool crlf = contains(text, "\r\n");
        const std::string other = crlf ? with_line_ends(text, "\r\n", "\n") : with_line_ends(text, "\n", "\r\n");
        Report ignored(report.policy());
        if (policy::verify_claim({claim.scheme, {bytes_of(other)}, claim.signature, ""}, key,
                                 policy::WhoseKey::anothers, {}, ignored)) {
            report.add(signature_invalid, Path(signature_field), policy::Citing{"RFC 2792 §4"},
                       "the signature does not verify, because the line ends were changed to ", crlf ? "CRLF" : "LF",
                       " after signing; change them back");
            return false;
        }
    }
    report.merge(std::move(exact));
    return holds;
}

// A signature that is as long as the modulus is libkeynote's; the RFC's is longer, by its OCTET STRING.
// Returns the dialect of a signature that holds. DSA counts as the RFC's.
std::optional<Dialect> verify_bits(const Method& method, ByteView bits, std::string_view message, const PublicKey& key,
                                   Report& report) {
    const Path path(signature_field);
    policy::Claim claim{{method.algorithm}, {bytes_of(message)}, bits, signature_field};
    if (!policy::check_signer_fit(method.algorithm, keys::data_of(key), path, report)) return std::nullopt;
    if (method.is_rsa() || method.as_x509) {
        claim.scheme.bare_digest = method.is_rsa() && bits.size() == octets_for(keys::data_of(key).modulus_bits);
        codec::DerReader reader(bits);
        if (const auto inner = claim.scheme.bare_digest ? bits : reader.read_octet_string(bits))
            claim.signature = *inner;
    }
    if (!policy::check_signature_value(method.algorithm, codec::BitsView(claim.signature), path, report) ||
        !verify_exact_bytes(claim, key, report)) {
        return std::nullopt;
    }
    return claim.scheme.bare_digest ? Dialect::libkeynote : Dialect::rfc2792;
}

// The findings of the verdict are left in the report.
Verdict judge(const Assertion& assertion, Report& report) {
    const AssertionData& data = data_of(assertion);
    const Path path(signature_field);
    policy::check_remarks(data.remarks, report);
    const auto key = signer_of(data, report);
    if (key) policy::check_strength(keys::data_of(*key), Path("Authorizer"), report);
    if (data.signature.empty()) {
        report.add(keynote_unsigned, path, "the assertion is not signed");
        return {};
    }
    const std::string_view name = assertion.signature_algorithm();
    const auto method = name.size() < data.signature.size() ? find_method(name, data) : std::nullopt;
    if (!method) {
        report.add(signature_unknown_algorithm, path, policy::Citing{"RFC 2792 §6"}, "the algorithm ", quoted(name),
                   " is not known; it must be ", known_methods());
        return {};
    }
    policy::check_hash(method->algorithm, policy::Purpose::check, path, report);
    const auto bits = decode_bits(data.signature, method->encoding);
    if (!bits) report.add(signature_malformed, path, policy::Citing{"RFC 2792 §4"}, bits.error().message());
    const auto dialect = bits && key
                             ? verify_bits(*method, bits->view(), concat(data.signed_text, name, ":"), *key, report)
                             : std::nullopt;
    Verdict verdict;
    verdict.verified = dialect && !report.has_error();
    if (method->is_rsa()) verdict.dialect = dialect;
    return verdict;
}

std::string signature_line(std::string_view algorithm, std::string_view digits, std::string_view line_end) {
    constexpr std::size_t width = 64;
    std::string line = concat("Signature: \"", algorithm, ":");
    for (; !digits.empty(); digits.remove_prefix(std::min(width, digits.size())))
        line += concat("\\", line_end, "        ", digits.substr(0, width));
    return concat(line, "\"", line_end);
}

}  // namespace

void check_assertion(const Assertion& assertion, Report& report) {
    const bool verified = judge(assertion, report).verified;
    if (report.has_error() || report.fired(signature_invalid)) return;
    const AssertionData& data = data_of(assertion);
    if (const auto key = data.authorizer ? data.authorizer->key() : std::nullopt) {
        policy::check_allowed(keys::data_of(*key), Path("Authorizer"), report);
        policy::check_own_numbers(keys::data_of(*key), {.key = Path("Authorizer")}, report);
    }
    if (!verified && !data.signature.empty()) policy::note_nothing_to_verify(Path(signature_field), report);
}

Verdict verify(const Assertion& assertion, const Policy& policy) {
    Report report(policy);
    Verdict verdict = judge(assertion, report);
    verdict.findings = std::move(report).take();
    return verdict;
}

Result<Assertion> sign(const Assertion& assertion, std::string_view algorithm, const PrivateKey& key,
                       const Policy& policy, std::optional<Dialect> dialect) {
    const AssertionData& data = data_of(assertion);
    if (algorithm.ends_with(':')) algorithm.remove_suffix(1);
    const auto method = find_method(algorithm, data);
    if (!method) return unsupported("the algorithm ", quoted(algorithm), " is not known; it must be ", known_methods());

    // No policy can waive the next two checks, since such a signature could never verify.
    const Policy defaults;
    Report report(defaults);
    const auto authorizer = signer_of(data, report);
    const auto own = key.public_key();
    if (!own) return own.error();
    if (authorizer && !same_key(*authorizer, *own))
        report.add(signature_key_mismatch, Path("Authorizer"), policy::Citing{"RFC 2704 §4.6.7"},
                   "the signing key is not the Authorizer's");
    if (auto failure = report.rejection()) return *failure;

    const std::string_view line_end = contains(data.signed_text, "\r\n") ? "\r\n" : "\n";
    const std::string body = concat(data.signed_text, data.signed_text.ends_with('\n') ? "" : line_end);
    const bool libkeynote =
        dialect.value_or(data.authorizer->dialect().value_or(Dialect::rfc2792)) == Dialect::libkeynote;
    auto bits =
        policy::sign_if_allowed({method->algorithm, libkeynote}, {bytes_of(concat(body, algorithm, ":"))}, key, policy);
    if (!bits) return bits.error();
    if (method->is_rsa() ? !libkeynote : method->as_x509)
        bits = to_bytes(codec::encode_as(wire::asn_DEF_KeyNoteRSASignature, codec::octet_string(*bits)));
    const std::string_view leading_comments(data.text.data(), data.signed_text.data());
    return parse_assertion(
        concat(leading_comments, body, signature_line(algorithm, encode_bits(method->encoding, *bits), line_end)), 1,
        {.limits = policy.limits, .lenient = !data.remarks.empty()});
}

}  // namespace keycodec::keynote
