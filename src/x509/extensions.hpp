// The one walk of extensions and CRL entries. It steps through what the reader has accepted, and allocates nothing.
#pragma once

#include "x509/signed_data.hpp"

namespace keycodec::x509 {

class RawExtension {
public:
    [[gnu::always_inline]] explicit RawExtension(const codec::Outline& extension) noexcept : id_(extension.inside()) {}

    [[nodiscard]] ByteView id() const noexcept { return id_.contents(); }

    [[nodiscard, gnu::always_inline]] bool critical() const noexcept {
        const codec::Outline second = id_.next();
        return second.tag() == codec::tag::boolean && second.contents().front() != 0;
    }

    [[nodiscard, gnu::always_inline]] ByteView value() const noexcept {
        const codec::Outline second = id_.next();
        return (second.tag() == codec::tag::boolean ? second.next() : second).contents();
    }

private:
    codec::Outline id_;
};

template <class Visit>
void for_each_extension(const codec::Outline& list, const Visit& visit) {
    for (codec::Outline one = list.inside(); !one.done(); one = one.next()) visit(RawExtension(one));
}

template <class Visit>
void for_each_extension(const SignedData& object, const Visit& visit) {
    for_each_extension(codec::Outline(object.extension_list), visit);
    for (const ByteView list : object.further_lists) for_each_extension(codec::Outline(list), visit);
}

// The value of the extension with that OID. Fails if it is absent or repeated.
Result<ByteView> find_extension(const SignedData& object, const asn1::Oid& oid);

bool has_extension(const SignedData& object, const asn1::Oid& oid);

// An object's own key identifier, and its issuer's. Each is empty if it is absent, repeated or unreadable.
ByteView subject_key_id(const SignedData& object);
ByteView authority_key_id(const SignedData& object);

// How an accessor reads a value. It must keep to its module. Irregular DER is let
// through as a remark, and so are small faults if the object was read leniently.
constexpr codec::ReaderOptions extension_options(const SignedData& object) noexcept {
    return {.allow_small_faults = object.lenient, .refuse_broken_constraints = true, .keep_unknown = true};
}

// Adds the keyUsage and basicConstraints of a list to what has been found so far. They decide what a key may do, so
// they are read with the object, and a basicConstraints that can't be read fails it.
Failure read_usage_and_role(codec::DerReader& reader, ByteView list, const Path& path, Extensions& found);

struct RawEntry {
    explicit RawEntry(const codec::Outline& entry) noexcept {
        const codec::Outline number = entry.inside();
        const codec::Outline time = number.next();
        serial = number.contents();
        date = Date(time);
        extensions = time.next();
    }

    ByteView serial;
    Date date;
    codec::Outline extensions;  // done() if there are none
};

template <class Visit>
void for_each_entry(const SignedData& crl, const Visit& visit) {
    for (codec::Outline entry = codec::Outline(crl.entries).inside(); !entry.done(); entry = entry.next())
        visit(RawEntry(entry));
}

// The first entry with that serial number. The first call sorts the entries.
std::optional<RawEntry> find_entry(const SignedData& crl, ByteView serial);

}  // namespace keycodec::x509
