// RSASSA-PSS-params (RFC 4055 §3.1).
#pragma once

#include <keycodec/algorithm.hpp>

#include "codec/der_reader.hpp"

namespace keycodec::keys {

struct Pss {
    Result<PssParameters> values;  // an error where they have the right type but can't be used
    std::string written_default;   // the first field that writes its DEFAULT out, if any
};

// Fails where `der` is not of the type.
Result<Pss> read_pss(codec::DerReader& reader, ByteView der, const Path& path);

Buffer encode_pss(const PssParameters& parameters);

}  // namespace keycodec::keys
