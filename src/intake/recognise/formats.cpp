#include "intake/recognise/formats.hpp"

#include "formats/readers.hpp"
#include "keys/labels.hpp"
#include "keys/private/data.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::intake {
namespace {

namespace label = keys::label;
using formats::make_object;
using keys::PrivateForm;
using text::Piece;

template <const x509::Layout& Wanted>
bool has_layout(const codec::Outline& object) noexcept {
    return x509::layout_by_tags(object) == &Wanted;
}

template <auto FromDer>
Result<Object> read_public(Piece& piece, ReadContext& context) {
    return make_object(FromDer(piece.bytes.view(), context.options.limits));
}

template <class Value>
Result<Object> read_subject(Piece& piece, ReadContext& context) {
    return make_object(x509::read_subject<Value>(piece.bytes.view(), context.options));
}

Result<Object> read_crl(Piece& piece, ReadContext& context) {
    return make_object(x509::adopt_crl(std::move(piece.bytes), context.options.limits));
}

template <PrivateForm Which>
Result<Object> read_private(Piece& piece, ReadContext& context) {
    keys::Provenance provenance;
    if (piece.encryption) provenance.note_opened(*find_by_name(tables::all_ciphers, piece.encryption->cipher));
    return make_object(
        keys::read_private_key(Which, piece.bytes.view(), context.options, context.budget, std::move(provenance)));
}

template <const tables::PublicKey& Algorithm>
Result<Object> read_parameters(Piece& piece, ReadContext& context) {
    return make_object(
        DomainParameters::from_der(Access::make<KeyAlgorithm>(&Algorithm), piece.bytes.view(), context.options.limits));
}

}  // namespace

// clang-format off
constexpr Format certificate_format{
    .labels = {x509::certificate_layout.label, "X509 CERTIFICATE", "X.509 CERTIFICATE", "TRUSTED CERTIFICATE"},
    .type = "PKIX1Explicit88.Certificate",
    .has_shape = has_layout<x509::certificate_layout>, .read = read_subject<Certificate>};
constexpr Format crl_format{
    .labels = {x509::crl_layout.label, "CRL"},
    .type = "PKIX1Explicit88.CertificateList",
    .has_shape = has_layout<x509::crl_layout>, .read = read_crl, .large = true};
constexpr Format request_format{
    .labels = {x509::request_layout.label, "NEW CERTIFICATE REQUEST"},
    .type = "PKCS-10.CertificationRequest",
    .has_shape = has_layout<x509::request_layout>, .read = read_subject<CertificateRequest>};
constexpr Format pkcs7_format{
    .labels = {"PKCS7", "CMS", "CERTIFICATE CHAIN", "PKCS #7 SIGNED DATA"},
    .type = "PKCS-7.ContentInfo",
    .has_shape = shape::pkcs7, .unpack = formats::unpack_pkcs7, .form = Form::pkcs7, .large = true};
constexpr Format pkcs12_format{
    .labels = {"PKCS12", "PFX"},
    .type = "PKCS-12-Containers.PFX",
    .has_shape = shape::pkcs12, .unpack = formats::unpack_pkcs12, .form = Form::pkcs12};
constexpr Format public_key_format{
    .labels = {label::public_key},
    .type = "PKIX1Explicit88.SubjectPublicKeyInfo",
    .has_shape = shape::public_key_info, .read = read_public<PublicKey::from_der>};
constexpr Format rsa_public_key_format{
    .labels = {label::rsa_public_key},
    .type = "PKIX1Algorithms88.RSAPublicKey",
    .read = read_public<PublicKey::from_pkcs1>};
constexpr Format dsa_public_key_format{
    .labels = {"DSA PUBLIC KEY"},
    .type = "KeyNote.KeyNoteDSAKey",
    .read = read_public<keys::read_bare_dsa_key>};
constexpr Format private_key_format{
    .labels = {label::private_key},
    .type = "AsymmetricKeyPackageModuleV1.OneAsymmetricKey",
    .has_shape = shape::private_key_info, .read = read_private<PrivateForm::key_info>, .secret = true};
constexpr Format encrypted_key_format{
    .labels = {label::encrypted_private_key},
    .type = "AsymmetricKeyPackageModuleV1.EncryptedPrivateKeyInfo",
    .has_shape = shape::encrypted_key_info, .read = read_private<PrivateForm::encrypted>, .secret = true};
constexpr Format rsa_private_key_format{
    .labels = {label::rsa_private_key},
    .type = "PKCS-1.RSAPrivateKey",
    .has_shape = shape::rsa_private_key, .read = read_private<PrivateForm::rsa>, .secret = true};
constexpr Format ec_private_key_format{
    .labels = {label::ec_private_key, "ECDSA PRIVATE KEY"},
    .type = "ECPrivateKeyModule.ECPrivateKey",
    .has_shape = shape::ec_private_key, .read = read_private<PrivateForm::ec>, .secret = true};
constexpr Format dsa_private_key_format{
    .labels = {"DSA PRIVATE KEY"},
    .type = "Traditional.TraditionalDSAPrivateKey",
    .has_shape = shape::dsa_private_key, .read = read_private<PrivateForm::dsa>, .secret = true};
constexpr Format ec_parameters_format{
    .labels = {label::ec_parameters},
    .type = "PKIXAlgs-1988.ECParameters",
    .has_shape = shape::ec_parameters, .read = read_parameters<tables::pk_ec>};
constexpr Format dsa_parameters_format{
    .labels = {label::dsa_parameters},
    .type = "PKIX1Algorithms88.Dss-Parms",
    .read = read_parameters<tables::pk_dsa>};
constexpr Format x942_parameters_format{
    .labels = {label::x942_parameters},
    .type = "PKIX1Algorithms88.DomainParameters",
    .has_shape = shape::x942_parameters, .read = read_parameters<tables::pk_dh>};
constexpr Format pkcs3_parameters_format{
    .labels = {label::pkcs3_parameters},
    .type = "PKCS-3.DHParameter",
    .read = read_parameters<tables::pk_dh_pkcs3>};
constexpr Format keynote_format{
    .starts_text = keynote::looks_like_keynote, .scan = keynote::scan, .form = Form::keynote};
constexpr Format jwk_format{
    .starts_text = jwk::looks_like_jwk, .scan = jwk::scan, .form = Form::jwk};
constexpr Format ssh_public_format{
    .starts_text = openssh::looks_like_lines, .scan = openssh::scan, .form = Form::openssh};
constexpr Format ssh_private_format{
    .labels = {openssh::private_label},
    .magic = openssh::private_magic, .read = openssh::read_private_key, .form = Form::openssh, .secret = true};
// clang-format on

namespace {

// The first that fits is taken.
constexpr std::array table{&certificate_format,
                           &public_key_format,
                           &request_format,
                           &crl_format,
                           &private_key_format,
                           &encrypted_key_format,
                           &ec_private_key_format,
                           &rsa_private_key_format,
                           &dsa_private_key_format,
                           &rsa_public_key_format,
                           &dsa_public_key_format,
                           &ec_parameters_format,
                           &dsa_parameters_format,
                           &x942_parameters_format,
                           &pkcs3_parameters_format,
                           &pkcs7_format,
                           &pkcs12_format,
                           &ssh_private_format,
                           &jwk_format,
                           &ssh_public_format,
                           &keynote_format};

template <class Fits>
const Format* find_format(const Fits& fits) noexcept {
    const auto* const found = std::ranges::find_if(table, fits);
    return found != table.end() ? *found : nullptr;
}

}  // namespace

std::span<const Format* const> all_formats() noexcept { return table; }

const Format* format_by_label(std::string_view label) noexcept {
    const auto matches = [&](std::string_view known) { return !known.empty() && equal_ignoring_case(known, label); };
    return find_format([&](const Format* format) { return std::ranges::any_of(format->labels, matches); });
}

const Format* format_by_tags(ByteView der) noexcept {
    const codec::Outline object(der);
    return find_format([&](const Format* format) {
        return format->has_shape != nullptr ? format->has_shape(object)
                                            : !format->magic.empty() && text_of(der).starts_with(format->magic);
    });
}

const Format* format_of_text(std::string_view start) noexcept {
    return find_format(
        [&](const Format* format) { return format->starts_text != nullptr && format->starts_text(start); });
}

Failure admit_form(Form form, const ReadOptions& options) {
    constexpr std::array<std::string_view, 9> names{
        "DER",     "PEM",     "bare base64 or hex", "wrapped or escaped text", "KeyNote", "JWK", "OpenSSH",
        "PKCS #7", "PKCS #12"};
    if (!options.allowed_forms || std::ranges::count(*options.allowed_forms, form) != 0) return std::nullopt;
    std::vector<std::string_view> allowed;
    for (const Form one : *options.allowed_forms) allowed.push_back(names[static_cast<std::size_t>(one)]);
    return unsupported(names[static_cast<std::size_t>(form)], " is not accepted here", allowed.empty() ? "" : "; give ",
                       join(allowed, " or "));
}

Failure check_piece_size(ByteView start, std::size_t size, const Limits& limits) {
    if (size <= limits.object_bytes) return std::nullopt;
    const Format* format = format_by_tags(start);
    const bool large = format != nullptr && format->large;
    if (large && size <= limits.crl_bytes) return std::nullopt;
    return over_limit(concat("the object has ", size, " bytes or more"), large ? limits.crl_bytes : limits.object_bytes,
                      large ? "crl_bytes" : "object_bytes", {.offset = 0});
}

}  // namespace keycodec::intake
