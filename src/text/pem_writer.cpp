#include "text/pem_writer.hpp"

#include "core/strings.hpp"
#include "text/base64.hpp"

namespace keycodec::text {
namespace {

Buffer write(std::string_view label, ByteView der) {
    constexpr std::size_t octets_per_line = 48;
    Buffer pem;
    pem.append(concat("-----BEGIN ", label, "-----\n"));
    for (std::size_t at = 0; at < der.size(); at += octets_per_line) {
        append_base64(pem, der.subspan(at, std::min(octets_per_line, der.size() - at)));
        pem.push_back('\n');
    }
    pem.append(concat("-----END ", label, "-----\n"));
    return pem;
}

}  // namespace

std::string to_pem(std::string_view label, ByteView der) { return std::string(text_of(write(label, der).view())); }

Secret to_secret_pem(std::string_view label, ByteView der) { return to_secret(write(label, der)); }

}  // namespace keycodec::text
