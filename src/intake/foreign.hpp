// Names what is not read here, and says what to do with it.
#pragma once

#include "codec/tlv.hpp"
#include "core/errors.hpp"

namespace keycodec::intake {

// By its first bytes, which settle it.
Failure foreign_start(std::string_view start);

// By something in it, for an input in which nothing was found.
Failure foreign_content(std::string_view start);

Failure foreign_label(std::string_view pem_label);

// By the OID that a SEQUENCE starts with.
Failure foreign_type(const codec::Outline& object);

// For what starts like DER: whether it has been through a program that took it for text, and replaced its other bytes.
bool was_saved_as_text(std::string_view start) noexcept;
Error saved_as_text();

}  // namespace keycodec::intake
