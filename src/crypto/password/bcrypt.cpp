// The key derivation of OpenSSH's private keys. OpenSSL has neither it nor the Blowfish key schedule under it.
#include "crypto/openssl/state.hpp"
#include "crypto/password/ciphers.hpp"

namespace keycodec::crypto {
namespace {

using Word = std::uint32_t;

// The 18 subkeys, and then the four S-boxes.
using BlowfishState = std::array<Word, 18 + 4 * 256>;

// Blowfish starts from the fraction of π. Ramanujan's 16/π = Σ (42n + 5)·C(2n, n)³ / 4096ⁿ gives it in milliseconds.
BlowfishState digits_of_pi() {
    constexpr int guard = 64;
    constexpr int bits = 8 * sizeof(BlowfishState) + guard;
    Scratch scratch;
    BIGNUM* term = scratch.zero();
    BIGNUM* sum = scratch.zero();
    BIGNUM* spare = scratch.zero();
    require(BN_set_bit(term, bits));
    for (BN_ULONG n = 1; BN_is_zero(term) == 0; ++n) {
        require(BN_copy(spare, term));
        require(BN_mul_word(spare, 42 * n - 37) & BN_add(sum, sum, spare));
        require(BN_mul_word(term, (2 * n - 1) * (2 * n - 1)) & BN_mul_word(term, 2 * n - 1));
        BN_div_word(term, n * n);
        BN_div_word(term, 512 * n);
    }
    require(BN_set_bit(term, 2 * bits + 4 - guard) & BN_div(spare, nullptr, term, sum, scratch.context()));
    const Buffer pi = to_buffer(spare);
    BlowfishState state{};
    for (std::size_t i = 0; i < sizeof(state); ++i) state[i / 4] = state[i / 4] << 8U | pi.view()[1 + i];
    return state;
}

// A SHA-512 digest, as the sixteen words that the key schedule goes round.
using Words = std::array<Word, 16>;
using BcryptBlock = std::array<Word, 8>;

class BcryptHash {
public:
    BcryptHash() = default;
    BcryptHash(const BcryptHash&) = delete;
    BcryptHash& operator=(const BcryptHash&) = delete;
    ~BcryptHash() {
        detail::wipe(&state_, sizeof(state_));
        detail::wipe(&password, sizeof(password));
        detail::wipe(&salt, sizeof(salt));
    }

    // Each word of the output is little-endian.
    void run(std::uint8_t* out) {
        static const BlowfishState initial = digits_of_pi();
        constexpr Words no_data{};
        constexpr std::string_view text = "OxychromaticBlowfishSwatDynamite";
        state_ = initial;
        expand(password, salt);
        for (int round = 0; round < 64; ++round) {
            expand(salt, no_data);
            expand(password, no_data);
        }
        BcryptBlock block{};
        for (std::size_t i = 0; i < text.size(); ++i) block[i / 4] = block[i / 4] << 8U | bytes_of(text)[i];
        for (int round = 0; round < 64; ++round) {
            for (std::size_t i = 0; i < block.size(); i += 2) encipher(block[i], block[i + 1]);
        }
        for (std::size_t i = 0; i < sizeof(block); ++i)
            out[i] = static_cast<std::uint8_t>(block[i / 4] >> (8 * (i % 4)));
        detail::wipe(&block, sizeof(block));
    }

    Words password{};
    Words salt{};

private:
    void encipher(Word& left_half, Word& right_half) const noexcept {
        const Word* keys = state_.data();
        const Word* boxes = keys + 18;
        Word left = left_half ^ keys[0];
        Word right = right_half;
#pragma GCC unroll 16
        for (std::size_t round = 1; round <= 16; ++round) {
            const Word mixed =
                ((boxes[left >> 24U] + boxes[256 + (left >> 16U & 0xFFU)]) ^ boxes[512 + (left >> 8U & 0xFFU)]) +
                boxes[768 + (left & 0xFFU)];
            const Word next = right ^ mixed ^ keys[round];
            right = left;
            left = next;
        }
        left_half = right ^ keys[17];
        right_half = left;
    }

    void expand(const Words& key, const Words& data) noexcept {
        for (std::size_t i = 0; i < 18; ++i) state_[i] ^= key[i % key.size()];
        Word left = 0;
        Word right = 0;
        for (std::size_t i = 0; i < state_.size(); i += 2) {
            left ^= data[i % data.size()];
            right ^= data[(i + 1) % data.size()];
            encipher(left, right);
            state_[i] = left;
            state_[i + 1] = right;
        }
    }

    BlowfishState state_{};
};

bool hash_into(Words& words, ByteView message, const EVP_MD* sha512) {
    Buffer digest;
    if (EVP_Digest(message.data(), message.size(), digest.extend(sizeof(Words)), nullptr, sha512, nullptr) != 1)
        return false;
    for (std::size_t i = 0; i < sizeof(Words); ++i) words[i / 4] = words[i / 4] << 8U | digest.view()[i];
    return true;
}

}  // namespace

// As PBKDF2, but the blocks are interleaved, so that each part of the key takes all of the work.
Result<Buffer> bcrypt_pbkdf(ByteView password, ByteView salt, std::uint64_t rounds, std::size_t size,
                            const CryptoContext& context) {
    const ErrorMark mark;
    const StateOf state(context);
    const EVP_MD* sha512 = state->digest(tables::mda_sha512);
    const auto hash = std::make_unique<BcryptHash>();
    bool hashed = sha512 != nullptr && hash_into(hash->password, password, sha512);
    Buffer key;
    std::fill_n(key.extend(size), size, 0);
    const std::size_t blocks = (size + sizeof(BcryptBlock) - 1) / sizeof(BcryptBlock);
    for (std::size_t block = 0; block < blocks; ++block) {
        Buffer previous(salt);
        previous.append(std::array<std::uint8_t, 4>{0, 0, 0, static_cast<std::uint8_t>(block + 1)});
        for (std::uint64_t round = 0; hashed && round < rounds; ++round) {
            hashed = hash_into(hash->salt, previous.view(), sha512);
            previous.truncate(0);
            hash->run(previous.extend(sizeof(BcryptBlock)));
            for (std::size_t at = block; at < size; at += blocks) key.data()[at] ^= previous.view()[at / blocks];
        }
    }
    if (!hashed) return unsupported("OpenSSL has no SHA-512 here, which bcrypt needs");
    return key;
}

}  // namespace keycodec::crypto
