// The digests of a blocklist.
#pragma once

#include "keys/public/data.hpp"

namespace keycodec::policy {

class BlockedKeys {
public:
    // A digest is folded to half its length. A false match would only refuse a key, and none can be found.
    void add(ByteView sha256);

    // Blocks the key in any spelling, and with any RSA exponent.
    Failure add(const PublicKey& key, const CryptoContext& context);

    // Comes between the last `add` and the first `has`.
    void sort();

    [[nodiscard]] bool has(ByteView sha256) const noexcept;

private:
    using Entry = std::array<std::uint64_t, 2>;
    static constexpr unsigned bucket_bits = 12;

    static Entry entry_for(ByteView sha256) noexcept;
    static std::size_t bucket_of(const Entry& entry) noexcept {
        return entry[0] * 0x9E3779B97F4A7C15 >> (64 - bucket_bits);
    }

    // Many small lists grow without ever being held twice, and each is searched in a few steps.
    std::array<std::vector<Entry>, std::size_t{1} << bucket_bits> buckets_;
};

}  // namespace keycodec::policy
