#include "human.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "output.hpp"

namespace cli {
namespace {

using keycodec::Level;

constexpr std::size_t status_width = 12;

bool uses_colour() {
    static const bool wanted = [] {
        const char* refused = std::getenv("NO_COLOR");  // NOLINT(concurrency-mt-unsafe): nothing sets the environment
        const char* terminal = std::getenv("TERM");     // NOLINT(concurrency-mt-unsafe)
        return ::isatty(STDOUT_FILENO) == 1 && (refused == nullptr || *refused == '\0') &&
               (terminal == nullptr || std::string_view(terminal) != "dumb");
    }();
    return wanted;
}

std::string painted(std::string_view code, std::string_view text) {
    return uses_colour() ? "\x1B[" + std::string(code) + "m" + std::string(text) + "\x1B[0m" : std::string(text);
}

std::string dim(std::string_view text) { return painted("2", text); }

// The file, and where in it unless the object starts it.
std::string location(const Record& record) {
    std::string text = keycodec::printable(record.file);
    if (record.line > 1U) return text + ":" + std::to_string(*record.line);
    return record.index > 0 ? text + " #" + std::to_string(record.index) : text;
}

// The common name, or else the last part of the name.
std::string_view common_name(std::string_view name) {
    std::string_view last;
    for (std::size_t start = 0, at = 0; at <= name.size(); ++at) {
        if (at < name.size() && name[at] == '\\')
            ++at;
        else if (at == name.size() || name[at] == ',') {
            const std::string_view part = name.substr(std::min(start, at), at - std::min(start, at));
            if (part.starts_with("CN=") || !last.starts_with("CN=")) last = part;
            start = at + 2;
        }
    }
    return last;
}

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
        const std::string_view reason = reason_of(entry);
        add_line(text, count == 1 ? "revoked" : "",
                 keycodec::to_hex(entry.serial) + "  " + date_text(entry.date) + (reason.empty() ? "" : "  ") +
                     std::string(reason));
    });
    if (count == 0) add_line(text, "revoked", "nothing");
    if (count > most_shown)
        add_line(text, "", "and " + std::to_string(count - most_shown) + " more, which --json lists");
}

void add_details(std::string& text, const Details& details) {
    if (!details.serial.empty()) {
        add_line(text, "serial", details.serial);
        add_line(text, "valid", date_text(details.not_before) + " to " + date_text(details.not_after));
    }
    if (details.crl) add_line(text, "this update", date_text(details.this_update));
    if (details.next_update) add_line(text, "next update", date_text(details.next_update));
    const char* title = "other names";
    for (const std::string& name : details.alt_names)
        add_line(text, std::exchange(title, ""), keycodec::printable(name));
    if (details.alt_names_error)
        add_line(text, title, coloured(Level::error, "unreadable") + ": " + explain(*details.alt_names_error));
    title = "extensions";
    for (const keycodec::Extension& extension : details.extensions) {
        const auto oid = keycodec::asn1::Oid::parse(extension.oid);
        const std::string name(oid ? oid->name() : "");
        add_line(text, std::exchange(title, ""),
                 (name.empty() ? extension.oid : name + " (" + extension.oid + ")") +
                     (extension.critical ? ", critical" : ""));
    }
    if (details.crl) add_entries(text, *details.crl);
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
    if (record.ssh) {
        const std::string kind(kind_of(*record.ssh));
        add("SSH type", record.ssh->type + (kind.empty() ? "" : ": " + kind));
        add("options", record.ssh->options);
        add("comment", record.ssh->comment);
    }
}

std::string status_text(const Record& record) {
    if (record.error) return coloured(Level::error, padded("unreadable", status_width));
    if (record.status() == refused)
        return coloured(Level::error, padded(record.verified ? "FAILED" : "error", status_width));
    const bool warned = record.worst() == Level::warning;
    const char* word = warned ? "warning" : "ok";
    return coloured(warned ? Level::warning : Level::off, padded(record.verified ? "verified" : word, status_width));
}

std::string counted(std::size_t count, std::string_view what) {
    return std::to_string(count) + " " + std::string(what);
}

}  // namespace

std::string coloured(Level level, std::string_view text) {
    constexpr std::array<std::string_view, 4> codes{"32", "36", "33", "1;31"};
    return painted(codes[static_cast<std::size_t>(level)], text);
}

std::string padded(std::string_view text, std::size_t width) {
    return std::string(text) + std::string(text.size() < width ? width - text.size() : 1, ' ');
}

std::string short_name(const KeyFacts& key) {
    std::string text = key.algorithm.empty() ? key.oid : key.algorithm;
    if (!key.curve.empty()) return text.append(" ").append(key.curve);
    return key.bits ? text + " " + std::to_string(*key.bits) : text;
}

std::string to_description(const Record& record) {
    if (record.error)
        return location(record) + ": " + coloured(Level::error, "unreadable") + ": " + explain(*record.error) + "\n";
    std::string text = location(record) + ": " + painted("1", record.kind) + (record.encrypted ? ", encrypted" : "") +
                       (record.ca == true ? ", CA\n" : "\n");
    const auto add = [&](std::string_view name, std::string_view value) { add_line(text, name, value); };
    if (record.subject) add("subject", record.subject->empty() ? "(empty)" : *record.subject);
    if (record.issuer) add("issuer", record.issuer == record.subject ? "the same" : *record.issuer);
    if (const auto& key = record.key) {
        add("key", short_name(*key) + pss_text(key->pss) + (key->inherits_parameters ? ", parameters inherited" : ""));
        add("strength", key->security_bits ? counted(*key->security_bits, "bits of security") : "unknown");
    }
    if (record.dialect) add("dialect", to_string(*record.dialect));
    if (record.key_usage) add("key usage", usage_text(*record.key_usage));
    if (const auto& signature = record.signature)
        add("signature",
            (signature->algorithm.empty() ? signature->oid : signature->algorithm) + pss_text(signature->pss));
    if (record.key && !record.key->spki_sha256.empty()) add("SPKI SHA-256", record.key->spki_sha256);
    if (record.key && !record.key->key_id.empty()) add("key id", record.key->key_id);
    add_key_forms(text, record);
    if (record.details) add_details(text, *record.details);
    return text;
}

std::string to_verdict(const Record& record) {
    const std::string indent(status_width, ' ');
    if (record.error) return status_text(record) + location(record) + "\n" + indent + explain(*record.error) + "\n";
    std::string text = status_text(record) + padded(record.kind, 13) +
                       padded(record.key ? short_name(*record.key) : "", 14) + location(record);
    if (const auto& name = record.subject ? record.subject : record.issuer; name && !name->empty())
        text += "  " + dim(common_name(*name));
    if (record.dialect) text += "  " + dim(std::string(to_string(*record.dialect)) + " dialect");
    if (record.jwk && !record.jwk->kid.empty()) text += "  " + dim(keycodec::printable(record.jwk->kid));
    if (record.ssh && !kind_of(*record.ssh).empty()) text += "  " + dim(kind_of(*record.ssh));
    text += '\n';
    if (!record.findings) return text;
    for (const keycodec::Finding& finding : *record.findings) {
        const std::string source = std::string(finding.rule) + ", " + std::string(finding.reference) +
                                   (finding.path.empty() ? "" : ", at " + finding.path);
        text.append(indent)
            .append(coloured(finding.level, padded(to_string(finding.level), 9)))
            .append(finding.message)
            .append("\n");
        text.append(indent).append(9, ' ').append(dim(source)).append("\n");
    }
    return text;
}

void Summary::add(const Record& record) {
    ++objects_;
    has_issued_ = has_issued_ || record.issuer;
    const Status status = record.status();
    status_ = std::max(status_, status);
    if (status == unreadable) ++unreadable_;
    if (status == refused) ++refused_;
    if (status == fine && record.worst() == Level::warning) ++warned_;
    if (!record.findings) return;
    for (const keycodec::Finding& finding : *record.findings) ++findings_[{finding.level, finding.rule}];
}

void Summary::add(const Summary& other) {
    objects_ += other.objects_;
    has_issued_ = has_issued_ || other.has_issued_;
    warned_ += other.warned_;
    refused_ += other.refused_;
    unreadable_ += other.unreadable_;
    status_ = std::max(status_, other.status_);
    for (const auto& [rule, count] : other.findings_) findings_[rule] += count;
}

std::string Summary::to_text(bool judged) const {
    std::string text = counted(objects_, objects_ == 1 ? "object" : "objects");
    const char* separator = ": ";
    const auto add = [&](std::size_t count, Level level, std::string_view what) {
        if (count > 0) text.append(std::exchange(separator, ", ")).append(coloured(level, counted(count, what)));
    };
    add(judged ? objects_ - warned_ - refused_ - unreadable_ : 0, Level::off, "fine");
    add(warned_, Level::warning, "with warnings");
    add(refused_, Level::error, "with errors");
    add(unreadable_, Level::error, "unreadable");
    text += '\n';
    if (findings_.empty() || objects_ == 1) return text;
    for (const auto& [kind, times] : findings_) {
        const auto& [level, rule] = kind;
        const std::string count = std::to_string(times);
        text.append(8 - std::min<std::size_t>(count.size(), 7), ' ').append(count).append("  ");
        text.append(coloured(level, padded(to_string(level), 9))).append(rule).append("\n");
    }
    return text + dim("`keycodec rules ID` explains a rule; --allow ID waives it, and --deny ID makes it an error.") +
           "\n";
}

}  // namespace cli
