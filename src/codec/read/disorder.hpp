// Tells whether a SEQUENCE that can't be read has two of its members the wrong way round.
#pragma once

#include "codec/schema/schema.hpp"

namespace keycodec::codec {

struct Disorder {
    const std::uint8_t* at;  // the first element that does not fit
    const Member* first;     // in the module's order
    const Member* second;
};

// It goes by the tags alone.
std::optional<Disorder> find_disorder(const WireType& sequence, ByteView contents);

}  // namespace keycodec::codec
