// Goes through one extension's value, for its faults, for the parts that its type leaves open, and for its names.
#include "codec/values/structs.hpp"
#include "policy/contents/contents.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using enum RuleId;

class ValueCheck {
public:
    ValueCheck(const FoundExtension& extension, Contents& contents) noexcept
        : extension_(extension), contents_(contents) {}

    void run(const codec::WireType& type, ByteView der) {
        const Path path = is_subject_alt_name() ? Path("subjectAltName") : Path(extension_.path, "extnValue");
        const void* value = read(type, der, path);
        if (value == nullptr) return;
        if (is_subject_alt_name()) {
            if (const auto fault = x509::find_fault(*static_cast<const wire::GeneralNames*>(value)))
                report_unreadable(fault->place().path, fault->message());
        }
        descend(type, value, path);
        if (contents_.lints) lint_value(extension_, value, path, contents_);
    }

private:
    [[nodiscard]] bool is_subject_alt_name() const noexcept {
        return &extension_.facts == &tables::ext_subject_alt_name && contents_.object.has_key();
    }

    const void* read(const codec::WireType& type, ByteView der, const Path& path) {
        const void* value = contents_.read(type, der, path);
        if (contents_.has_faults()) report_faults(contents_.take_faults());
        return value;
    }

    // `subject_alt_names` holds its extension to the constraints too.
    [[gnu::cold]] void report_faults(const std::vector<codec::Remark>& faults) {
        using enum codec::Remark::Kind;
        for (const codec::Remark& fault : faults) {
            if (fault.kind == foreign_value || (fault.kind == constraint && is_subject_alt_name())) {
                report_unreadable(fault.path, fault.message);
            } else if (fault.kind == constraint) {
                contents_.report.add(der_constraint, Path(fault.path.c_str()), extension_.source(), "in ",
                                     extension_.name(), ", ", fault.message, "; keep to that, or leave the part out");
            } else {
                report_remark(fault, contents_.report);
            }
        }
    }

    [[gnu::cold]] void report_unreadable(const std::string& place, const std::string& why) {
        const Path path(place.c_str());
        Report& report = contents_.report;
        if (is_subject_alt_name()) report.add(certificate_bad_alt_name, path, "subjectAltName can't be read: ", why);
        if (extension_.critical || !is_subject_alt_name())
            report.add(extension_.critical ? extension_critical_malformed : extension_malformed, path,
                       extension_.source(), extension_.critical ? "the critical extension " : "the extension ",
                       extension_.name(), " can't be read: ", why, "; encode it as its ASN.1 says");
    }

    void descend(const codec::WireType& type, const void* value, const Path& path) {
        if (type.kind > codec::WireType::Kind::choice || (!type.holds_any && !contents_.lints)) return;
        if (type.kind == codec::WireType::Kind::list) return descend_list(type, value, path);
        if (type.descriptor == &wire::asn_DEF_PolicyQualifierInfo)
            return check_qualifier(*static_cast<const wire::PolicyQualifierInfo*>(value), path);
        if (type.descriptor == &wire::asn_DEF_Attribute)
            return check_attribute_values(*static_cast<const wire::Attribute*>(value), Path(path, "values"));
        const auto [first, last] = codec::members_to_visit(type, value);
        for (std::size_t i = first; i < last; ++i) {
            const codec::Member& member = type.members[i];
            const void* held = codec::stored_member(type, value, i);
            if (held == nullptr) continue;
            const Path below(path, member.name);
            if (contents_.lints && type.index_of("dNSName") < type.members.size()) lint_name(member, held, below);
            descend(*member.type, held, below);
        }
    }

    // A module of the option `modules` has its own copy of a bundled type, so an RDN is told by its name.
    void descend_list(const codec::WireType& type, const void* value, const Path& path) {
        const codec::WireType& element = *type.members.front().type;
        if (type.universal == codec::tag::primitive(codec::tag::set) && is_attribute(element)) {
            std::vector<codec::Remark> unreadable;
            check_rdn(codec::Outline(codec::ValueNotes(type, value).original()), path, contents_, unreadable);
            return report_faults(unreadable);
        }
        std::size_t index = 0;
        for (const void* one : codec::stored_elements(value)) descend(element, one, Path(path, index++));
    }

    static bool is_attribute(const codec::WireType& type) noexcept {
        return std::string_view(type.terms->name) == "AttributeTypeAndValue" && type.members.size() == 2 &&
               type.members[0].tag.first == codec::tag::oid && !type.members[0].optional &&
               type.members[1].tag.first == 0 && !type.members[1].optional;
    }

    void check_attribute_values(const wire::Attribute& attribute, const Path& path) {
        std::vector<codec::Remark> unreadable;
        std::size_t index = 0;
        for (const auto* one : codec::elements(&attribute.values))
            check_attribute(codec::view(attribute.type), codec::Outline(codec::view(one)), Path(path, index++),
                            contents_, unreadable);
        report_faults(unreadable);
    }

    // Any other qualifier is left as it is.
    void check_qualifier(const wire::PolicyQualifierInfo& info, const Path& owner) {
        const ByteView id = codec::view(info.policyQualifierId);
        if (oid::id_qt_cps != id && oid::id_qt_unotice != id) return;
        const bool is_notice = oid::id_qt_unotice == id;
        const Path path(owner, "qualifier");
        const auto& type =
            is_notice ? codec::type_of<&wire::asn_DEF_UserNotice>() : codec::type_of<&wire::asn_DEF_CPSuri>();
        const void* value = read(type, codec::view(info.qualifier), path);
        if (value == nullptr || !contents_.lints) return;
        if (is_notice) return lint_notice(*static_cast<const wire::UserNotice*>(value), path, contents_.report);
        lint_general_name("uniformResourceIdentifier", codec::stored_octets(value), x509::NameUse::location, path,
                          contents_.report);
    }

    void lint_name(const codec::Member& form, const void* value, const Path& path) {
        using enum x509::NameUse;
        const tables::Extension* facts = &extension_.facts;
        const bool is_alt_name = facts == &tables::ext_subject_alt_name || facts == &tables::ext_issuer_alt_name;
        const auto use = is_alt_name ? identity : facts == &tables::ext_name_constraints ? constraint : location;
        lint_general_name(form.name, bytes_of_name(*form.type, value), use, path, contents_.report);
    }

    static ByteView bytes_of_name(const codec::WireType& type, const void* value) noexcept {
        using enum codec::WireType::Kind;
        if (type.kind == sequence || type.kind == list) return codec::ValueNotes(type, value).original();
        const std::size_t number = type.kind == choice ? codec::stored_chosen(type, value) : 0;
        if (number != 0)
            return bytes_of_name(*type.members[number - 1].type, codec::stored_member(type, value, number - 1));
        return type.kind == octets ? codec::stored_octets(value) : ByteView();
    }

    const FoundExtension& extension_;
    Contents& contents_;
};

}  // namespace

void check_value(const FoundExtension& extension, const codec::WireType& type, ByteView der, Contents& contents) {
    ValueCheck(extension, contents).run(type, der);
}

}  // namespace keycodec::policy
