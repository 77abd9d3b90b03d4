#include "text/form.hpp"

#include "core/strings.hpp"
#include "tables.hpp"

namespace keycodec::text {
namespace {

struct Label {
    std::string_view text;
    Form form;
};

// The first of each form is the one that is written.
constexpr std::array<Label, 24> labels{{
    {"CERTIFICATE", Form::certificate},
    {"X509 CERTIFICATE", Form::certificate},
    {"X.509 CERTIFICATE", Form::certificate},
    {"TRUSTED CERTIFICATE", Form::certificate},
    {"X509 CRL", Form::crl},
    {"CRL", Form::crl},
    {"CERTIFICATE REQUEST", Form::request},
    {"NEW CERTIFICATE REQUEST", Form::request},
    {"PKCS7", Form::pkcs7},
    {"CMS", Form::pkcs7},
    {"CERTIFICATE CHAIN", Form::pkcs7},
    {"PKCS #7 SIGNED DATA", Form::pkcs7},
    {"PUBLIC KEY", Form::public_key_info},
    {"RSA PUBLIC KEY", Form::rsa_public_key},
    {"PRIVATE KEY", Form::private_key_info},
    {"ENCRYPTED PRIVATE KEY", Form::encrypted_private_key_info},
    {"RSA PRIVATE KEY", Form::rsa_private_key},
    {"EC PRIVATE KEY", Form::ec_private_key},
    {"ECDSA PRIVATE KEY", Form::ec_private_key},
    {"DSA PRIVATE KEY", Form::dsa_private_key},
    {"EC PARAMETERS", Form::ec_parameters},
    {"DSA PARAMETERS", Form::dsa_parameters},
    {"X9.42 DH PARAMETERS", Form::x942_parameters},
    {"DH PARAMETERS", Form::pkcs3_parameters},
}};

constexpr std::array<std::pair<Form, const tables::PublicKey*>, 4> parameter_files{{
    {Form::ec_parameters, &tables::pk_ec},
    {Form::dsa_parameters, &tables::pk_dsa},
    {Form::x942_parameters, &tables::pk_dh},
    {Form::pkcs3_parameters, &tables::pk_dh_pkcs3},
}};

}  // namespace

std::string_view label_of(Form form) noexcept { return std::ranges::find(labels, form, &Label::form)->text; }

std::optional<Form> form_of_label(std::string_view label) noexcept {
    for (const Label& known : labels) {
        if (equal_ignoring_case(known.text, label)) return known.form;
    }
    return std::nullopt;
}

Form parameter_form(const tables::PublicKey& algorithm) noexcept {
    for (const auto& [form, owner] : parameter_files) {
        if (owner->params == algorithm.params) return form;
    }
    return Form::ec_parameters;
}

const tables::PublicKey* parameter_algorithm(Form form) noexcept {
    for (const auto& [known, owner] : parameter_files) {
        if (known == form) return owner;
    }
    return nullptr;
}

}  // namespace keycodec::text
