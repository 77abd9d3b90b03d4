// Whether a DER or BER object has the tags of a format. Its start is enough.
#pragma once

#include <array>

#include "codec/integer.hpp"
#include "codec/tlv.hpp"

namespace keycodec::intake::shape {

bool public_key_info(const codec::Outline& object) noexcept;
bool private_key_info(const codec::Outline& object) noexcept;
bool encrypted_key_info(const codec::Outline& object) noexcept;
bool rsa_private_key(const codec::Outline& object) noexcept;
bool ec_private_key(const codec::Outline& object) noexcept;
bool dsa_private_key(const codec::Outline& object) noexcept;
bool ec_parameters(const codec::Outline& object) noexcept;
bool x942_parameters(const codec::Outline& object) noexcept;
bool pkcs7(const codec::Outline& object) noexcept;
bool pkcs12(const codec::Outline& object) noexcept;

// The INTEGERs from `member` on, up to seven.
struct Numbers {
    explicit Numbers(codec::Outline member) noexcept;

    [[nodiscard]] bool starts_with_version() const noexcept { return leading[0].bits() <= 8; }

    std::array<IntegerView, 7> leading;
    std::size_t count = 0;
    bool more = false;
};

}  // namespace keycodec::intake::shape
