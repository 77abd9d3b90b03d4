// The modules of the whole program: the library's, and those from keycodec-asn1 that are linked beside it.
// They serve to find and to show types. No rule looks at them, so that a verdict is the same in every program.
#pragma once

#include "codec/schema/schema.hpp"

namespace keycodec::codec {

// The library's two come first.
std::vector<const Schema*> program_schemas();

// Sorted by module, then by name. A module that two schemas have is listed once.
std::vector<const NamedType*> listed_types();

}  // namespace keycodec::codec
