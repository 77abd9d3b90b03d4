// The dates, names and lists of extensions in a certificate, CRL or request.
#include <bitset>

#include "policy/rules/key_rules.hpp"
#include "policy/rules/object_rules.hpp"
#include "x509/extensions.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using x509::RawExtension;
using x509::SignedData;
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

// The identifiers of some extensions. A few take no allocation, and many no quadratic time.
class Identifiers {
public:
    void add(ByteView id) {
        last_octet_recurs_ |= last_octets_[id.back()];
        last_octets_[id.back()] = true;
        if (count_ == few_.size()) return many_.push_back(text_of(id));
        few_[count_++] = text_of(id);
    }

    // Empty if each is there once.
    ByteView find_repeated() {
        if (!last_octet_recurs_) return {};
        many_.insert(many_.end(), few_.begin(), few_.begin() + static_cast<std::ptrdiff_t>(count_));
        std::ranges::sort(many_);
        const auto twice = std::ranges::adjacent_find(many_);
        return twice != many_.end() ? bytes_of(*twice) : ByteView{};
    }

private:
    std::array<std::string_view, 12> few_{};
    std::size_t count_ = 0;
    std::vector<std::string_view> many_;
    std::bitset<256> last_octets_;
    bool last_octet_recurs_ = false;
};

// RFC 5280 §4.2.
void check_repeats(Identifiers& identifiers, const Path& path, Report& report) {
    const ByteView id = identifiers.find_repeated();
    if (id.empty()) return;
    const codec::NamedOid* known = codec::find_named_oid(id);
    report.add(certificate_duplicate_extension, path, "the extension ", known != nullptr ? known->name : to_dotted(id),
               " appears twice, and readers will differ on which counts");
}

// RFC 5280 §4.1.2.9, §5.1.2.1. It is for an object that has extensions.
void check_version(const SignedData& object, const Path& path, Report& report) {
    const int needed = object.has_key() ? 3 : 2;
    if (object.layout == &x509::request_layout || object.version >= needed || report.fired(certificate_version)) return;
    report.add(certificate_version, path, "a ", object.layout->noun, " of version ", object.version,
               " may have no extensions, and some readers ignore them; reissue it as version ", needed);
}

void note_nul(std::string_view name, const Path& path, Report& report) {
    report.add(certificate_nul_in_name, path, name, " holds a NUL, so C code would read a shorter name");
}

// If subjectAltName is repeated, every copy is checked, but each kind of fault is reported once.
void check_alt_names(const SignedData& object, ByteView der, bool& has_nul, Report& report) {
    if (!has_nul && (has_nul = x509::alt_names_hold_nul(der)))
        note_nul("an alternative name", Path("subjectAltName"), report);
    const auto remarks = x509::read_alt_names(object, der);
    if (remarks) return check_remarks(*remarks, report);
    if (!report.fired(certificate_bad_alt_name))
        report.add(certificate_bad_alt_name, Path(remarks.error().place().path.c_str()),
                   "subjectAltName can't be read: ", remarks.error().message());
}

void check_extension_lists(const SignedData& object, Report& report) {
    if (object.extension_list.empty()) return;
    const Path path(object.layout->extensions);
    check_version(object, path, report);
    if (!object.further_lists.empty())
        report.add(request_ambiguous_extensions, path, "the request has ", object.further_lists.size() + 1,
                   " lists of extensions that differ, and readers will differ on which counts; send one");
    Identifiers identifiers;
    bool has_nul = false;
    x509::for_each_extension(object, [&](const RawExtension& extension) {
        const ByteView id = extension.id();
        identifiers.add(id);
        if (oid::id_ce_subject_alt_name == id && object.has_key())
            check_alt_names(object, extension.value(), has_nul, report);
    });
    check_repeats(identifiers, path, report);
}

// Each rule is reported only for the first entry that breaks it, since a CRL may have millions.
void check_entries(const SignedData& crl, Report& report) {
    const Path list("tbsCertList.revokedCertificates");
    Report own(report.policy());
    std::size_t index = 0;
    x509::for_each_entry(crl, [&](const x509::RawEntry& entry) {
        const Path path(list, index++);
        if (!own.fired(certificate_bad_time)) check_date(entry.date, Path(path, "revocationDate"), own);
        if (entry.extensions.done()) return;
        const Path extensions(path, "crlEntryExtensions");
        check_version(crl, extensions, report);
        if (own.fired(certificate_duplicate_extension)) return;
        Identifiers identifiers;
        x509::for_each_extension(entry.extensions, [&](const RawExtension& one) { identifiers.add(one.id()); });
        check_repeats(identifiers, extensions, own);
    });
    report.merge(std::move(own));
}

}  // namespace

void check_fields(const SignedData& object, Report& report) {
    check_date(object.start, Path(object.layout->start), report);
    check_date(object.end, Path(object.layout->end), report);
    if (has_zero(object.subject) && x509::holds_nul(codec::Outline(object.subject)))
        note_nul("the subject", Path(object.layout->subject), report);
    check_extension_lists(object, report);
    if (!object.entries.empty()) check_entries(object, report);
}

}  // namespace keycodec::policy
