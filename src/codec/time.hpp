// UTCTime and GeneralizedTime in their one DER form (X.690 §11.7, §11.8).
#pragma once

#include <chrono>
#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec::codec {

// None if it is of another form, or is no date. A fraction of a second is dropped. A UTCTime is of 1950 to 2049.
std::optional<std::chrono::sys_seconds> parse_time(std::uint8_t universal_tag, ByteView contents) noexcept;

// "YYYYMMDDHHMMSSZ"; empty for a year outside 0 to 9999.
std::string to_generalized_time(std::chrono::sys_seconds time);

}  // namespace keycodec::codec
