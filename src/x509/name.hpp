// Distinguished names and alternative names. `der` is a Name that the reader has accepted.
#pragma once

#include "x509/signed_data.hpp"

namespace keycodec::x509 {

// `visit` gets the type and the value of each attribute.
void for_each_attribute_of(const codec::Outline& rdn, auto&& visit) {
    for (codec::Outline attribute = rdn.inside(); !attribute.done(); attribute = attribute.next()) {
        const codec::Outline type = attribute.inside();
        visit(type.contents(), type.next());
    }
}

// The same for a whole name. `visit` also gets the index of the RDN.
void for_each_attribute(ByteView der, auto visit) {
    std::size_t index = 0;
    for (codec::Outline rdn = codec::Outline(der).inside(); !rdn.done(); rdn = rdn.next(), ++index)
        for_each_attribute_of(rdn, [&](ByteView type, const codec::Outline& value) { visit(type, value, index); });
}

// The attribute's short name, or else what a module calls it after id-at-.
std::string name_of_attribute(ByteView type);

// The reverse, in any letter case. It also takes a dotted OID.
std::optional<asn1::Oid> find_attribute(std::string_view name);

// Of the strings that an attribute's type takes, UTF8String or else the first. Null if it takes none.
const codec::WireType* preferred_string_type(const codec::WireType& type) noexcept;

// In UTF-8. None if it is no string, or can't be decoded.
std::optional<std::string> text_of_value(const codec::Outline& value);

std::string name_to_text(ByteView der);

// The same for a message: a long one is cut short.
std::string name_in_brief(ByteView der);

std::vector<NameAttribute> attributes_of(ByteView der);

// For an index of names: two have the same key if `same_name` holds for them (RFC 5280 §7.1).
std::string name_to_match_key(ByteView der);

// Whether any string in the value has the character NUL. `is_text` says that the value is one, whatever its tag.
bool holds_nul(const codec::Outline& value, bool is_text = false, std::size_t depth = 0) noexcept;

// As SignedSubject::subject_alt_names.
Result<std::vector<AltName>> alt_names_of(const SignedData& object);

// The reverse of `to_string`, for a prefix in any letter case. The value is not looked at.
std::optional<AltName> split_alt_name(std::string_view text);

// The first name that fits its ASN.1, but can't be an AltName.
Failure find_fault(const wire::GeneralNames& names);

// Whether the text of any name in subjectAltName has a NUL. This looks at BER too, as other readers would.
bool alt_names_hold_nul(ByteView der) noexcept;

// The address has 4 or 16 octets.
std::string address_to_text(ByteView address);

}  // namespace keycodec::x509
