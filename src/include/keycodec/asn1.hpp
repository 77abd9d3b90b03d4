/// Decodes and encodes the types of the ASN.1 modules. The types of a module M are in <keycodec/asn1/M.hpp>.
///
/// Both enforce the module: constraints, alphabets, enumerations, the form of times, and the order of SET and SET OF.
/// An error has the path of the field.
#pragma once

#include <keycodec/asn1_binding.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

/// Reads exactly one value in strict DER. DEFAULTs are filled in, and unknown members after an extension marker are
/// skipped. Of the limits, `object_bytes` and `nesting` apply.
template <class T>
Result<T> decode(ByteView der, const Limits& limits) {
    static_assert(detail::identity<T>.name != nullptr, "T must be a type that a module names");
    return detail::decode_as<T>(detail::identity<T>, der, limits);
}

template <class T>
Result<T> decode(ByteView der) {
    return decode<T>(der, Limits{});
}

/// Writes DER that is wiped when it goes. DEFAULTs are left out, and a SET OF is sorted.
template <class T>
Result<Secret> encode_secret(const T& value, const Limits& limits = {}) {
    static_assert(detail::identity<T>.name != nullptr, "T must be a type that a module names");
    return detail::write(detail::identity<T>, limits, [&](const detail::Cursor& to) { detail::give(to, value); });
}

/// The same, for a value that holds no secret.
template <class T>
Result<Bytes> encode(const T& value, const Limits& limits = {}) {
    const auto der = encode_secret(value, limits);
    if (!der) return der.error();
    return Bytes(der->reveal().begin(), der->reveal().end());
}

/// An information object that pairs an identifier with a type, such as `ext_SubjectAltName` or `ct_SignedData`.
template <class T, class Id = Oid>
struct InfoObject {
    using Type = T;

    Id id;
    detail::Identity identity = detail::identity<T>;  ///< Not for a program to use.

    /// Reads a value of the type, as `asn1::decode` does.
    [[nodiscard]] Result<T> decode(ByteView der, const Limits& limits = {}) const {
        return detail::decode_as<T>(identity, der, limits);
    }

    /// The same for the two members of a message. Fails with `absent` if `given` is another object's identifier.
    [[nodiscard]] Result<T> open(const Id& given, ByteView der, const Limits& limits = {}) const {
        if (!(given == id))
            return Error(ErrorCode::absent, std::string("the identifier is not that of ") + identity.name);
        return decode(der, limits);
    }
    [[nodiscard]] Result<T> open(const Id& given, const Any& value, const Limits& limits = {}) const {
        return open(given, ByteView(value.der), limits);
    }

    /// A value for an open type. Its `der` is also what a string that contains the type holds.
    [[nodiscard]] Result<Any> encode(const T& value, const Limits& limits = {}) const {
        const auto der = detail::write(identity, limits, [&](const detail::Cursor& to) { detail::give(to, value); });
        if (!der) return der.error();
        return Any{der->reveal()};
    }
};

}  // namespace keycodec::asn1
#endif
