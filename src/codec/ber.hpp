// BER, which private keys and PKCS #7 may be, by way of asn1c's own decoder.
//
// That decoder is lax, can't say why it failed, and never returns on some broken framings. So it only sees input that
// has passed a bounded scan, and what it decodes is written as DER and given to the strict reader.
#pragma once

#include <keycodec/options.hpp>

#include "codec/schema.hpp"
#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

// The DER of a value of that type, down to the insides of its ANYs; none if it is DER already.
// Errors quote nothing from the input, which may be a private key.
Result<std::optional<Buffer>> der_if_ber(Descriptor& table, ByteView bytes, const Limits& limits);

// The DER of a value that a lenient reader has read. Anything else is returned as it is.
Buffer mend(ByteView value, const Limits& limits);

// A struct that asn1c's decoder filled. Each ANY in it has its bytes as they stood.
class BerValue {
public:
    static Result<BerValue> read(Descriptor& table, ByteView ber, const Limits& limits);

    template <class Struct>
    [[nodiscard]] const Struct& as() const noexcept {
        return *static_cast<const Struct*>(value_.get());
    }

    [[nodiscard]] Buffer to_der() const;

private:
    struct Free {
        Descriptor* table;
        void operator()(void* value) const noexcept { table->free_struct(table, value, 0); }
    };

    BerValue(Descriptor& table, void* value) noexcept : value_(value, Free{&table}) {}

    std::unique_ptr<void, Free> value_;
};

}  // namespace keycodec::codec
