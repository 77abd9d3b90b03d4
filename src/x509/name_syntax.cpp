#include "x509/name_syntax.hpp"

#include <arpa/inet.h>

#include <array>

#include "core/strings.hpp"
#include "text/unicode.hpp"

namespace keycodec::x509 {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool is_letter_or_digit(char c) noexcept { return is_letter(c) || is_digit(c); }

bool has_only(std::string_view text, std::string_view marks) noexcept {
    return std::ranges::all_of(text, [&](char c) { return is_letter_or_digit(c) || contains(marks, {&c, 1}); });
}

// Takes the text up to the first of the marks, or all of it.
std::string_view take_until(std::string_view& text, std::string_view marks) noexcept {
    const std::size_t size = std::min(text.find_first_of(marks), text.size());
    return std::exchange(text, text.substr(size)).substr(0, size);
}

bool take_prefix(std::string_view& text, std::string_view prefix) noexcept {
    const bool is_there = starts_ignoring_case(text, prefix);
    if (is_there) text.remove_prefix(prefix.size());
    return is_there;
}

bool mentions(std::string_view text, std::string_view word) noexcept {
    const auto same = [](char a, char b) { return to_lower(a) == to_lower(b); };
    return std::search(text.begin(), text.end(), word.begin(), word.end(), same) != text.end();
}

bool is_ip_address(int family, std::string_view text) {
    std::array<std::uint8_t, 16> address{};
    return !has_zero(bytes_of(text)) && ::inet_pton(family, std::string(text).c_str(), address.data()) == 1;
}

// RFC 3492 §6.1.
std::uint64_t adapted_bias(std::uint64_t delta, std::size_t count, bool is_first) noexcept {
    delta /= is_first ? 700 : 2;
    delta += delta / count;
    std::uint64_t bias = 0;
    for (; delta > 35 * 26 / 2; bias += 36) delta /= 35;
    return bias + 36 * delta / (delta + 38);
}

// Whether RFC 3492 §6.2 decodes it to characters. It has only letters, digits and hyphens, and ends in no hyphen.
bool is_punycode(std::string_view text) noexcept {
    const std::size_t delimiter = text.rfind('-');
    std::size_t count = delimiter != nowhere ? delimiter : 0;
    text.remove_prefix(count > 0 ? count + 1 : 0);
    std::uint64_t character = 0x80;
    std::uint64_t bias = 72;
    for (std::uint64_t place = 0; !text.empty(); ++place) {
        std::uint64_t delta = 0;
        for (std::uint64_t weight = 1, k = 36;; k += 36) {
            if (text.empty() || text[0] == '-' || weight > UINT32_MAX) return false;
            const auto digit =
                static_cast<std::uint64_t>(is_digit(text[0]) ? text[0] - '0' + 26 : to_lower(text[0]) - 'a');
            text.remove_prefix(1);
            delta += digit * weight;
            const std::uint64_t threshold = k <= bias ? 1 : std::min<std::uint64_t>(k - bias, 26);
            if (digit < threshold) break;
            weight *= 36 - threshold;
        }
        bias = adapted_bias(delta, ++count, place == 0);
        character += (place + delta) / count;
        place = (place + delta) % count;
        if (character < 0xA0 || character > UINT32_MAX || !text::is_scalar_value(static_cast<char32_t>(character)))
            return false;
    }
    return true;
}

// RFC 1034 §3.5, as RFC 1123 §2.1 changes it.
const char* domain_fault(std::string_view name) noexcept {
    if (name.empty()) return "has no host name; give one, or leave the name out";
    if (name.size() > 253) return "has a host name of over 253 characters; shorten it";
    if (name.ends_with('.')) return "has a dot at the end of its host name; leave that out";
    for (;;) {
        const std::string_view label = take_until(name, ".");
        if (const char* fault = label_fault(label)) return fault;
        if (take_prefix(name, ".")) continue;
        return std::ranges::all_of(label, is_digit)
                   ? "has a host name that ends in a number; an IP address belongs in an iPAddress"
                   : nullptr;
    }
}

const char* qualified_domain_fault(std::string_view name) noexcept {
    if (const char* fault = domain_fault(name)) return fault;
    return contains(name, ".") ? nullptr : "has a host name of one label; give the fully qualified one";
}

// RFC 2821 §4.1.2.
bool is_local_part(std::string_view text) noexcept {
    if (!take_prefix(text, "\""))
        return !text.empty() && has_only(text, ".!#$%&'*+-/=?^_`{|}~") && !text.starts_with('.') &&
               !text.ends_with('.') && !contains(text, "..");
    if (!std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return false;
    for (take_until(text, "\\\""); text.size() > 2 && text[0] == '\\'; take_until(text, "\\\"")) text.remove_prefix(2);
    return text == "\"";
}

// RFC 3986 §2. `marks` are those that this part may have beside the ones that any may.
bool is_uri_part(std::string_view text, std::string_view marks) {
    const auto is_hex = [](char c) { return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'f'); };
    for (std::size_t at = text.find('%'); at != nowhere; at = text.find('%', at + 1)) {
        if (at + 2 >= text.size() || !is_hex(text[at + 1]) || !is_hex(text[at + 2])) return false;
    }
    return has_only(text, concat("%-._~!$&'()*+,;=", marks));
}

constexpr const char* unescaped = "has a character that a URI may not have there; write it with percent-encoding";

// RFC 3986 §3.2.
const char* authority_fault(std::string_view rest, NameUse use) {
    if (const std::size_t at = rest.rfind('@'); at != nowhere) {
        if (!is_uri_part(rest.substr(0, at), ":")) return unescaped;
        rest.remove_prefix(at + 1);
    }
    const bool is_bracketed = take_prefix(rest, "[");
    std::string_view host = take_until(rest, is_bracketed ? "]" : ":");
    if (is_bracketed && !(take_prefix(rest, "]") && is_ip_address(AF_INET6, host)))
        return "has no IPv6 address between its brackets; correct the address";
    if (!rest.empty() && !(take_prefix(rest, ":") && std::ranges::all_of(rest, is_digit)))
        return "has a port that is no number; correct it";
    if (is_bracketed || is_ip_address(AF_INET, host)) return nullptr;
    if (use == NameUse::identity) take_prefix(host, "*.");
    if (host.ends_with('.')) host.remove_suffix(1);
    return use == NameUse::identity ? qualified_domain_fault(host) : domain_fault(host);
}

// A constraint names a host, or with a dot before it the hosts below a domain.
const char* host_or_domain_fault(std::string_view name) noexcept {
    return take_prefix(name, ".") ? domain_fault(name) : qualified_domain_fault(name);
}

}  // namespace

const char* label_fault(std::string_view label) noexcept {
    if (label.empty()) return "has an empty label; take the extra dot out";
    if (label.size() > 63) return "has a label of over 63 characters; shorten it";
    if (contains(label, "*"))
        return "has a * where none may stand; only the first label of a name for the subject may be one";
    if (!has_only(label, "-"))
        return "has a label with a character other than a letter, a digit or a hyphen; replace it";
    if (label.starts_with('-') || label.ends_with('-'))
        return "has a hyphen at the start or end of a label; take it out";
    if (take_prefix(label, "xn--") && !is_punycode(label))
        return "has a label that starts with xn-- and is no Punycode; convert the name to ASCII again";
    return nullptr;
}

const char* host_name_fault(std::string_view name, NameUse use) noexcept {
    if (use != NameUse::constraint) {
        if (name.size() <= 253) take_prefix(name, "*.");
        return domain_fault(name);
    }
    if (name.starts_with('.')) return "starts with a dot; leave that out, since a constraint covers the names below it";
    return name.empty() ? nullptr : domain_fault(name);  // the empty one covers every name
}

const char* mailbox_fault(std::string_view address, NameUse use) {
    const std::size_t at = address.rfind('@');
    if (at == nowhere)
        return use == NameUse::constraint ? host_or_domain_fault(address) : "has no @; write it as name@a.example";
    if (!is_local_part(address.substr(0, at)))
        return "has no valid name before its @; write it as name@a.example, with no comment and no < >";
    if (at > 64) return "has over 64 characters before its @; shorten that part";
    std::string_view domain = address.substr(at + 1);
    if (!domain.ends_with(']') || !take_prefix(domain, "[")) return qualified_domain_fault(domain);
    domain.remove_suffix(1);
    const int family = take_prefix(domain, "IPv6:") ? AF_INET6 : AF_INET;
    return is_ip_address(family, domain) ? nullptr : "has no IP address between its brackets; correct the address";
}

const char* uri_fault(std::string_view uri, NameUse use) {
    if (use == NameUse::constraint)
        return contains(uri, ":") || contains(uri, "/")
                   ? "is more than a host name; give only that, as a.example or .a.example"
                   : host_or_domain_fault(uri);
    const std::string_view scheme = take_until(uri, ":");
    if (!take_prefix(uri, ":") || scheme.empty() || !is_letter(scheme[0]) || !has_only(scheme, "+-."))
        return "has no scheme; start it with one, such as http:";
    if (uri.empty()) return "has nothing after its scheme; give the whole URI";
    const bool has_authority = take_prefix(uri, "//");
    const std::string_view authority = has_authority ? take_until(uri, "/?#") : "";
    const bool needs_host = equal_ignoring_case(scheme, "http") || equal_ignoring_case(scheme, "https") ||
                            equal_ignoring_case(scheme, "ftp") || (has_authority && use == NameUse::identity);
    if (const char* fault = needs_host || !authority.empty() ? authority_fault(authority, use) : nullptr) return fault;
    const std::string_view path_and_query = take_until(uri, "#");
    take_prefix(uri, "#");
    return is_uri_part(path_and_query, ":@/?") && is_uri_part(uri, ":@/?") ? nullptr : unescaped;
}

const char* address_fault(ByteView address, NameUse use) noexcept {
    if (use != NameUse::constraint)
        return address.size() == 4 || address.size() == 16 ? nullptr : "is no address; give 4 octets, or 16 for IPv6";
    if (address.size() != 8 && address.size() != 32) return "is no address with a mask; give 8 octets, or 32 for IPv6";
    bool has_ended = false;
    for (std::size_t i = 0; i < address.size() / 2; ++i) {
        const std::uint8_t octet = address[address.size() / 2 + i];
        const auto zeros = static_cast<std::uint8_t>(~octet);
        if (has_ended ? octet != 0 : (zeros & (zeros + 1)) != 0)
            return "has a mask with a gap; give the mask of a prefix, such as 255.255.255.0";
        if ((address[i] & zeros) != 0) return "has bits set outside its mask; give the address of the network";
        has_ended = zeros != 0;
    }
    return nullptr;
}

// RFC 4516 §2: ldap://host/dn?attributes?scope?filter.
const char* ldap_uri_fault(std::string_view uri, LdapTarget target) noexcept {
    if (!take_prefix(uri, "ldap:")) return nullptr;
    const bool has_authority = take_prefix(uri, "//");
    take_until(uri, "/?");
    const std::string_view entry = has_authority && take_prefix(uri, "/") ? take_until(uri, "?") : "";
    if (!contains(entry, "=") && !mentions(entry, "%3d")) return "names no entry; put its DN after the host";
    const std::string_view attributes = take_prefix(uri, "?") ? take_until(uri, "?") : "";
    if (target == LdapTarget::crl && contains(attributes, ",")) return "names several attributes; keep one";
    // RFC 4523 §4 has several of each, which may also be given by their OIDs.
    if (attributes.starts_with("2.5.4.") ||
        mentions(attributes, target == LdapTarget::crl ? "RevocationList" : "Certificate"))
        return nullptr;
    return target == LdapTarget::crl
               ? "names no attribute for a CRL; add ?certificateRevocationList;binary after the DN"
               : "names no attribute for certificates; add ?cACertificate;binary after the DN";
}

}  // namespace keycodec::x509
