#include <keycodec/reader.hpp>

#include "intake/objects.hpp"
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
    return Reader(text::file_source(path), std::move(options));
}

Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::optional<Result<Object>> Reader::next() { return state_->next_on_its_own(); }

}  // namespace keycodec
