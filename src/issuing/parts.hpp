// Turns the fields of a draft into asn1c's structs.
#pragma once

#include <keycodec/issuing.hpp>

#include "codec/write/writer.hpp"
#include "core/errors.hpp"
#include "tables.hpp"

namespace keycodec::issuing {

// Owns what the structs point to, apart from the draft itself. It keeps the first failure, so that a caller can fill in
// all its fields and then ask once. After a failure, nothing that it has returned may be encoded.
class Parts : public codec::Writer {
public:
    explicit Parts(const Policy& rules) noexcept : policy(rules) {}

    // `field` is the draft's, for the error.
    void fail(const Error& error, std::string field);

    template <class T>
    std::optional<T> unless_failed(Result<T> result, std::string_view field) {
        if (result) return std::move(*result);
        fail(result.error(), std::string(field));
        return std::nullopt;
    }

    template <class T>
    ByteView encoded(const T& value, std::string_view field) {
        const auto der = unless_failed(asn1::encode(value, policy.limits), field);
        return der ? keep(*der) : ByteView();
    }

    ByteView name(const TextOr<asn1::PKIX1Explicit88::Name>& given);
    wire::Time_x date(const std::optional<std::chrono::sys_seconds>& given, std::string_view field);
    ByteView key_id(const PublicKey& key, std::string_view field);

    const Policy& policy;
    Failure failure;
};

wire::Name carried_name(ByteView der) noexcept;

// A list of extensions, which remembers the field of the draft that each came from.
class ExtensionList {
public:
    using Given = std::vector<asn1::PKIX1Explicit88::Extension>;

    // `given` are the caller's own, which come last.
    ExtensionList(Parts& parts, const Given& given) noexcept : parts_(parts), given_(given) {}

    [[nodiscard]] bool is_given(const tables::Extension& which) const noexcept;

    // The subject key identifier among the caller's own, if there is one.
    [[nodiscard]] std::optional<ByteView> given_key_id() const noexcept;

    void basic_constraints(const BasicConstraints& constraints);
    void key_usage(KeyUsage usage, const char* field);
    void ext_key_usage(const std::vector<asn1::Oid>& purposes);
    void alt_names(const std::vector<TextOr<asn1::PKIX1Implicit88::GeneralName>>& names, ByteView subject);
    void subject_key_id(ByteView id);
    void authority_key_id(ByteView id, const char* field);
    void crl_number(const asn1::Integer& number);
    void reason(asn1::PKIX1Implicit88::CRLReason reason);

    // Adds the caller's own. Null if the list is empty.
    wire::Extensions* finish();

    [[nodiscard]] bool is_callers(std::size_t index) const noexcept { return index >= fields_.size(); }

    // Such as "key_usage" or "extensions[0]".
    [[nodiscard]] std::string field_at(std::size_t index) const;

    // The same for subjectAltName. If there are two, a finding does not tell which it is about.
    [[nodiscard]] std::string field_of_alt_names() const;

private:
    void add(const tables::Extension& which, const char* field, ByteView value, bool must_be_critical = false);
    void append(ByteView id, bool critical, ByteView value);

    Parts& parts_;
    const Given& given_;
    std::vector<wire::Extension*> all_;
    std::vector<const char*> fields_;
};

}  // namespace keycodec::issuing
