#include "core/errors.hpp"
#include "crypto/signing.hpp"
#include "crypto/state.hpp"

namespace keycodec::crypto {
namespace {

template <class Take>
Failure drain(const Source& source, const Take& take) {
    constexpr std::size_t chunk_size = std::size_t{64} << 10;
    Buffer chunk;
    for (const std::span room(chunk.extend(chunk_size), chunk_size);;) {
        const auto count = source(room);
        if (!count || *count == 0) return count ? Failure() : count.error();
        if (auto failure = take(room.first(std::min(*count, chunk_size)))) return failure;
    }
}

}  // namespace

Result<Message> read_message(const Scheme& scheme, const Source& source, Buffer& whole, const Limits& limits,
                             const CryptoContext& context) {
    const auto function = scheme.algorithm.digest();
    const auto kind = entry_of(scheme.algorithm).scheme;
    if (!function || &entry_of(*function) == &tables::mda_md2 || kind == tables::SignatureScheme::pure ||
        kind == tables::SignatureScheme::unknown) {
        const auto keep = [&](ByteView part) -> Failure {
            if (part.size() > limits.message_bytes - whole.size())
                return over_limit(concat(scheme.algorithm.name(), " takes the message whole, and it is longer"),
                                  limits.message_bytes, "message_bytes");
            whole.append(part);
            return std::nullopt;
        };
        if (auto failure = drain(source, keep)) return *failure;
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
    const auto update = [&](ByteView part) {
        return EVP_DigestUpdate(operation.get(), part.data(), part.size()) == 1 ? Failure() : refused;
    };
    if (auto failure = drain(source, update)) return *failure;
    if (EVP_DigestFinal_ex(operation.get(), message.digest.data(), nullptr) != 1) return refused;
    return message;
}

}  // namespace keycodec::crypto
