/// Reads files as people have them: in any Form, told by content, with many objects in one.
#pragma once

#include <keycodec/object.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Streams the objects of an input, holding one at a time. A Reader is for one thread; its objects are for any.
/// Its buffers are wiped, since any input may hold a private key.
class KEYCODEC_API Reader {
public:
    /// The input is not copied, and must outlive the reader.
    explicit Reader(ByteView input, ReadOptions options = {});
    explicit Reader(std::string_view input, ReadOptions options = {}) : Reader(bytes_of(input), std::move(options)) {}
    template <std::same_as<std::string> Temporary>
    explicit Reader(Temporary&& input, ReadOptions options = {}) = delete;  // NOLINT(*-forwarding-reference-overload)

    explicit Reader(Source source, ReadOptions options = {});

    /// Streams a file, and leaves no copy of it unwiped. One that can't be opened or read gives ErrorCode::io.
    static Reader from_file(const std::string& path, ReadOptions options = {});

    Reader(Reader&& other) noexcept;
    Reader& operator=(Reader&& other) noexcept;
    ~Reader();

    /// The next object, or why it can't be read; none at the end. Reading goes on after a broken object wherever the
    /// next can be found. An input with nothing in it gives one error.
    std::optional<Result<Object>> next();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace keycodec
#endif
