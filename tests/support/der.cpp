#include "support/der.hpp"

#include <sstream>

namespace test {
namespace {

Bytes big_endian(std::uint64_t value) {
    Bytes digits;
    for (; value != 0; value >>= 8U) digits.insert(digits.begin(), static_cast<std::uint8_t>(value));
    return digits;
}

}  // namespace

Bytes operator+(Bytes a, const Bytes& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

Bytes copy(ByteView bytes) { return {bytes.begin(), bytes.end()}; }
Bytes ascii(std::string_view text) { return {text.begin(), text.end()}; }

Bytes hex(std::string_view digits) {
    std::string packed(digits);
    std::erase(packed, ' ');
    Bytes bytes;
    for (std::size_t i = 0; i < packed.size(); i += 2)
        bytes.push_back(static_cast<std::uint8_t>(std::stoi(packed.substr(i, 2), nullptr, 16)));
    return bytes;
}

Bytes tlv(std::uint8_t tag, const Bytes& contents) {
    if (contents.size() < 0x80) return Bytes{tag, static_cast<std::uint8_t>(contents.size())} + contents;
    const Bytes length = big_endian(contents.size());
    return Bytes{tag, static_cast<std::uint8_t>(0x80 + length.size())} + length + contents;
}

Bytes integer(std::uint64_t value) { return integer(big_endian(value)); }

Bytes integer(const Bytes& magnitude) {
    Bytes contents = Bytes{0} + magnitude;
    while (contents.size() > 1 && contents[0] == 0 && contents[1] < 0x80) contents.erase(contents.begin());
    return tlv(0x02, contents);
}

Bytes oid(std::string_view dotted) {
    std::istringstream text{std::string(dotted)};
    std::vector<std::uint64_t> arcs;
    for (std::string arc; std::getline(text, arc, '.');) arcs.push_back(std::stoull(arc));
    arcs[1] += 40 * arcs[0];
    Bytes contents;
    for (std::uint64_t arc : std::span(arcs).subspan(1)) {
        Bytes digits{static_cast<std::uint8_t>(arc & 0x7FU)};
        while ((arc >>= 7U) != 0) digits.insert(digits.begin(), static_cast<std::uint8_t>(arc | 0x80U));
        contents = contents + digits;
    }
    return tlv(0x06, contents);
}

Bytes nested(std::size_t depth) {
    Bytes value;
    for (std::size_t i = 0; i < depth; ++i) value = sequence(value);
    return value;
}

Bytes odd_number(std::size_t bits) {
    Bytes number((bits + 7) / 8);
    number.front() = static_cast<std::uint8_t>(1U << (bits - 1) % 8);
    number.back() |= 1U;
    if (bits < 64) return number;
    number[2] = 0x55;  // far from a square
    const auto has_small_factor = [&] {
        for (unsigned divisor = 3; divisor < 752; divisor += 2) {
            unsigned rest = 0;
            for (const std::uint8_t octet : number) rest = (rest * 256 + octet) % divisor;
            if (rest == 0) return true;
        }
        return false;
    };
    while (has_small_factor()) number.back() += 2;
    return number;
}

Bytes with_bit_flipped(Bytes bytes, std::size_t bit) {
    bytes.at(bit / 8) ^= static_cast<std::uint8_t>(0x80U >> bit % 8);
    return bytes;
}

}  // namespace test
