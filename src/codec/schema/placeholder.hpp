// Stands in the tables for a type of the option `modules`. `type_of` finds the real one by its name.
#pragma once

#include "wire.hpp"

namespace keycodec::codec {

constexpr wire::asn_TYPE_descriptor_t placeholder(const char* module, const char* name) noexcept {
    wire::asn_TYPE_descriptor_t descriptor{};
    descriptor.name = name;
    descriptor.xml_tag = module;
    return descriptor;
}

}  // namespace keycodec::codec
