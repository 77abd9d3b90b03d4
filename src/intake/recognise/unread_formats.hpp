// Names what is not read here, and says what to do with it.
#pragma once

#include "codec/tlv/tlv.hpp"
#include "core/errors.hpp"

namespace keycodec::intake {

// Goes by the first bytes of the input. These are certain, so it is asked first.
Failure unread_by_start(std::string_view start);

// Goes by anything in the input. That is a guess, so it counts only if no object is found.
Failure unread_by_content(std::string_view start);

Failure unread_by_label(std::string_view pem_label);

// Goes by the OID that a SEQUENCE starts with.
Failure unread_by_type(const codec::Outline& object);

// For what starts like DER: the error if it seems to have been through a program that took it for text.
Failure saved_as_text(std::string_view start);

// The refusal of binary data that has no format. The second is for one whole ASN.1 value, and says how to look at it.
Error not_an_object();
Failure of_other_type(ByteView bytes);

}  // namespace keycodec::intake
