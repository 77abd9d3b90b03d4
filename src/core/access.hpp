// The one way in to a public value's data, so that the public headers show none of it.
#pragma once

#include <keycodec/bytes.hpp>
#include <utility>

namespace keycodec::detail {

struct Access {
    template <class Value, class... Arguments>
    static Value make(Arguments&&... arguments) {
        return Value(std::forward<Arguments>(arguments)...);
    }

    template <class Value>
    static auto& data(Value& value) noexcept {
        return value.data_;
    }
};

}  // namespace keycodec::detail

namespace keycodec {
using detail::Access;
}
