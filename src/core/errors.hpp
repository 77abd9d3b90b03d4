// Helpers for making and passing on errors.
#pragma once

#include <keycodec/result.hpp>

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

// The end of a message about a fault that leniency lets through.
inline constexpr const char* lenient_reads_it = "Policy::lenient or ReadOptions::lenient reads it";

// "<what>, over the limit of <limit> (Limits::<member>)".
Error over_limit(std::string_view what, std::size_t limit, std::string_view member, Place place = {});

// The same error on that line. The second leaves a line that it already has.
Error moved_to_line(const Error& error, std::size_t line);
Error on_line(const Error& error, std::size_t line);

}  // namespace keycodec
