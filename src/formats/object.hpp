// What the readers of all formats have in common.
#pragma once

#include <keycodec/object.hpp>

#include "core/access.hpp"
#include "core/work.hpp"

namespace keycodec::formats {

template <class Value>
Object make_object(Value value) {
    using Data = std::remove_cvref_t<decltype(Access::data(std::declval<Object&>()))>;
    return Access::make<Object>(Data{std::move(value)});
}

template <class Value>
Result<Object> make_object(Result<Value> value) {
    if (!value) return value.error();
    return make_object(std::move(*value));
}

// What holds for the whole of one input. It outlives the input's streams.
struct Reading {
    ReadOptions options;
    Budget budget{options.limits};
    bool was_wide = false;  // the text was UTF-16 or UTF-32, so its bytes are not those in the file
};

// The objects of a text or a container, one at a time.
class Stream {
public:
    Stream() = default;
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    virtual ~Stream() = default;

    // The next object, or why it can't be read; none at the end.
    virtual std::optional<Result<Object>> next() = 0;
};

using StreamPtr = std::unique_ptr<Stream>;

}  // namespace keycodec::formats
