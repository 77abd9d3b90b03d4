/// Decodes and encodes the C++ types that are generated from ASN.1. The types of module M are in <keycodec/asn1/M.hpp>.
///
/// `decode` and `encode` enforce the module's constraints, alphabets and enumerations, the form of times, and the order
/// of SET and SET OF. An error has the path of the field. For all DER that is accepted, `encode(decode(x))` is `x`.
///
/// T is a generated type, or one of bool, Integer, Real, Bits, Octets, Null, Oid, UtcTime, GeneralizedTime, Any and
/// std::string (for a UTF8String). T may also be a std::vector or a SetOf of any such type.
#pragma once

#include <keycodec/asn1_binding.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

/// Reads exactly one value, from bytes or from an Any. It fills in DEFAULTs, and keeps unknown members that follow an
/// extension marker. Only the limits `object_bytes` and `nesting` apply. To verify a signature over a part of the
/// value, use `Received` from <keycodec/asn1_received.hpp> instead.
template <class T>
Result<T> decode(ByteView bytes, EncodingRules rules, const Limits& limits = {}) {
    return detail::decode_as<T>(detail::identity_of<T>(), bytes, rules, limits);
}

/// Reads exactly one value in strict DER.
template <class T>
Result<T> decode(ByteView der, const Limits& limits) {
    return decode<T>(der, EncodingRules::der, limits);
}

template <class T>
Result<T> decode(ByteView der) {
    return decode<T>(der, Limits{});
}

/// Writes DER into a Secret. It leaves DEFAULT values out, and sorts each SET OF. Fails unless each Any holds DER.
template <class T>
Result<Secret> encode_secret(const T& value, const Limits& limits = {}) {
    return detail::write_secret(detail::identity_of<T>(), limits, detail::giver(value));
}

/// Writes DER as `encode_secret` does, but into memory that is not wiped. Use it for a value that holds no secret.
template <class T>
Result<Bytes> encode(const T& value, const Limits& limits = {}) {
    return detail::write(detail::identity_of<T>(), limits, detail::giver(value));
}

/// Returns the value as an indented tree for a log, even if it breaks its constraints. The layout may change. The only
/// control characters are the line ends, and the last line has none.
///
/// If the value can hold a private key, the text is only the type's name and the reason. A value that can't be encoded
/// at all, such as one with an unset OID, also gives only its name and the reason. Other secrets, such as a password,
/// are shown.
template <class T>
std::string to_text(const T& value, const Limits& limits = {}) {
    return detail::show(detail::identity_of<T>(), limits, detail::giver(value));
}

/// Returns the size of the first value in a buffer that is filled from a stream. Pass that many bytes to `decode`.
///
/// It fails with `truncated` while more bytes are needed, and with `limit` as soon as a length is over `object_bytes`.
/// After any error but `truncated`, the stream can't be read further. It looks only at the value's tag and length,
/// unless the length is indefinite. Then each call steps through what has arrived.
KEYCODEC_API Result<std::size_t> size_of_first(ByteView buffer, EncodingRules rules = EncodingRules::der,
                                               const Limits& limits = {});

// A program may have functions of its own with these names. From here, an argument's type does not bring ours in.
namespace detail::without_adl {

/// Returns one line of the JSON that docs/tool.md describes. It enforces the module, but like `decode` for BER it takes
/// an Any that holds BER, and a time without a zone. `from_json` refuses those two, as `encode` does.
///
/// Fails with `unsupported` if the type can hold a private key, or if the value has one in an open type or a string.
/// For those, `Type::to_json` returns a Secret. Other secrets, such as a password, are written.
template <class T>
Result<std::string> to_json(const T& value, const Limits& limits = {}) {
    return detail::write_json(detail::identity_of<T>(), limits, detail::giver(value));
}

/// Reads such JSON, and enforces the module as `decode` does. The text may be eight times `Limits::object_bytes`.
template <class T>
Result<T> from_json(std::string_view json, const Limits& limits = {}) {
    return detail::taken_from<T>(
        [&](const detail::Visit& fill) { return detail::read_json(detail::identity_of<T>(), json, limits, fill); });
}

/// Returns nullopt if the value stays within this version of its module. Otherwise the error is `unsupported`, with the
/// path of the first part that only an extension marker lets through. That is an unknown member, alternative or
/// enumerator, or a value outside an extensible constraint. A value that is in no version gets another error.
///
/// It costs as much as `encode`. An open type is not looked into.
template <class T>
[[nodiscard]] std::optional<Error> beyond_this_version(const T& value, const Limits& limits = {}) {
    return detail::find_later_part(detail::identity_of<T>(), limits, detail::giver(value));
}

/// Returns the name that an enumerator has in its module, hyphens and all. It is empty for a number that has none.
template <detail::Enumeration T>
std::string_view name_of(T value) {
    const detail::EnumerationIn<T> enumerator = value;
    for (const auto& [name, number] : detail::enumerators(detail::identity<T>)) {
        if (number == static_cast<std::int64_t>(enumerator)) return name;
    }
    return {};
}

/// Returns the enumerator with exactly that name, or nullopt if there is none.
template <detail::Enumeration T>
std::optional<T> from_name(std::string_view name) {
    for (const auto& [known, number] : detail::enumerators(detail::identity<T>)) {
        if (known == name) return T(static_cast<detail::EnumerationIn<T>>(number));
    }
    return std::nullopt;
}

}  // namespace detail::without_adl
using namespace detail::without_adl;  // NOLINT(google-build-using-namespace)

/// An information object that pairs an identifier with a type, such as `ext_SubjectAltName` or `ct_SignedData`.
template <class T, class Id = Oid>
struct InfoObject {
    using Type = T;

    Id id;
    detail::Identity identity = detail::identity<T>;  ///< For the library's use only.

    /// Reads a value of the type, as `asn1::decode` does.
    [[nodiscard]] Result<T> decode(ByteView bytes, EncodingRules rules, const Limits& limits = {}) const {
        return detail::decode_as<T>(identity, bytes, rules, limits);
    }
    [[nodiscard]] Result<T> decode(ByteView der, const Limits& limits = {}) const {
        return decode(der, EncodingRules::der, limits);
    }

    /// Decodes `bytes` if `given`, the identifier that came with them, equals `id`. Fails with `absent` otherwise.
    [[nodiscard]] Result<T> open(const Id& given, ByteView bytes, EncodingRules rules,
                                 const Limits& limits = {}) const {
        if (!(given == id))
            return Error(ErrorCode::absent, std::string("the identifier is not that of ") + identity.name);
        return decode(bytes, rules, limits);
    }
    [[nodiscard]] Result<T> open(const Id& given, ByteView der, const Limits& limits = {}) const {
        return open(given, der, EncodingRules::der, limits);
    }

    /// Encodes a value for an open type. For a string that contains the type, use the result's `der`.
    [[nodiscard]] Result<Any> encode(const T& value, const Limits& limits = {}) const {
        const auto der = detail::write_secret(identity, limits, detail::giver(value));
        if (!der) return der.error();
        return Any{der->reveal()};
    }
};

}  // namespace keycodec::asn1
#endif
