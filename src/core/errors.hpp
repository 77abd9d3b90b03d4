// Helpers for making and passing on errors.
#pragma once

#include <keycodec/options.hpp>

#include "core/hint.hpp"
#include "core/strings.hpp"

namespace keycodec {

// What a step that makes no value returns: nothing, or why it failed.
using Failure = std::optional<Error>;

template <class... Parts>
Error malformed(const Parts&... parts) {
    return {ErrorCode::malformed, brief(concat(parts...))};
}

template <class... Parts>
Error unsupported(const Parts&... parts) {
    return {ErrorCode::unsupported, brief(concat(parts...))};
}

template <class T>
Result<T> without_hint(Result<T> result) {
    return result ? std::move(result) : without_hint(result.error());
}

// These keep the hint.
Error prefixed(ErrorCode code, std::string_view start, Error error);
Error moved_to(Error error, Place place);

// "<what>, over the limit of <limit> (Limits::<member>)".
Error over_limit(std::string_view what, std::size_t limit, std::string_view member, Place place = {});

inline Failure check_object_size(std::size_t size, const Limits& limits, std::string_view what = "the object") {
    if (size <= limits.object_bytes) return std::nullopt;
    return over_limit(concat(what, " has ", size, " bytes"), limits.object_bytes, "object_bytes");
}

// Both give the error that line. `on_line` does so only if it has none yet.
Error moved_to_line(Error error, std::size_t line);
Error on_line(const Error& error, std::size_t line);

}  // namespace keycodec
