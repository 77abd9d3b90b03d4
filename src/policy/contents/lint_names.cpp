// The syntax of host names, addresses and URIs, wherever they stand.
#include <set>

#include "policy/contents/contents.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using enum RuleId;

// The text is UTF-8, where U+0080 to U+009F start with c2. Other string types may hold any code page.
bool has_control_character(std::string_view text, bool is_unicode) noexcept {
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::uint8_t octet = bytes_of(text)[i];
        if (octet < ' ' || octet == 0x7F || (is_unicode && octet == 0xC2 && bytes_of(text)[i + 1] < 0xA0)) return true;
    }
    return false;
}

void lint_attribute(ByteView id, const codec::Outline& value, const Path& path, Report& report) {
    const auto text = x509::text_of_value(value);
    if (!text) return;
    if (const char* fault = oid::id_email_address == id ? x509::mailbox_fault(*text, x509::NameUse::identity) : nullptr)
        report.add(name_bad_syntax, path, "the email address ", quoted(*text), " ", fault);
    if (const char* fault = oid::id_domain_component == id ? x509::label_fault(*text) : nullptr)
        report.add(name_bad_syntax, path, Citing{"RFC 5280 §7.3"}, "the domain component ", quoted(*text), " ", fault);
    if (has_control_character(*text, value.tag() != codec::tag::teletex_string))
        report.add(name_bad_syntax, path, Citing{"RFC 5280 §7.1"}, "the attribute ", x509::name_of_attribute(id),
                   " has a control character, which a comparison of names drops or takes for a space; take it out");
}

}  // namespace

void lint_rdn(const codec::Outline& rdn, const Path& path, Contents& contents) {
    std::set<std::string_view> types;
    std::size_t index = 0;
    x509::for_each_attribute_of(rdn, [&](ByteView id, const codec::Outline& value) {
        const Path attribute(path, index++);
        lint_attribute(id, value, Path(attribute, "value"), contents.report);
        if (!types.insert(text_of(id)).second)
            contents.report.add(name_bad_syntax, attribute, Citing{"RFC 5280 §4.1.2.4, X.501 §9.3"}, "one RDN has ",
                                x509::name_of_attribute(id), " twice; give each its own RDN");
    });
}

void lint_general_name(std::string_view form, ByteView name, x509::NameUse use, const Path& path, Report& report) {
    const Citing source{use == x509::NameUse::constraint ? "RFC 5280 §4.2.1.10" : ""};
    const std::string_view text = text_of(name);
    const auto judge = [&](std::string_view noun, const char* fault) {
        if (fault != nullptr)
            report.add(name_bad_syntax, path, source, noun, quoted(form == "iPAddress" ? to_hex(name) : text), " ",
                       fault);
    };
    if (form == "dNSName") judge("the DNS name ", x509::host_name_fault(text, use));
    if (form == "rfc822Name") judge("the email address ", x509::mailbox_fault(text, use));
    if (form == "uniformResourceIdentifier") judge("the URI ", x509::uri_fault(text, use));
    if (form == "iPAddress") judge("the iPAddress ", x509::address_fault(name, use));
    const codec::Outline first = codec::Outline(name).inside();
    const bool is_empty = form == "directoryName"
                              ? first.done()
                              : form == "x400Address" && first.contents().empty() && first.next().done();
    if (is_empty && use != x509::NameUse::constraint)
        report.add(name_bad_syntax, path, "the ", form, " is empty; give a name, or leave it out");
    if (form == "otherName" && has_foreign_character(first.next().inside()))
        report.add(name_bad_syntax, path, "the otherName ", short_name(first.contents()),
                   " has octets that its string type does not allow; encode it again");
}

}  // namespace keycodec::policy
