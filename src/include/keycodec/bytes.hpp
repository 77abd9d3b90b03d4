/// Bytes, views of bytes, and secrets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Before C++20 the headers declare nothing, so that this is the only error.
#if __cplusplus > 201703L
#define KEYCODEC_HAS_CXX20 1
#else
#error "keycodec needs C++20: compile with -std=c++20 or later"
#define KEYCODEC_HAS_CXX20 0
#endif

/// Marks what the shared library exports. The static library exports nothing, even when it is linked into a plugin.
#ifdef KEYCODEC_BUILDING_SHARED
#define KEYCODEC_API __attribute__((visibility("default")))
#else
#define KEYCODEC_API
#endif

/// Marks a method whose result points into its object, so that Clang warns if the object is gone first.
#if __has_cpp_attribute(clang::lifetimebound)
#define KEYCODEC_BORROWED [[clang::lifetimebound]]
#else
#define KEYCODEC_BORROWED
#endif

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace detail {
struct Access;
class Buffer;
}  // namespace detail

using Bytes = std::vector<std::uint8_t>;

/// A view that a method returns is valid as long as the object, or any copy of it, exists. So keep the object in a
/// variable. A temporary object is destroyed before the body of a loop over its view starts.
using ByteView = std::span<const std::uint8_t>;

/// Views text as bytes, without copying.
inline ByteView bytes_of(std::string_view text) noexcept {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Views bytes as text, without copying.
inline std::string_view text_of(ByteView bytes) noexcept {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Returns lower-case hex, without separators.
KEYCODEC_API std::string to_hex(ByteView bytes);

/// Makes untrusted text safe for a terminal or a log. The result is valid UTF-8, with a backslash escape for each
/// control character, direction override and stray byte. The library's messages and name strings are already safe.
KEYCODEC_API std::string printable(std::string_view text);

/// Immutable bytes that are wiped when the last copy is destroyed. Nothing converts or prints them implicitly.
class KEYCODEC_API Secret {
public:
    Secret() = default;

    /// Copies the bytes. Wiping the original is the caller's job.
    explicit Secret(ByteView bytes);
    explicit Secret(std::string_view text) : Secret(bytes_of(text)) {}

    [[nodiscard]] ByteView reveal() const noexcept KEYCODEC_BORROWED;

private:
    friend detail::Access;
    explicit Secret(std::shared_ptr<const detail::Buffer> data) : data_(std::move(data)) {}
    std::shared_ptr<const detail::Buffer> data_;
};

}  // namespace keycodec
#endif
