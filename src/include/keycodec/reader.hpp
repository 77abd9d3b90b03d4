/// Reads an input that may hold many objects, in any Form. The form is recognised from the content.
#pragma once

#include <keycodec/object.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Streams the objects of an input, and holds one at a time. Only one thread may use a Reader, but its objects may be
/// shared. Its buffers are wiped, since any input may hold a private key.
class KEYCODEC_API Reader {
public:
    /// The input is not copied, and must outlive the reader.
    explicit Reader(ByteView input, ReadOptions options = {});
    explicit Reader(std::string_view input, ReadOptions options = {}) : Reader(bytes_of(input), std::move(options)) {}
    template <std::same_as<std::string> Temporary>
    explicit Reader(Temporary&& input, ReadOptions options = {}) = delete;  // NOLINT(*-forwarding-reference-overload)

    explicit Reader(Source source, ReadOptions options = {});

    /// Streams a file, and wipes every copy that it makes. A file that can't be opened or read gives ErrorCode::io.
    static Reader from_file(const std::string& path, ReadOptions options = {});

    Reader(Reader&& other) noexcept;
    Reader& operator=(Reader&& other) noexcept;
    ~Reader();

    /// Returns the next object, or the error that makes it unreadable, or nullopt at the end. After a broken object,
    /// reading continues if the next one can be found. An input without any object gives one error.
    std::optional<Result<Object>> next();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace keycodec
#endif
