// The attributes of a distinguished name (RFC 5280 §4.1.2.4, §4.1.2.6).
#include "codec/values/characters.hpp"
#include "policy/contents/contents.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using enum RuleId;

bool takes_only_text(const codec::WireType& type) noexcept {
    const auto takes_text = [](const codec::Member& member) { return takes_only_text(*member.type); };
    return type.kind == codec::WireType::Kind::choice ? std::ranges::all_of(type.members, takes_text)
                                                      : codec::tag::is_text(type.universal);
}

// Why no reader could get the attribute's value. Empty if one could.
std::string why_unreadable(const codec::Outline& value, const codec::WireType* type) {
    const std::string kind = codec::tag::name(value.tag());
    if (codec::tag::is_text(value.tag()))
        return x509::text_of_value(value) ? ""
                                          : concat("is ", kind, " whose octets are no text; encode it again, as UTF-8");
    return type != nullptr && takes_only_text(*type) ? concat("is ", kind, "; make it a string") : "";
}

[[gnu::cold, gnu::noinline]] void report_attribute(ByteView id, const codec::Outline& value, const Path& path,
                                                   Contents& contents, std::vector<codec::Remark>& unreadable) {
    using enum codec::Remark::Kind;
    const std::vector<codec::Remark> faults = contents.take_faults();
    const std::string name = x509::name_of_attribute(id);
    if (const std::string why = why_unreadable(value, contents.facts.attributes[id].type); !why.empty()) {
        if (unreadable.size() <= Report::most_of_a_rule)
            unreadable.push_back({path.str(), concat("the attribute ", name, " ", why), foreign_value});
        return;
    }
    for (const codec::Remark& fault : faults) {
        if (fault.kind != constraint && fault.kind != foreign_value) {
            report_remark(fault, contents.report);
        } else {
            contents.report.add(name_irregular, path, "the attribute ", name, " does not fit its type: ", fault.message,
                                "; change its value or its string type");
        }
    }
}

}  // namespace

void check_rdn(const codec::Outline& rdn, const Path& path, Contents& contents,
               std::vector<codec::Remark>& unreadable) {
    std::size_t index = 0;
    x509::for_each_attribute_of(rdn, [&](ByteView id, const codec::Outline& value) {
        const Path attribute(path, index++);
        const Path value_path(attribute, "value");
        const codec::WireType* type = contents.facts.attributes[id].type;
        if (type != nullptr) contents.read(*type, value.whole(), value_path);
        const bool is_in_doubt =
            type != nullptr ? contents.has_faults() : !codec::is_own_encoding(value.tag(), value.contents());
        if (is_in_doubt) report_attribute(id, value, value_path, contents, unreadable);
    });
    if (contents.lints) lint_rdn(rdn, path, contents);
}

void check_name(ByteView der, const Path& path, Contents& contents) {
    const Path list(path, "rdnSequence");
    std::vector<codec::Remark> unreadable;
    std::size_t index = 0;
    for (codec::Outline rdn = codec::Outline(der).inside(); !rdn.done(); rdn = rdn.next())
        check_rdn(rdn, Path(list, index++), contents, unreadable);
    for (const codec::Remark& fault : unreadable)
        contents.report.add(name_malformed, Path(fault.path.c_str()), fault.message);
    contents.forget();
}

}  // namespace keycodec::policy
