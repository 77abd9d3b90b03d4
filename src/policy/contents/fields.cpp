// The dates, names and lists of extensions in a certificate, CRL or request.
#include "policy/contents/contents.hpp"
#include "policy/rules/object_rules.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using enum RuleId;

// RFC 5280 §4.1.2.5, §5.1.2.4.
void check_date(const x509::Date& date, const Path& path, Report& report) {
    if (date.tag == 0) return;
    const bool utc = date.tag == codec::tag::utc_time;
    const std::string_view text = text_of(date.text);
    if (!codec::parse_time(date.tag, date.text) || text.size() > 15) {
        report.add(certificate_bad_time, path, "the date ", quoted(text),
                   date.time() ? " is not written as " : " is impossible, or is not ", utc ? "YY" : "YYYY",
                   "MMDDHHMMSSZ");
    } else if (!utc && text >= "1950" && text < "2050") {
        report.add(certificate_bad_time, path, "the date ", quoted(text),
                   " is a GeneralizedTime, and before 2050 must be a UTCTime");
    }
}

// A root's two names are the same, so one that is sound need not be read again.
void check_names(Contents& contents) {
    const x509::SignedData& object = contents.object;
    check_name(object.issuer, Path(object.layout->issuer), contents);
    if (contents.report.rules_fired() != 0 || !equal(object.issuer, object.subject))
        check_name(object.subject, Path(object.layout->subject), contents);
    if (has_zero(object.subject) && x509::holds_nul(codec::Outline(object.subject)))
        report_nul("the subject", Path(object.layout->subject), contents.report);
}

void check_entries(Contents& contents) {
    const Path list("tbsCertList.revokedCertificates");
    std::size_t index = 0;
    x509::for_each_entry(contents.object, [&](const x509::RawEntry& entry) {
        const Path path(list, index++);
        if (contents.lints) lint_serial(entry.serial, Path(path, "userCertificate"), contents.report);
        check_date(entry.date, Path(path, "revocationDate"), contents.report);
        if (!entry.extensions.done())
            check_entry_extensions(entry.extensions, Path(path, "crlEntryExtensions"), contents);
    });
}

}  // namespace

void report_nul(std::string_view name, const Path& path, Report& report) {
    report.add(certificate_nul_in_name, path, name, " holds a NUL, so C code would read a shorter name");
}

void check_fields(const x509::SignedData& object, Report& report) {
    Contents contents(object, report);
    check_names(contents);
    check_date(object.start, Path(object.layout->start), report);
    check_date(object.end, Path(object.layout->end), report);
    if (object.lacks_attributes)
        report.add(request_attributes_absent, Path("certificationRequestInfo.attributes"),
                   "the request has no attributes field, and some readers refuse that; write an empty one");
    if (contents.lints) lint_fields(contents);
    check_own_extensions(contents);
    if (!object.entries.empty()) check_entries(contents);
}

}  // namespace keycodec::policy
