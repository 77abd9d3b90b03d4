// A private key in DER has one of several formats, so reading one starts with telling which.
#include "intake/formats.hpp"
#include "keys/labels.hpp"

namespace keycodec {

Result<PrivateKey> PrivateKey::from_der(ByteView der, const ReadOptions& options) {
    intake::Reading reading{options};
    const auto format = intake::identify(der, intake::format_by_label(keys::label::private_key), reading);
    if (!format) return format.error();
    if (!(*format)->secret)
        return unsupported("this is no private key: it is what PEM calls a ", (*format)->labels.front());
    if (auto failure = intake::admit_form((*format)->form.value_or(Form::der), options)) return *failure;
    text::Piece piece{.bytes = Buffer(der)};
    const auto object = (*format)->read(piece, reading);
    if (!object) return object.error();
    return *object->as<PrivateKey>();
}

}  // namespace keycodec
