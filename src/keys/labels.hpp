// The PEM labels that keys and parameters are written under: RFC 7468's, or else OpenSSL's.
#pragma once

#include <string_view>

namespace keycodec::keys::label {

inline constexpr std::string_view public_key = "PUBLIC KEY";
inline constexpr std::string_view rsa_public_key = "RSA PUBLIC KEY";
inline constexpr std::string_view private_key = "PRIVATE KEY";
inline constexpr std::string_view encrypted_private_key = "ENCRYPTED PRIVATE KEY";
inline constexpr std::string_view rsa_private_key = "RSA PRIVATE KEY";
inline constexpr std::string_view ec_private_key = "EC PRIVATE KEY";
inline constexpr std::string_view ec_parameters = "EC PARAMETERS";
inline constexpr std::string_view dsa_parameters = "DSA PARAMETERS";
inline constexpr std::string_view x942_parameters = "X9.42 DH PARAMETERS";
inline constexpr std::string_view pkcs3_parameters = "DH PARAMETERS";

}  // namespace keycodec::keys::label
