// Holds a value to what its module asks beyond its structure.
#pragma once

#include <keycodec/options.hpp>

#include "codec/schema/schema.hpp"

namespace keycodec::codec {

class DerReader;

struct Breach {
    enum class Kind : std::uint8_t { of_type, of_constraint, of_der, of_this_version, over_limit };

    Kind kind;
    std::string message;
};

// How a value was read, which is also how one that it contains will be.
struct HowRead {
    const DerReader& reader;
    std::size_t depth_left;
};

// `value` is the type's struct.
std::optional<Breach> find_breach(const WireType& type, const void* value, const HowRead& how);

// The name of a number or a bit, or null.
const char* name_of(const WireType& type, std::int64_t number) noexcept;

}  // namespace keycodec::codec
