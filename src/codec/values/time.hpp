// UTCTime and GeneralizedTime (X.680 §46, §47; X.690 §11.7, §11.8).
#pragma once

#include <chrono>
#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec::codec {

// None if it is not DER, or is no date. A fraction of a second is dropped. A UTCTime is of 1950 to 2049.
std::optional<std::chrono::sys_seconds> parse_time(std::uint8_t universal_tag, ByteView contents) noexcept;

// The same for any form: without seconds, with an offset, with any fraction. A time without a zone is taken as UTC.
std::optional<std::chrono::sys_seconds> parse_ber_time(std::uint8_t universal_tag, ByteView contents) noexcept;

// Why `parse_time` refuses it, such as "has no zone; …".
std::string time_fault(std::uint8_t universal_tag, ByteView contents);

// "YYYYMMDDHHMMSSZ"; empty for a year outside 0 to 9999.
std::string to_generalized_time(std::chrono::sys_seconds time);

}  // namespace keycodec::codec
