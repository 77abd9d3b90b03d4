// What RFC 5280 asks of an issuer about the fields of a certificate or CRL, and about which extensions it has.
#include <set>

#include "policy/contents/contents.hpp"
#include "policy/rules/object_rules.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using x509::SignedData;
using enum RuleId;

bool is_empty_list(ByteView der) noexcept { return codec::Outline(der).inside().done(); }

bool may_sign(const SignedData& object, KeyUsage what) noexcept {
    return object.extensions.usage && has_any(object.extensions.usage->bits, what);
}

void require_extension(const SignedData& object, const tables::Extension& wanted, std::string_view whose, Citing source,
                       Report& report) {
    if (!x509::has_extension(object, wanted.id))
        report.add(extension_missing, Path(object.layout->extensions), source, whose, " must have ",
                   short_name(wanted.id.contents()), "; add that extension");
}

void lint_dates(const SignedData& object, Report& report) {
    const auto start = object.start.time();
    const auto end = object.end.time();
    if (!start || !end || *start <= *end) return;
    const bool is_crl = !object.has_key();
    report.add(certificate_dates_reversed, Path(object.layout->end), Citing{is_crl ? "RFC 5280 §5.1.2.5" : ""},
               is_crl ? "nextUpdate, " : "notAfter, ", to_rfc3339(*end), ", is before ",
               is_crl ? "thisUpdate, " : "notBefore, ", to_rfc3339(*start), "; make it later");
}

void lint_subject(const SignedData& object, Report& report) {
    if (!is_empty_list(object.subject)) return;
    const Path path(object.layout->subject);
    const Citing source{"RFC 5280 §4.1.2.6"};
    if (object.extensions.role() == Role::ca || may_sign(object, KeyUsage::crl_sign)) {
        report.add(name_empty, path, source,
                   "the subject is empty, and this key signs certificates or CRLs; give it a name");
    } else if (!x509::has_extension(object, oid::id_ce_subject_alt_name)) {
        report.add(name_empty, path, source, "the subject is empty, and there is no subjectAltName; give one of them");
    }
}

std::string in_lower_case(std::string text) {
    std::ranges::transform(text, text.begin(), to_lower);
    return text;
}

// A subjectAltName that can't be read has its own finding.
void lint_email_addresses(const SignedData& certificate, Report& report) {
    const auto names = x509::alt_names_of(certificate);
    if (!names) return;
    std::set<std::string> listed;
    for (const AltName& name : *names) {
        if (name.kind == AltName::Kind::email) listed.insert(in_lower_case(name.value));
    }
    x509::for_each_attribute(certificate.subject, [&](ByteView id, const codec::Outline& value, std::size_t /*rdn*/) {
        const auto address = oid::id_email_address == id ? x509::text_of_value(value) : std::nullopt;
        if (address && !listed.contains(in_lower_case(*address)))
            report.add(extension_missing, Path(certificate.layout->extensions), Citing{"RFC 5280 §4.1.2.6"},
                       "the subject has the email address ", quoted(*address), "; add it to subjectAltName");
    });
}

void lint_certificate(const SignedData& certificate, Report& report) {
    lint_serial(certificate.serial, Path("tbsCertificate.serialNumber"), report);
    for (const auto& [is_there, field] :
         {std::pair{certificate.has_issuer_id, "issuerUniqueID"}, {certificate.has_subject_id, "subjectUniqueID"}}) {
        const Path body("tbsCertificate");
        if (is_there) report.add(certificate_unique_id, Path(body, field), field, " may not be issued; leave it out");
    }
    if (certificate.extensions.role() == Role::ca)
        require_extension(certificate, tables::ext_subject_key_identifier, "a CA's certificate",
                          Citing{"RFC 5280 §4.2.1.2"}, report);
    lint_email_addresses(certificate, report);
}

void lint_crl(const SignedData& crl, Report& report) {
    if (crl.end.tag == 0)
        report.add(crl_next_update_absent, Path(crl.layout->end), "the CRL has no nextUpdate; add one");
    if (!crl.entries.empty() && is_empty_list(crl.entries))
        report.add(crl_empty_list, Path("tbsCertList.revokedCertificates"),
                   "the list of revoked certificates is empty; leave it out");
    require_extension(crl, tables::ext_authority_key_identifier, "a CRL", Citing{"RFC 5280 §5.2.1"}, report);
    require_extension(crl, tables::ext_crl_number, "a CRL", Citing{"RFC 5280 §5.2.3"}, report);
}

std::string_view noun_of(Holder holder, unsigned allowed) noexcept {
    if (holder == Holder::crl || holder == Holder::crl_entry) return holder == Holder::crl ? "a CRL" : "a CRL's entry";
    if ((allowed & (static_cast<unsigned>(Holder::end_entity) | static_cast<unsigned>(Holder::ca))) == 0)
        return "a certificate";
    return holder == Holder::ca ? "a CA's certificate" : "an end entity's certificate";
}

// Why an extension must be critical here, though its object leaves that open. Null if it need not be.
const char* why_critical_here(const tables::Extension& facts, const SignedData& object) noexcept {
    if (&facts == &tables::ext_subject_alt_name && object.layout == &x509::certificate_layout &&
        is_empty_list(object.subject))
        return " where the subject is empty";
    const bool signs_certificates =
        object.extensions.role() == Role::ca && (!object.extensions.usage || may_sign(object, KeyUsage::key_cert_sign));
    return &facts == &tables::ext_basic_constraints && signs_certificates ? " for a CA that signs certificates"
                                                                          : nullptr;
}

void lint_path_length(const FoundExtension& extension, const SignedData& object, Report& report) {
    if (!object.extensions.has_path_length) return;
    const char* lacking = object.extensions.role() != Role::ca        ? "cA TRUE"
                          : may_sign(object, KeyUsage::key_cert_sign) ? nullptr
                                                                      : "a keyUsage with keyCertSign";
    if (lacking != nullptr)
        report.add(extension_misplaced, extension.path, extension.source(), "pathLenConstraint needs ", lacking,
                   "; leave it out, or add that");
}

}  // namespace

void lint_serial(ByteView serial, const Path& path, Report& report) {
    if (const IntegerView number(serial); !number.positive())
        report.add(certificate_bad_serial, path, "the serial number is ", number.negative() ? "negative" : "zero",
                   "; make it positive");
    if (serial.size() > longest_serial)
        report.add(certificate_bad_serial, path, "the serial number has ", serial.size(), " octets; keep it to ",
                   longest_serial, ", with any leading zero");
}

void lint_fields(Contents& contents) {
    const SignedData& object = contents.object;
    Report& report = contents.report;
    contents.scope.is_delta = x509::has_extension(object, oid::id_ce_delta_crlindicator);
    if (!object.issuer.empty() && is_empty_list(object.issuer))
        report.add(name_empty, Path(object.layout->issuer),
                   Citing{object.has_key() ? "RFC 5280 §4.1.2.4" : "RFC 5280 §5.1.2.3"},
                   "the issuer is empty; give the name of the CA");
    lint_dates(object, report);
    if (object.has_key()) lint_subject(object, report);
    if (object.layout == &x509::certificate_layout) lint_certificate(object, report);
    if (object.layout == &x509::crl_layout) lint_crl(object, report);
}

void lint_placement(const FoundExtension& extension, Contents& contents) {
    using enum tables::Criticality;
    const tables::Extension& facts = extension.facts;
    Report& report = contents.report;
    if ((facts.places & static_cast<unsigned>(extension.holder)) == 0)
        report.add(extension_misplaced, extension.path, extension.source(), extension.name(), " may not stand in ",
                   noun_of(extension.holder, facts.places), "; leave it out");
    const char* why = facts.criticality == critical ? "" : why_critical_here(facts, contents.object);
    if (why != nullptr && !extension.critical)
        report.add(extension_criticality, extension.path, extension.source(), extension.name(), " must be critical",
                   why, "; mark it so");
    if (facts.criticality == non_critical && extension.critical)
        report.add(extension_criticality, extension.path, extension.source(), extension.name(),
                   " must not be critical; take the mark off");
    if (&facts == &tables::ext_basic_constraints) lint_path_length(extension, contents.object, report);
}

void lint_against_issuer(const SignedData& object, const SignedData& issuer, Report& report) {
    if (!report.is_on(extension_key_id_mismatch)) return;
    const ByteView named = x509::authority_key_id(object);
    const ByteView own = x509::subject_key_id(issuer);
    if (!named.empty() && !own.empty() && !equal(named, own))
        report.add(extension_key_id_mismatch, Path(object.layout->extensions), "the authority key identifier is ",
                   to_hex(named), "; make it the issuer's subject key identifier, ", to_hex(own));
}

}  // namespace keycodec::policy
