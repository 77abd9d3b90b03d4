// An assertion, split into its fields (RFC 2704 §4.1).
#pragma once

#include <keycodec/keynote.hpp>

#include "codec/read/remarks.hpp"
#include "core/access.hpp"
#include "formats/keynote/lexer.hpp"

namespace keycodec::keynote {

enum class FieldName : std::uint8_t { version, local_constants, authorizer, licensees, conditions, comment, signature };

inline constexpr std::array<std::string_view, 7> field_names{
    "KeyNote-Version", "Local-Constants", "Authorizer", "Licensees", "Conditions", "Comment", "Signature"};

struct Field {
    std::string_view value;  // from after the colon up to the next field
    std::size_t line;
};

struct AssertionData {
    [[nodiscard]] const std::optional<Field>& operator[](FieldName name) const noexcept {
        return fields[static_cast<std::size_t>(name)];
    }

    std::string text;  // the views point into it
    std::string_view signed_text;
    std::array<std::optional<Field>, field_names.size()> fields;
    Constants constants;
    std::optional<Principal> authorizer;
    bool authorizer_is_certificate = false;
    codec::Remarks remarks;  // on that certificate
    std::string signature;   // the algorithm, a colon and the bits; empty if there is none
};

inline const AssertionData& data_of(const Assertion& assertion) noexcept { return *Access::data(assertion); }

// The field that a line starts, if it starts one.
std::optional<FieldName> field_at(std::string_view line) noexcept;

Result<Assertion> parse_assertion(std::string_view text, std::size_t first_line, const ReadOptions& options);

}  // namespace keycodec::keynote
