// An OSSL_PARAM array that owns what it points to, and wipes it.
#pragma once

#include <openssl/params.h>

#include "codec/values/arena.hpp"
#include "codec/values/integer.hpp"

namespace keycodec::crypto {

class ParameterList {
public:
    ParameterList() { entries_.reserve(12); }

    // From an unsigned big-endian number. OpenSSL wants the machine's own order.
    void add_number(std::string_view name, ByteView magnitude) {
        const std::size_t size = std::max<std::size_t>(magnitude.size(), 1);
        auto* native = static_cast<std::uint8_t*>(arena_.allocate(size));
        if constexpr (std::endian::native == std::endian::little) {
            std::ranges::reverse_copy(magnitude, native);
        } else {
            std::ranges::copy(magnitude, native);
        }
        entries_.push_back(OSSL_PARAM_construct_BN(copy(name), native, size));
    }

    void add_number(std::string_view name, const IntegerView& positive) { add_number(name, positive.magnitude()); }

    void add_count(std::string_view name, std::uint64_t value) {
        entries_.push_back(OSSL_PARAM_construct_uint64(copy(name), arena_.make(value)));
    }

    void add_octets(std::string_view name, ByteView octets) {
        entries_.push_back(OSSL_PARAM_construct_octet_string(copy(name), copy(text_of(octets)), octets.size()));
    }

    void add_text(std::string_view name, std::string_view text) {
        entries_.push_back(OSSL_PARAM_construct_utf8_string(copy(name), copy(text), text.size()));
    }

    // Nothing is added after this.
    OSSL_PARAM* finish() {
        entries_.push_back(OSSL_PARAM_construct_end());
        return entries_.data();
    }

private:
    char* copy(std::string_view text) {
        char* terminated = static_cast<char*>(arena_.allocate(text.size() + 1));
        std::ranges::copy(text, terminated);
        return terminated;
    }

    codec::Arena arena_;
    std::vector<OSSL_PARAM> entries_;
};

}  // namespace keycodec::crypto
