// Framing: the answer does not depend on where the stream was cut, and agrees with the reader.
#include <keycodec/asn1.hpp>

#include "fuzz.hpp"

void fuzz::run(keycodec::ByteView input) {
    namespace asn1 = keycodec::asn1;
    using enum keycodec::ErrorCode;
    const keycodec::Limits limits{.object_bytes = 4096};
    for (const auto rules : {asn1::EncodingRules::der, asn1::EncodingRules::ber}) {
        const auto size = asn1::size_of_first(input, rules, limits);
        require(size ? *size <= std::min(input.size(), limits.object_bytes) : size.error().place().offset.has_value(),
                "a size is within the input and the limit, and an error has an offset");
        if (asn1::decode<asn1::Any>(input, rules, limits)) require(size && *size == input.size(), "the reader agrees");
        for (std::size_t cut = 0; cut < input.size(); cut += 1 + cut / 8) {
            const auto early = asn1::size_of_first(input.first(cut), rules, limits);
            if (size && cut >= *size) {
                require(early && *early == *size, "more bytes change nothing");
            } else {
                const bool waits = !early && early.error().code() == truncated;
                require(waits || (!early && !size && size.error().code() != truncated), "a refusal is final");
            }
        }
    }
}
