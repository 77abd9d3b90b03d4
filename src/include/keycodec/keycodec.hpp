/// Includes the whole API, except <keycodec/openssl.hpp> and the headers that use generated ASN.1 types.
/// <keycodec/issuing.hpp> and <keycodec/signer.hpp> are among those.
#pragma once

#include <keycodec/check.hpp>
#include <keycodec/keynote.hpp>
#include <keycodec/load.hpp>
#include <keycodec/pkcs12.hpp>
#include <keycodec/reader.hpp>
#include <keycodec/signature_value.hpp>
#include <keycodec/verify.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Returns the version of the library that is running, such as "1.3.0".
KEYCODEC_API std::string_view version() noexcept;

}  // namespace keycodec
#endif
