/// The types of the modules by name, for a program that learns which it wants only as it runs.
#pragma once

#include <keycodec/asn1_values.hpp>
#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::codec {
struct NamedType;
}

namespace keycodec::asn1 {

/// Values are held to their module as by `decode` and `encode`. What comes out is a Secret, since it may be one.
class KEYCODEC_API Type {
public:
    /// "Type", or "Module.Type". Fails with `ambiguous` if several modules have such a type, and lists them.
    static Result<Type> find(std::string_view name);
    static std::vector<Type> all();

    [[nodiscard]] std::string_view module() const noexcept;
    [[nodiscard]] std::string_view name() const noexcept;

    /// The same type, whose `to_tree` and `to_json` read by those rules.
    [[nodiscard]] Type with(EncodingRules rules) const noexcept { return Type(*data_, rules); }

    /// Whether its values can hold a private key, or `der` has one in an open type, or looks like one whatever its
    /// type.
    [[nodiscard]] bool is_secret(ByteView der = {}) const noexcept;

    /// The DER of each value in a file: PEM under any label, DER, base64 or hex.
    [[nodiscard]] std::vector<Result<Secret>> values_in(ByteView input, const Limits& limits = {}) const;

    /// The same, one value at a time. Without a type, each must be a key, a certificate or another object that a Reader
    /// knows, and comes with the type that it is.
    struct Value;
    static void for_each_value(ByteView input, const std::optional<Type>& type,
                               const std::function<void(const Result<Value>&)>& visit, const Limits& limits = {});

    /// An indented tree for people, safe to print. It opens each open type that it can. Its layout may change.
    [[nodiscard]] Result<Secret> to_tree(ByteView der, const Limits& limits = {}) const;

    /// JSON on one line, as docs/tool.md describes it, and back to DER.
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
    ByteView bytes;  ///< Valid during the visit.
};

}  // namespace keycodec::asn1
#endif
