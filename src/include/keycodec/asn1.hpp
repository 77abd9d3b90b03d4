/// Decodes and encodes the types of the ASN.1 modules. The types of a module M are in <keycodec/asn1/M.hpp>.
///
/// Both enforce the module: constraints, alphabets, enumerations, the form of times, and the order of SET and SET OF.
/// An error has the path of the field. For all DER that is accepted, `encode(decode(x))` is `x`.
///
/// T is a type of a module, or a plain value: bool, Integer, Bits, Octets, Null, Oid, UtcTime, GeneralizedTime, Any, or
/// std::string for a UTF8String. It may also be a std::vector or a SetOf of any such type.
#pragma once

#include <keycodec/asn1_binding.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

/// Reads exactly one value, from bytes or from an Any. DEFAULTs are filled in, and unknown members after an extension
/// marker are kept. Of the limits, `object_bytes` and `nesting` apply.
///
/// To verify a signature over a part of the value, read it with `Received` in <keycodec/asn1_received.hpp>.
template <class T>
Result<T> decode(ByteView bytes, EncodingRules rules, const Limits& limits = {}) {
    return detail::decode_as<T>(detail::identity_of<T>(), bytes, rules, limits);
}

/// The same for strict DER.
template <class T>
Result<T> decode(ByteView der, const Limits& limits) {
    return decode<T>(der, EncodingRules::der, limits);
}

template <class T>
Result<T> decode(ByteView der) {
    return decode<T>(der, Limits{});
}

/// Writes DER that is wiped when it goes. DEFAULTs are left out, and a SET OF is sorted. Each Any must hold DER.
template <class T>
Result<Secret> encode_secret(const T& value, const Limits& limits = {}) {
    return detail::write_secret(detail::identity_of<T>(), limits, detail::giver(value));
}

/// The same, for a value that holds no secret.
template <class T>
Result<Bytes> encode(const T& value, const Limits& limits = {}) {
    return detail::write(detail::identity_of<T>(), limits, detail::giver(value));
}

/// The value as an indented tree, for a log. It has no control characters but line ends, and none after its last line.
/// Its layout may change. The value need not keep to its constraints.
///
/// A value that can hold a private key gives only its type's name and the reason. So does one that has no encoding at
/// all, as with an OID that is not set. Other secrets, such as a password, are shown.
template <class T>
std::string to_text(const T& value, const Limits& limits = {}) {
    return detail::show(detail::identity_of<T>(), limits, detail::giver(value));
}

/// An information object that pairs an identifier with a type, such as `ext_SubjectAltName` or `ct_SignedData`.
template <class T, class Id = Oid>
struct InfoObject {
    using Type = T;

    Id id;
    detail::Identity identity = detail::identity<T>;  ///< Not for a program to use.

    /// Reads a value of the type, as `asn1::decode` does.
    [[nodiscard]] Result<T> decode(ByteView bytes, EncodingRules rules, const Limits& limits = {}) const {
        return detail::decode_as<T>(identity, bytes, rules, limits);
    }
    [[nodiscard]] Result<T> decode(ByteView der, const Limits& limits = {}) const {
        return decode(der, EncodingRules::der, limits);
    }

    /// The same for the two members of a message. Fails with `absent` if `given` is another object's identifier.
    [[nodiscard]] Result<T> open(const Id& given, ByteView bytes, EncodingRules rules,
                                 const Limits& limits = {}) const {
        if (!(given == id))
            return Error(ErrorCode::absent, std::string("the identifier is not that of ") + identity.name);
        return decode(bytes, rules, limits);
    }
    [[nodiscard]] Result<T> open(const Id& given, ByteView der, const Limits& limits = {}) const {
        return open(given, der, EncodingRules::der, limits);
    }

    /// A value for an open type. Its `der` is also what a string that contains the type holds.
    [[nodiscard]] Result<Any> encode(const T& value, const Limits& limits = {}) const {
        const auto der = detail::write_secret(identity, limits, detail::giver(value));
        if (!der) return der.error();
        return Any{der->reveal()};
    }
};

}  // namespace keycodec::asn1
#endif
