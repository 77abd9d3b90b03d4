// Goes through a list of extensions, and finds the object of each (RFC 5280 §4.2, §5.2, §5.3).
#include <bitset>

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
    if (facts->poison && critical)
        contents.report.add(extension_critical_unknown, path, extension.source(), "the critical extension ",
                            extension.name(), " marks this as not for use; refuse it, unless you are to log it");
    if (contents.lints) lint_placement(extension, contents);
    if (facts == &tables::ext_subject_alt_name && contents.object.has_key() && x509::alt_names_hold_nul(raw.value()))
        report_nul("an alternative name", Path("subjectAltName"), contents.report);
    if (type != nullptr && !is_read_already(*facts, contents.object))
        check_value(extension, *type, raw.value(), contents);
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
