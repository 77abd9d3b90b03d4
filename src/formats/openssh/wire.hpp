// The strings and numbers of RFC 4251 §5.
#pragma once

#include "codec/values/integer.hpp"
#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::openssh {

// The first failure is kept, and whatever is read after it is empty. No message quotes the data.
class WireReader {
public:
    explicit WireReader(ByteView bytes) noexcept : rest_(bytes), size_(bytes.size()) {}

    ByteView octets(std::size_t count, const char* name) {
        if (count > rest_.size()) fail(name, "is cut short", ErrorCode::truncated);
        if (failure_) return {};
        const ByteView taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }

    std::uint32_t word(const char* name) { return value_of_octets<std::uint32_t>(octets(4, name)); }

    ByteView string(const char* name) { return octets(word(name), name); }
    std::string_view text(const char* name) { return text_of(string(name)); }

    // Some writers pad a secret number to a fixed width.
    ByteView number(const char* name, bool may_be_padded = false) {
        const ByteView value = string(name);
        if (!value.empty() && value[0] >= 0x80) fail(name, "is negative");
        if (!may_be_padded && !value.empty() && value[0] == 0 && (value.size() == 1 || value[1] < 0x80))
            fail(name, "has a needless leading zero");
        return failure_ ? ByteView{} : without_leading_zeros(value);
    }

    void fail(const char* name, std::string_view fault, ErrorCode code = ErrorCode::malformed) {
        if (!failure_)
            failure_.emplace(code, concat("the OpenSSH key's ", name, " ", fault),
                             Place{.path = name, .offset = size_ - rest_.size()});
    }

    void expect_end() {
        if (!rest_.empty()) fail("end", "is followed by more data", ErrorCode::trailing_data);
    }

    [[nodiscard]] ByteView rest() const noexcept { return rest_; }
    [[nodiscard]] const Failure& failure() const noexcept { return failure_; }

private:
    ByteView rest_;
    std::size_t size_;
    Failure failure_;
};

inline void put_word(Buffer& out, std::size_t value) {
    for (const unsigned shift : {24U, 16U, 8U, 0U}) out.push_back(static_cast<std::uint8_t>(value >> shift));
}

inline void put_string(Buffer& out, ByteView bytes) {
    put_word(out, bytes.size());
    out.append(bytes);
}

inline void put_string(Buffer& out, std::string_view text) { put_string(out, bytes_of(text)); }

inline void put_number(Buffer& out, ByteView magnitude) {
    magnitude = without_leading_zeros(magnitude);
    const bool needs_sign = !magnitude.empty() && magnitude[0] >= 0x80;
    put_word(out, magnitude.size() + (needs_sign ? 1 : 0));
    if (needs_sign) out.push_back(0);
    out.append(magnitude);
}

}  // namespace keycodec::openssh
