/// The types of the modules by name, for a program that learns which it wants only as it runs.
#pragma once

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

    /// Whether its values can hold a private key, or `der` looks like one whatever its type.
    [[nodiscard]] bool is_secret(ByteView der = {}) const noexcept;

    /// The DER of each value in a file: PEM under any label, DER, base64 or hex.
    [[nodiscard]] std::vector<Result<Secret>> values_in(ByteView input, const Limits& limits = {}) const;

    /// An indented tree for people, safe to print. Its layout may change.
    [[nodiscard]] Result<Secret> to_tree(ByteView der, const Limits& limits = {}) const;

    /// JSON on one line, as docs/tool.md describes it, and back to DER.
    [[nodiscard]] Result<Secret> to_json(ByteView der, const Limits& limits = {}) const;
    [[nodiscard]] Result<Secret> from_json(std::string_view json, const Limits& limits = {}) const;

private:
    explicit Type(const codec::NamedType& data) noexcept : data_(&data) {}
    const codec::NamedType* data_;
};

}  // namespace keycodec::asn1
#endif
