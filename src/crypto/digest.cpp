#include "crypto/digest.hpp"

#include "core/errors.hpp"
#include "crypto/openssl/state.hpp"

namespace keycodec::crypto {

Result<Bytes> digest(const tables::DigestAlgorithm& algorithm, ByteView message, const CryptoContext& context) {
    if (&algorithm == &tables::mda_md2) return md2(message);
    const ErrorMark mark;
    const StateOf state(context);
    const EVP_MD* function = state->digest(algorithm);
    Bytes hash(algorithm.size);
    if (function == nullptr || EVP_MD_get_size(function) != static_cast<int>(hash.size()) ||
        EVP_Digest(message.data(), message.size(), hash.data(), nullptr, function, nullptr) != 1) {
        return unsupported("OpenSSL has no ", algorithm.name, " here");
    }
    return hash;
}

}  // namespace keycodec::crypto
