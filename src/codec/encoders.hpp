// What stands in asn1c's descriptors in place of some of its own encoders.
#pragma once

#include "wire.hpp"

namespace keycodec::codec {

// asn1c's takes the longest element times their number in memory.
wire::der_type_encoder_f encode_set_of;

// asn1c's doubles its time with each tagged CHOICE inside another, and knows no unknown alternative.
wire::der_type_encoder_f encode_choice;

// asn1c's would leave the unknown members out.
wire::der_type_encoder_f encode_extensible_sequence;
wire::der_type_encoder_f encode_set;

}  // namespace keycodec::codec
