// PKCS #12: as it is, and as the bags of a container without a MAC, which a fuzzer could never get past.
#include "codec/write/writer.hpp"
#include "formats/readers.hpp"
#include "fuzz.hpp"
#include "keys/private/data.hpp"

namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

wire::ContentInfo as_data(ByteView bytes, codec::Writer& writer) {
    wire::ContentInfo info{};
    info.contentType = codec::object_id(oid::data);
    info.content = writer.optional_any(writer.keep(codec::encode_octet_string(bytes)));
    return info;
}

void unpack(ByteView container) {
    formats::ReadContext context{fuzz::options()};
    text::Piece piece{.bytes = Buffer(container)};
    const auto stream = formats::unpack_pkcs12(piece, context);
    if (!stream) return fuzz::require_printable(to_string(stream.error()));
    fuzz::require((*stream)->next().has_value(), "a container that opens holds something");
    while ((*stream)->next()) continue;
}

}  // namespace

void fuzz::run(ByteView input) {
    unpack(input);
    codec::Writer writer;
    const Buffer safes =
        codec::encode(*writer.list<wire::AuthenticatedSafe>(std::vector{writer.present(as_data(input, writer))}));
    for (const ByteView content : {input, safes.view()}) {
        wire::PFX pfx{};
        pfx.version = writer.number(3);
        pfx.authSafe = as_data(content, writer);
        unpack(codec::encode(pfx).view());
    }
}
