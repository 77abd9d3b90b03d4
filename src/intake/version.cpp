#include <keycodec/keycodec.hpp>

std::string_view keycodec::version() noexcept { return KEYCODEC_VERSION; }
