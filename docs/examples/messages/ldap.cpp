// Reads LDAP messages (RFC 4511) from standard input as they arrive, in pieces of any size, and prints a line for each.
#include <unistd.h>

#include <keycodec/asn1/LDAP.hpp>

#include "common.hpp"

using namespace keycodec;  // NOLINT(google-build-using-namespace)
constexpr auto ber = asn1::EncodingRules::ber;

void handle(const asn1::LDAP::LDAPMessage& message) {
    const auto& operation = message.protocolOp;
    std::cout << message.messageID << ": ";
    if (const auto* bind = operation.bindRequest()) {
        std::cout << "bind as " << printable(text_of(bind->name));
    } else if (const auto* entry = operation.delRequest()) {
        std::cout << "delete " << printable(text_of(*entry));
    } else {
        std::cout << (operation.unbindRequest() != nullptr ? "unbind" : "another operation");
    }
    std::cout << '\n' << std::flush;
}

// Handles each whole message at the front of the buffer, and returns how many bytes they had.
std::size_t handle_all(ByteView buffer) {
    for (std::size_t used = 0;;) {
        const auto size = asn1::size_of_first(buffer.subspan(used), ber);
        if (!size && size.error().code() == ErrorCode::truncated) return used;
        handle(asn1::decode<asn1::LDAP::LDAPMessage>(buffer.subspan(used, size.value()), ber).value());
        used += size.value();
    }
}

int main() try {
    Bytes buffer;
    std::array<std::uint8_t, 4096> piece{};
    for (ssize_t count = 0; (count = read(STDIN_FILENO, piece.data(), piece.size())) != 0;) {
        require(count > 0, "can't read the input");
        buffer.insert(buffer.end(), piece.begin(), piece.begin() + count);
        const auto used = static_cast<std::ptrdiff_t>(handle_all(buffer));
        buffer.erase(buffer.begin(), buffer.begin() + used);
    }
    require(buffer.empty(), "the input ends in the middle of a message");
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
