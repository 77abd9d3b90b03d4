#include "crypto/openssl/state.hpp"
#include "crypto/signing.hpp"
#include "text/input.hpp"

namespace keycodec::crypto {

Result<Message> read_message(const Scheme& scheme, const Source& source, Buffer& whole, const Limits& limits,
                             const CryptoContext& context) {
    text::Input input([&](std::span<std::uint8_t> room) { return source(room); });
    const auto function = scheme.algorithm.digest();
    const auto kind = entry_of(scheme.algorithm).scheme;
    if (!function || &entry_of(*function) == &tables::mda_md2 || kind == tables::SignatureScheme::pure ||
        kind == tables::SignatureScheme::unknown) {
        input.transfer(text::one_past(limits.message_bytes), &whole);
        if (whole.size() > limits.message_bytes)
            return over_limit(concat(scheme.algorithm.name(), " takes the message whole, and it is longer"),
                              limits.message_bytes, "message_bytes");
        if (auto failure = input.take_failure()) return *failure;
        return Message{whole.view()};
    }

    const ErrorMark mark;
    const StateOf state(context);
    const EVP_MD* hash = state->digest(entry_of(*function));
    const DigestContextPtr operation(require(EVP_MD_CTX_new()));
    const Error refused = unsupported("OpenSSL has no ", function->name(), " here");
    Message message{{}, Bytes(function->size())};
    if (hash == nullptr || EVP_MD_get_size(hash) != static_cast<int>(function->size()) ||
        EVP_DigestInit_ex2(operation.get(), hash, nullptr) != 1)
        return refused;
    for (std::string_view part; !(part = input.peek(1)).empty(); input.consume(part.size())) {
        if (EVP_DigestUpdate(operation.get(), part.data(), part.size()) != 1) return refused;
    }
    if (auto failure = input.take_failure()) return *failure;
    if (EVP_DigestFinal_ex(operation.get(), message.digest.data(), nullptr) != 1) return refused;
    return message;
}

}  // namespace keycodec::crypto
