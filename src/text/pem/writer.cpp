#include "text/pem/writer.hpp"

#include "core/strings.hpp"
#include "text/base64.hpp"

namespace keycodec::text {

Secret to_secret_pem(std::string_view label, ByteView der) {
    const Buffer digits = to_base64(der);
    Buffer pem(bytes_of(concat("-----BEGIN ", label, "-----\n")));
    pem.reserve(2 * pem.size() + digits.size() + digits.size() / line_digits);  // a CRL may be large
    for (std::size_t at = 0; at < digits.size(); at += line_digits) {
        pem.append(text_of(digits.view()).substr(at, line_digits));
        pem.push_back('\n');
    }
    pem.append(concat("-----END ", label, "-----\n"));
    return to_secret(std::move(pem));
}

std::string to_pem(std::string_view label, ByteView der) {
    return std::string(text_of(to_secret_pem(label, der).reveal()));
}

}  // namespace keycodec::text
