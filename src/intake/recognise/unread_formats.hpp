// Names what is not read here, and says what to do with it.
#pragma once

#include "codec/tlv/tlv.hpp"
#include "core/errors.hpp"

namespace keycodec::intake {

// By its first bytes, which settle it.
Failure unread_by_start(std::string_view start);

// By something in it, for an input in which nothing was found.
Failure unread_by_content(std::string_view start);

Failure unread_by_label(std::string_view pem_label);

// By the OID that a SEQUENCE starts with.
Failure unread_by_type(const codec::Outline& object);

// For what starts like DER: the error if it seems to have been through a program that took it for text.
Failure saved_as_text(std::string_view start);

}  // namespace keycodec::intake
