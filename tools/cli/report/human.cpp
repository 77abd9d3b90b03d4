#include "report/human.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "report/advice.hpp"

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

// Of the subject, or of a CRL's issuer: the common name, or else the last attribute. If that is no text, the whole
// name.
std::string common_name(const keycodec::Object& object) {
    const auto* subject = object.as<keycodec::SignedSubject>();
    const auto* crl = object.as<keycodec::Crl>();
    if (subject == nullptr && crl == nullptr) return "";
    const auto all = subject != nullptr ? subject->subject_attributes() : crl->issuer_attributes();
    auto found = std::ranges::find(all.rbegin(), all.rend(), "CN", &keycodec::NameAttribute::name);
    if (found == all.rend()) found = all.rbegin();
    if (found != all.rend() && found->text) return found->name + "=" + keycodec::printable(found->text.value_or(""));
    return subject != nullptr ? subject->subject() : crl->issuer();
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

std::string dim(std::string_view text) { return painted("2", text); }

std::string location(const Record& record) {
    std::string text = keycodec::printable(record.file);
    if (record.line > 1U) return text + ":" + std::to_string(*record.line);
    return record.index > 0 ? text + " #" + std::to_string(record.index) : text;
}

std::string bold(std::string_view text) { return painted("1", text); }

std::string coloured(Level level, std::string_view text) {
    constexpr std::array<std::string_view, 4> codes{"32", "36", "33", "1;31"};
    return painted(codes[static_cast<std::size_t>(level)], text);
}

std::string padded(std::string_view text, std::size_t width) {
    return std::string(text) + std::string(text.size() < width ? width - text.size() : 1, ' ');
}

std::string with_name(const std::string& dotted) {
    const auto oid = keycodec::asn1::Oid::parse(dotted);
    const std::string name(oid ? oid->name() : "");
    return name.empty() ? dotted : name + " (" + dotted + ")";
}

std::string short_name(const KeyFacts& key) {
    std::string text = key.algorithm.empty() ? with_name(key.oid) : key.algorithm;
    if (!key.curve.empty()) return text.append(" ").append(key.curve);
    return key.bits ? text + " " + std::to_string(*key.bits) : text;
}

std::string to_verdict(const Record& record) {
    const std::string indent(status_width, ' ');
    if (record.error) return status_text(record) + location(record) + "\n" + indent + explain(*record.error) + "\n";
    std::string text = status_text(record) + padded(record.kind, 13) +
                       padded(record.key ? short_name(*record.key) : "", 14) + location(record);
    if (const std::string name = record.object != nullptr ? common_name(*record.object) : ""; !name.empty())
        text += "  " + dim(name);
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
