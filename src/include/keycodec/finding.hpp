/// Rules, and what they find.
#pragma once

#include <keycodec/bytes.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The levels are in rising order of severity. A rule that is off reports nothing.
enum class Level : std::uint8_t { off, notice, warning, error };

/// Returns "off", "notice", "warning" or "error".
KEYCODEC_API std::string_view to_string(Level level) noexcept;

/// One breach of one rule. `rule` and `reference` point to static text, so they never dangle.
struct Finding {
    std::string_view rule;       ///< A stable id, such as "key-usage.not-allowed".
    Level level = Level::error;  ///< Its level under the policy that was applied.
    std::string message;         ///< What is wrong, and any remedy. It never holds a secret.
    std::string_view reference;  ///< The standard and section, such as "RFC 8813 §3".
    std::string path;            ///< The field, such as "tbsCertificate.subjectPublicKeyInfo". May be empty.
};

using Findings = std::vector<Finding>;

/// Returns the highest level among the findings, or `off` if there are none.
KEYCODEC_API Level worst_level(const Findings& findings) noexcept;

/// Returns one line with the rule, the message, the field and the reference.
KEYCODEC_API std::string to_string(const Finding& finding);

}  // namespace keycodec
#endif
