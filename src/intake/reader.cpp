#include <keycodec/reader.hpp>

#include "intake/objects.hpp"
#include "intake/recognise/formats.hpp"
#include "keys/labels.hpp"
#include "text/file.hpp"

namespace keycodec {

using text::Input;

class Reader::State : public intake::Objects {
public:
    using Objects::Objects;
};

Reader::Reader(ByteView input, ReadOptions options)
    : state_(std::make_unique<State>(std::make_shared<Input>(input), std::move(options))) {}

Reader::Reader(Source source, ReadOptions options)
    : state_(std::make_unique<State>(std::make_shared<Input>(std::move(source)), std::move(options))) {}

Reader Reader::from_file(const std::string& path, ReadOptions options) {
    return Reader(text::file_source(path, path), std::move(options));
}

Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::optional<Result<Object>> Reader::next() { return state_->next_on_its_own(); }

// A private key in DER has one of several formats, so reading one starts with telling which.
Result<PrivateKey> PrivateKey::from_der(ByteView der, const ReadOptions& options) {
    intake::ReadContext context{options};
    const auto format = intake::identify(der, intake::format_by_label(keys::label::private_key), context);
    if (!format) return format.error();
    if (!(*format)->secret)
        return unsupported("this is no private key: it is what PEM calls a ", (*format)->labels.front());
    if (auto failure = intake::admit_form((*format)->form.value_or(Form::der), options)) return *failure;
    text::Piece piece{.bytes = Buffer(der)};
    const auto object = (*format)->read(piece, context);
    if (!object) return object.error();
    return *object->as<PrivateKey>();
}

}  // namespace keycodec
