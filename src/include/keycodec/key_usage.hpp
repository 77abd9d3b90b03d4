/// The keyUsage bits of RFC 5280 §4.2.1.3.
#pragma once

#include <keycodec/bytes.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// A set of bits, combined with | and &.
enum class KeyUsage : std::uint16_t {
    none = 0,
    digital_signature = 1U << 0U,
    non_repudiation = 1U << 1U,
    key_encipherment = 1U << 2U,
    data_encipherment = 1U << 3U,
    key_agreement = 1U << 4U,
    key_cert_sign = 1U << 5U,
    crl_sign = 1U << 6U,
    encipher_only = 1U << 7U,
    decipher_only = 1U << 8U,
    undefined = 1U << 15U,  ///< Stands for any bit after decipherOnly.
};

constexpr KeyUsage operator|(KeyUsage a, KeyUsage b) noexcept {
    return static_cast<KeyUsage>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

constexpr KeyUsage operator&(KeyUsage a, KeyUsage b) noexcept {
    return static_cast<KeyUsage>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}

constexpr KeyUsage operator~(KeyUsage a) noexcept { return static_cast<KeyUsage>(~static_cast<unsigned>(a) & 0xFFFFU); }

constexpr bool has_any(KeyUsage usage, KeyUsage bits) noexcept { return (usage & bits) != KeyUsage::none; }
constexpr bool has_all(KeyUsage usage, KeyUsage bits) noexcept { return (usage & bits) == bits; }

/// Returns RFC 5280's name for each bit that is set, such as "digitalSignature".
KEYCODEC_API std::vector<std::string_view> names_of(KeyUsage usage);

/// A certificate has the role `ca` if its basicConstraints has cA TRUE.
enum class Role : std::uint8_t { end_entity, ca };

}  // namespace keycodec
#endif
