// Writes the strict PEM of RFC 7468 §3.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::text {

std::string to_pem(std::string_view label, ByteView der);
Secret to_secret_pem(std::string_view label, ByteView der);

}  // namespace keycodec::text
