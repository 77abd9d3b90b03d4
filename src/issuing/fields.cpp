#include "issuing/fields.hpp"

#include <charconv>

#include "policy/catalogue.hpp"

namespace keycodec::issuing {
namespace {

// Takes that field off the start of the path, if it is there.
bool take_field(std::string_view& path, std::string_view field) noexcept {
    if (field.empty() || !path.starts_with(field) || (path.size() > field.size() && is_letter(path[field.size()])))
        return false;
    path.remove_prefix(field.size());
    return true;
}

std::optional<std::size_t> take_index(std::string_view& path) noexcept {
    if (!path.starts_with('[')) return std::nullopt;
    std::size_t index = 0;
    std::from_chars(path.data() + 1, path.data() + path.size(), index);
    path.remove_prefix(path.find(']') + 1);
    return index;
}

// Inside one of the caller's own extensions, the rest of the path is the caller's too.
std::string field_in(const ExtensionList& list, std::string_view path) {
    const auto index = take_index(path);
    return index ? concat(list.field_at(*index), list.is_callers(*index) ? path : "") : "extensions";
}

std::string field_of_entry(std::span<const CrlDraft::Entry> entries, std::string_view path) {
    const auto index = take_index(path);
    if (!index) return "revoked";
    std::string entry = concat("revoked[", *index, "]");
    if (take_field(path, ".userCertificate")) return entry + ".serial";
    if (take_field(path, ".revocationDate")) return entry + ".date";
    if (!take_field(path, ".crlEntryExtensions")) return entry;
    const Policy unused;
    Parts parts(unused);
    ExtensionList list(parts, entries[*index].extensions);
    list.reason(entries[*index].reason);
    return concat(entry, ".", field_in(list, path));
}

}  // namespace

std::string DraftFields::of(std::string_view path, std::string_view rule) const {
    using enum policy::RuleId;
    const auto is = [&](policy::RuleId id) { return policy::describe(id, Profile::current).id == rule; };
    const bool is_crl = &layout == &x509::crl_layout;
    if (take_field(path, "subjectAltName")) {
        const std::string field = extensions.field_of_alt_names();
        const auto index = field == "alt_names" ? take_index(path) : std::nullopt;
        return index ? concat(field, "[", *index, "]") : field;
    }
    // The only extension that a certificate can lack is one with the subject's email address.
    if (path == layout.extensions && is(extension_missing) && !is_crl) return "alt_names";
    if (take_field(path, layout.extensions)) return field_in(extensions, path);
    if (take_field(path, "tbsCertList.revokedCertificates")) return field_of_entry(entries, path);
    const std::array<std::pair<const char*, const char*>, 8> plain{{
        {layout.subject, "subject"},
        {layout.issuer, is_self_signed ? "subject" : "issuer"},
        {layout.key, &layout == &x509::request_layout ? "signer" : "key"},
        {layout.start, is_crl ? "this_update" : "not_before"},
        {layout.end, is_crl ? "next_update" : "not_after"},
        {"tbsCertificate.serialNumber", "serial"},
        {"certificationRequestInfo.attributes", "attributes"},
        {"signatureAlgorithm", "signer"},
    }};
    for (const auto& [written, field] : plain) {
        if (take_field(path, written)) return field;
    }
    if (is(certificate_issuer_not_ca) || is(key_usage_issuer_not_permitted)) return "issuer";
    return rule.empty() ? "" : "signer";
}

}  // namespace keycodec::issuing
