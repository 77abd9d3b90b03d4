// What stands in asn1c's descriptors around its own encoders of constructed types.
//
// asn1c measures a value again for each level that holds it, so these remember the sizes. It also has no place for
// unknown members and alternatives, so these put them in.
#pragma once

#include "wire.hpp"

namespace keycodec::codec {

wire::der_type_encoder_f encode_sequence;
wire::der_type_encoder_f encode_sequence_of;
wire::der_type_encoder_f encode_set;

// asn1c's takes the longest element times their number in memory.
wire::der_type_encoder_f encode_set_of;

// asn1c's doubles its time with each tagged CHOICE inside another.
wire::der_type_encoder_f encode_choice;

}  // namespace keycodec::codec
