// What `inspect` says about one object, for people.
#include <algorithm>
#include <keycodec/asn1/PKIX1Implicit88.hpp>
#include <sstream>
#include <utility>

#include "io/output.hpp"
#include "report/advice.hpp"
#include "report/human.hpp"

namespace cli {
namespace {

using keycodec::Level;

std::string pss_text(const std::optional<keycodec::PssParameters>& pss) {
    if (!pss) return "";
    return ", " + std::string(pss->hash.name()) + ", MGF1 with " + std::string(pss->mask_hash.name()) + ", salt " +
           std::to_string(pss->salt_length);
}

std::string usage_text(keycodec::KeyUsage usage) {
    std::string text;
    for (const std::string_view name : names_of(usage))
        text.append(text.empty() ? "" : ", ").append(name != "undefined" ? name : "a bit after decipherOnly");
    return text.empty() ? "none" : text;
}

void add_line(std::string& text, std::string_view name, std::string_view value) {
    text.append("  ").append(dim(padded(name, 14))).append(value).append("\n");
}

std::string date_text(const Details::Date& date) { return date ? keycodec::to_rfc3339(*date) : "an unreadable date"; }

void add_entries(std::string& text, const keycodec::Crl& crl) {
    constexpr std::size_t most_shown = 20;
    std::size_t count = 0;
    crl.for_each_entry([&](const keycodec::CrlEntry& entry) {
        if (++count > most_shown) return;
        std::string line = keycodec::to_hex(entry.serial) + "  " + date_text(entry.date);
        if (const auto reason = reason_of(entry); reason || reason.error().code() != keycodec::ErrorCode::absent)
            line.append("  ").append(reason ? *reason : "an unreadable reason");
        add_line(text, count == 1 ? "revoked" : "", line);
    });
    if (count == 0) add_line(text, "revoked", "nothing");
    if (count > most_shown)
        add_line(text, "", "and " + std::to_string(count - most_shown) + " more, which --json lists");
}

// The plain kinds of subjectAltName get a line each. Any other value is shown as its module has it.
std::vector<std::string> lines_of(const keycodec::Extension& extension, const Details& details) {
    const auto needs_tree = [](std::string_view name) { return name.starts_with("otherName:") || name.ends_with(':'); };
    const bool is_alt_name =
        keycodec::asn1::Oid::parse(extension.oid) == keycodec::asn1::PKIX1Implicit88::id_ce_subjectAltName;
    std::vector<std::string> lines;
    if (is_alt_name && details.alt_names_error)
        lines.push_back(coloured(Level::error, "unreadable") + ": " + explain(*details.alt_names_error));
    if (is_alt_name && !details.alt_names.empty() && std::ranges::none_of(details.alt_names, needs_tree)) {
        for (const std::string& name : details.alt_names) lines.push_back(keycodec::printable(name));
        return lines;
    }
    std::istringstream value(to_text_within(extension, details.limits));
    for (std::string line; std::getline(value, line);) lines.push_back(line);
    return lines;
}

void add_details(std::string& text, const Details& details) {
    if (!details.fingerprint.empty()) add_line(text, "fingerprint", details.fingerprint + ", SHA-256");
    if (details.version) add_line(text, "version", std::to_string(*details.version));
    if (!details.serial.empty()) {
        add_line(text, "serial", details.serial);
        add_line(text, "valid", date_text(details.not_before) + " to " + date_text(details.not_after));
    }
    if (details.crl) add_line(text, "this update", date_text(details.this_update));
    if (const auto& next = details.next_update)
        add_line(text, "next update",
                 date_text(next) + (next == std::chrono::sys_seconds() ? ", or an unreadable date" : ""));
    const char* title = "extensions";
    for (const keycodec::Extension& extension : details.extensions) {
        add_line(text, std::exchange(title, ""), with_name(extension.oid) + (extension.critical ? ", critical" : ""));
        for (const std::string& line : lines_of(extension, details)) add_line(text, "", "  " + line);
    }
    if (details.crl) add_entries(text, *details.crl);
}

void add_key(std::string& text, const KeyFacts& key) {
    add_line(text, "key",
             short_name(key) + pss_text(key.pss) + (key.inherits_parameters ? ", parameters inherited" : ""));
    if (!key.exponent.empty()) add_line(text, "exponent", key.exponent);
    add_line(text, "strength",
             key.security_bits ? std::to_string(*key.security_bits) + " bits of security" : "unknown");
}

// The fingerprints of JOSE and SSH say nothing about a certificate.
void add_key_forms(std::string& text, const Record& record) {
    const auto add = [&](std::string_view name, const std::string& value) {
        if (!value.empty()) add_line(text, name, keycodec::printable(value));
    };
    if (record.key && !record.details) {
        add("JWK SHA-256", record.key->jwk_thumbprint);
        add("SSH", record.key->ssh_fingerprint);
    }
    if (record.jwk) {
        add("kid", record.jwk->kid);
        add("use", record.jwk->use);
        add("alg", record.jwk->alg);
    }
    using enum keycodec::Object::TrustLimit;
    if (const auto limit = record.object != nullptr ? record.object->trust_limit() : none; limit != none)
        add("trust", limit == rejected ? "its settings reject it for some purpose" : "for some purposes only");
    if (record.pkcs12) {
        add("alias", record.pkcs12->name);
        if (record.pkcs12->trusted) add("trusted", "by Java");
        for (const std::string& bag : record.pkcs12->passed_over) add("passed over", bag + ", in the same file");
    }
    if (record.ssh) {
        const std::string kind(kind_of(*record.ssh));
        add("SSH type", record.ssh->type + (kind.empty() ? "" : ": " + kind));
        add("options", record.ssh->options);
        add("comment", record.ssh->comment);
    }
}

}  // namespace

std::string to_description(const Record& record) {
    if (record.error)
        return location(record) + ": " + coloured(Level::error, "unreadable") + ": " + explain(*record.error) + "\n";
    std::string text = location(record) + ": " + bold(record.kind) + (record.encrypted ? ", encrypted" : "") +
                       (record.ca == true ? ", CA\n" : "\n");
    const auto add = [&](std::string_view name, std::string_view value) { add_line(text, name, value); };
    if (record.subject) add("subject", record.subject->empty() ? "(empty)" : *record.subject);
    if (record.issuer) add("issuer", record.issuer == record.subject ? "the same" : *record.issuer);
    if (record.key) add_key(text, *record.key);
    if (record.dialect) add("dialect", to_string(*record.dialect));
    if (record.key_usage) add("key usage", usage_text(*record.key_usage));
    if (const auto& signature = record.signature)
        add("signature", (signature->algorithm.empty() ? with_name(signature->oid) : signature->algorithm) +
                             pss_text(signature->pss));
    if (record.key && !record.key->spki_sha256.empty()) add("SPKI SHA-256", record.key->spki_sha256);
    if (record.details && !record.details->subject_key_id.empty()) {
        add("key id", record.details->subject_key_id);
    } else if (record.key && !record.key->key_id.empty()) {
        add("key id", record.key->key_id + ", computed");
    }
    add_key_forms(text, record);
    if (record.details) add_details(text, *record.details);
    return text;
}

}  // namespace cli
