// The DER types that an input can be, and their PEM labels.
#pragma once

#include <keycodec/algorithm.hpp>

namespace keycodec::text {

enum class Form : std::uint8_t {
    certificate,
    crl,
    request,
    pkcs7,
    public_key_info,
    rsa_public_key,
    private_key_info,
    encrypted_private_key_info,
    rsa_private_key,
    ec_private_key,
    dsa_private_key,
    ec_parameters,
    dsa_parameters,
    x942_parameters,
    pkcs3_parameters,
};

// The label that is written: RFC 7468's, or else OpenSSL's.
std::string_view label_of(Form form) noexcept;

// What a label stands for, old ones included.
std::optional<Form> form_of_label(std::string_view label) noexcept;

// The form of an algorithm's parameter file, and the reverse; null for a form that is no such file.
Form parameter_form(const tables::PublicKey& algorithm) noexcept;
const tables::PublicKey* parameter_algorithm(Form form) noexcept;

constexpr bool is_private(Form form) noexcept {
    return form >= Form::private_key_info && form <= Form::dsa_private_key;
}

// Whether Limits::crl_bytes bounds it, and not Limits::object_bytes.
constexpr bool may_be_large(Form form) noexcept { return form == Form::crl || form == Form::pkcs7; }

}  // namespace keycodec::text
