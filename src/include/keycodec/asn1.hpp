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
    T value{};
    const auto take = [&](const detail::Cursor& from) { detail::take(from, value); };
    if (auto failure = detail::read(detail::identity<T>, der, limits, take)) return std::move(*failure);
    return value;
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

}  // namespace keycodec::asn1
#endif
