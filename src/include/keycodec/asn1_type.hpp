/// Finds a generated ASN.1 type by name, for a program that learns only at run time which type it needs.
#pragma once

#include <keycodec/asn1_values.hpp>
#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::codec {
struct NamedType;
}

namespace keycodec::asn1 {

/// Enforces the type's module as `decode` and `encode` do. Output is a Secret, since a value may hold a private key.
class KEYCODEC_API Type {
public:
    /// Takes "Type" or "Module.Type", and knows every module that is linked into the program. If several have the type,
    /// it fails with `ambiguous` and lists them. But a bare name that a module of the library has means that type.
    /// "ANY" gives a type that takes any value, and shows it by its tags.
    static Result<Type> find(std::string_view name);
    static std::vector<Type> all();

    [[nodiscard]] std::string_view module() const noexcept;
    [[nodiscard]] std::string_view name() const noexcept;

    /// Returns a copy whose `to_tree` and `to_json` read their input by `rules`.
    [[nodiscard]] Type with_rules(EncodingRules rules) const noexcept { return Type(*data_, rules); }

    /// Returns true if values of this type can hold a private key. It also returns true if `der` has a private key in
    /// an open type, or itself looks like a private key, or can't be read as this type.
    [[nodiscard]] bool is_secret(ByteView der = {}) const noexcept;
    /// The same, within the limits that you will show the value with.
    [[nodiscard]] bool is_secret_within(ByteView der, const Limits& limits) const noexcept;

    /// Returns the DER of each value in `input`, which may be DER, base64, hex, or PEM under any label.
    [[nodiscard]] std::vector<Result<Secret>> values_in(ByteView input, const Limits& limits = {}) const;

    /// `for_each_value` reads as `values_in` does, but visits one value at a time. If `type` is nullopt, each value
    /// must be an object that a Reader knows, such as a key or a certificate, and `Value::type` says what it is.
    struct Value;
    static void for_each_value(ByteView input, const std::optional<Type>& type,
                               const std::function<void(const Result<Value>&)>& visit, const Limits& limits = {});

    /// Returns an indented tree that is safe to print. It decodes each open type that it can. The layout may change.
    [[nodiscard]] Result<Secret> to_tree(ByteView der, const Limits& limits = {}) const;

    /// `to_json` writes one line of the JSON that docs/tool.md describes. `from_json` turns such JSON back into DER.
    [[nodiscard]] Result<Secret> to_json(ByteView der, const Limits& limits = {}) const;
    [[nodiscard]] Result<Secret> from_json(std::string_view json, const Limits& limits = {}) const;

private:
    friend keycodec::detail::Access;
    explicit Type(const codec::NamedType& data, EncodingRules rules = {}) noexcept : data_(&data), rules_(rules) {}
    const codec::NamedType* data_;
    EncodingRules rules_;
};

struct Type::Value {
    Type type;
    ByteView bytes;  ///< Valid only until `visit` returns.
};

}  // namespace keycodec::asn1
#endif
