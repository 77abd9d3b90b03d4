// Heimdal's generated codec for RFC 5280, the peer for generated types. Its names clash with others, so it is a unit of
// its own.
#include <algorithm>
#include <cstdlib>

#include "table.hpp"

#ifdef HAVE_HEIMDAL
extern "C" {
#include <rfc2459_asn1.h>
}

namespace bench {
namespace {

struct Decoded {
    explicit Decoded(keycodec::ByteView der) {
        std::size_t size = 0;
        is_whole = decode_Certificate(der.data(), der.size(), &value, &size) == 0 && size == der.size();
    }
    Decoded(const Decoded&) = delete;
    Decoded& operator=(const Decoded&) = delete;
    ~Decoded() { free_Certificate(&value); }

    ::Certificate value;
    bool is_whole;
};

// As its ASN1_MALLOC_ENCODE: the length, a buffer, and the encoder, which writes backwards.
bool encode(const std::unique_ptr<Decoded>& certificate) {
    const std::size_t length = length_Certificate(&certificate->value);
    const std::unique_ptr<unsigned char, decltype(&std::free)> der(static_cast<unsigned char*>(std::malloc(length)),
                                                                   std::free);
    std::size_t size = 0;
    return der && encode_Certificate(der.get() + length - 1, length, &certificate->value, &size) == 0 && size == length;
}

}  // namespace

Codec heimdal(const Inputs& certificates) {
    const auto values = std::make_shared<std::vector<std::unique_ptr<Decoded>>>();
    for (const keycodec::Bytes& der : certificates) values->push_back(std::make_unique<Decoded>(der));
    return {over(certificates,
                 [](const std::uint8_t* der, std::size_t size) {
                     return Decoded({der, size}).is_whole;
                 }),
            {values->size(), [values] { return std::ranges::all_of(*values, encode); }}};
}

}  // namespace bench
#else
bench::Codec bench::heimdal(const Inputs& /*certificates*/) { return {}; }
#endif
