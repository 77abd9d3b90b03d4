// Builds DER by hand, apart from the library, so that a test shows what its input is.
#pragma once

#include <keycodec/bytes.hpp>

namespace test {

using keycodec::Bytes;
using keycodec::ByteView;

Bytes operator+(Bytes a, const Bytes& b);
Bytes copy(ByteView bytes);
Bytes ascii(std::string_view text);
Bytes hex(std::string_view digits);  // spaces are ignored

Bytes tlv(std::uint8_t tag, const Bytes& contents);

template <class... Parts>
Bytes sequence(const Parts&... parts) {
    return tlv(0x30, (Bytes{} + ... + parts));
}

template <class... Parts>
Bytes set(const Parts&... parts) {
    return tlv(0x31, (Bytes{} + ... + parts));
}

// BER's indefinite length.
inline Bytes open_ended(std::uint8_t tag, const Bytes& contents) { return Bytes{tag, 0x80} + contents + Bytes{0, 0}; }

inline Bytes tagged(int number, const Bytes& contents) {
    return tlv(static_cast<std::uint8_t>(0xA0 + number), contents);
}
inline Bytes null() { return tlv(0x05, {}); }
inline Bytes boolean(bool value) { return tlv(0x01, {value ? std::uint8_t{0xFF} : std::uint8_t{0}}); }
inline Bytes octets(const Bytes& contents) { return tlv(0x04, contents); }
inline Bytes bits(const Bytes& contents, std::uint8_t unused = 0) { return tlv(0x03, Bytes{unused} + contents); }
inline Bytes utf8(std::string_view text) { return tlv(0x0C, ascii(text)); }

Bytes integer(std::uint64_t value);
Bytes integer(const Bytes& magnitude);
Bytes oid(std::string_view dotted);

// SEQUENCEs inside each other.
Bytes nested(std::size_t depth);

// An odd number with exactly that many bits, which passes for an RSA modulus.
Bytes odd_number(std::size_t bits);

Bytes with_bit_flipped(Bytes bytes, std::size_t bit);
inline Bytes with_last_bit_flipped(const Bytes& bytes) { return with_bit_flipped(bytes, 8 * bytes.size() - 1); }

}  // namespace test
