// The syntax of the names in a GeneralName (RFC 5280 §4.2.1.6, §4.2.1.10).
// Each function says what is wrong, in words that follow the name, such as "has an empty label". It gives null if
// nothing is.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::x509 {

// Where a name stands, which decides the forms that it may have.
enum class NameUse : std::uint8_t {
    identity,    // in subjectAltName or issuerAltName
    location,    // anywhere else, such as in a distribution point
    constraint,  // as the base of a subtree
};

const char* label_fault(std::string_view label) noexcept;
const char* host_name_fault(std::string_view name, NameUse use) noexcept;
const char* mailbox_fault(std::string_view address, NameUse use);
const char* uri_fault(std::string_view uri, NameUse use);
const char* address_fault(ByteView address, NameUse use) noexcept;

enum class LdapTarget : std::uint8_t { crl, certificates };

// For a URI of any scheme but ldap, nothing is wrong (RFC 5280 §4.2.1.13, §4.2.2.1).
const char* ldap_uri_fault(std::string_view uri, LdapTarget target) noexcept;

}  // namespace keycodec::x509
