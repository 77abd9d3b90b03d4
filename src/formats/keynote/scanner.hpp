// Cuts assertions and keys out of KeyNote text.
#pragma once

#include "formats/object.hpp"
#include "text/input.hpp"

namespace keycodec::keynote {

bool looks_like_keynote(std::string_view start) noexcept;

formats::StreamPtr scan(text::Input& input, formats::Reading& reading);

}  // namespace keycodec::keynote
