// Reads each extension as the type that its object names (RFC 5280 §4.2, §5.2, §5.3).
#include <bitset>

#include "codec/values/structs.hpp"
#include "policy/contents/contents.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using x509::RawExtension;
using enum RuleId;

// The identifiers of some extensions. A few take no allocation, and many no quadratic time.
class Identifiers {
public:
    void add(ByteView id) {
        last_octet_recurs_ |= last_octets_[id.back()];
        last_octets_[id.back()] = true;
        if (count_ == few_.size()) return many_.push_back(text_of(id));
        few_[count_++] = text_of(id);
    }

    // Visits each that is there more than once, and only once.
    void for_each_repeated(const auto& visit) {
        if (!last_octet_recurs_) return;
        many_.insert(many_.end(), few_.begin(), few_.begin() + static_cast<std::ptrdiff_t>(count_));
        std::ranges::sort(many_);
        for (auto at = many_.begin(); (at = std::adjacent_find(at, many_.end())) != many_.end();) {
            visit(bytes_of(*at));
            at = std::upper_bound(at, many_.end(), *at);
        }
    }

private:
    std::array<std::string_view, 12> few_{};
    std::size_t count_ = 0;
    std::vector<std::string_view> many_;
    std::bitset<256> last_octets_;
    bool last_octet_recurs_ = false;
};

// RFC 5280 §4.1.2.9, §5.1.2.1. It is for an object that has extensions.
void check_version(const x509::SignedData& object, const Path& path, Report& report) {
    const int needed = object.has_key() ? 3 : 2;
    if (object.layout == &x509::request_layout || object.version >= needed || report.fired(certificate_version)) return;
    report.add(certificate_version, path, "a ", object.layout->noun, " of version ", object.version,
               " may have no extensions, and some readers ignore them; reissue it as version ", needed);
}

// Goes through one extension's value, for the parts that its type leaves open and for its names.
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
            const bool is_unreadable =
                fault.kind == foreign_value || (fault.kind == constraint && is_subject_alt_name());
            const Citing source = fault.kind == constraint ? extension_.source() : Citing{};
            is_unreadable ? report_unreadable(fault.path, fault.message)
                          : report_remark(fault, contents_.report, source);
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
        if (form.type->kind == codec::WireType::Kind::octets)
            lint_general_name(form.name, codec::stored_octets(value), use, path, contents_.report);
    }

    const FoundExtension& extension_;
    Contents& contents_;
};

// keyUsage and basicConstraints have been read with the object, and have rules of their own.
bool is_read_already(const tables::Extension& facts, const x509::SignedData& object) noexcept {
    return (&facts == &tables::ext_key_usage || &facts == &tables::ext_basic_constraints) && object.has_key();
}

void check_extension(const RawExtension& raw, Holder holder, const Path& path, Contents& contents) {
    const auto& [facts, type] = contents.facts.extensions[raw.id()];
    const bool critical = raw.critical();
    if (type == nullptr && critical)
        contents.report.add(extension_critical_unknown, path, "the critical extension ", short_name(raw.id()),
                            " is defined in no module, so it was not checked; handle it, or refuse the ",
                            contents.object.layout->noun);
    if (facts == nullptr) return;
    const FoundExtension extension{*facts, critical, holder, path};
    if (contents.lints) lint_placement(extension, contents);
    if (facts == &tables::ext_subject_alt_name && contents.object.has_key() && x509::alt_names_hold_nul(raw.value()))
        report_nul("an alternative name", Path("subjectAltName"), contents.report);
    if (type != nullptr && !is_read_already(*facts, contents.object))
        ValueCheck(extension, contents).run(*type, raw.value());
    contents.forget();
}

void check_list(const auto& list, Holder holder, const Path& path, Contents& contents) {
    check_version(contents.object, path, contents.report);
    Identifiers identifiers;
    std::size_t index = 0;
    x509::for_each_extension(list, [&](const RawExtension& extension) {
        identifiers.add(extension.id());
        check_extension(extension, holder, Path(path, index++), contents);
    });
    identifiers.for_each_repeated([&](ByteView id) {
        const codec::NamedOid* known = codec::find_named_oid(id);
        contents.report.add(certificate_duplicate_extension, path, "the extension ",
                            known != nullptr ? known->name : to_dotted(id),
                            " appears twice, and readers will differ on which counts");
    });
}

}  // namespace

std::string short_name(ByteView oid) {
    const codec::NamedOid* known = codec::find_named_oid(oid);
    if (known == nullptr) return to_dotted(oid);
    const std::string_view name = known->name;
    const bool has_arc = name.starts_with("id-ce-") || name.starts_with("id-pe-") || name.starts_with("id-kp-");
    return std::string(name.substr(has_arc ? 6 : 0));
}

std::string FoundExtension::name() const { return short_name(facts.id.contents()); }

void check_own_extensions(Contents& contents) {
    const x509::SignedData& object = contents.object;
    if (object.extension_list.empty()) return;
    const Path path(object.layout->extensions);
    if (!object.further_lists.empty())
        contents.report.add(request_ambiguous_extensions, path, "the request has ", object.further_lists.size() + 1,
                            " lists of extensions that differ, and readers will differ on which counts; send one");
    const Holder subject = object.extensions.role() == Role::ca ? Holder::ca : Holder::end_entity;
    check_list(object, object.has_key() ? subject : Holder::crl, path, contents);
}

void check_entry_extensions(const codec::Outline& list, const Path& path, Contents& contents) {
    check_list(list, Holder::crl_entry, path, contents);
}

}  // namespace keycodec::policy
