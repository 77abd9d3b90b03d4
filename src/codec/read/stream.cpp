// Finds where a message ends in a stream.
#include <keycodec/asn1.hpp>

#include "codec/tlv/tlv.hpp"
#include "core/errors.hpp"

namespace keycodec {

Result<std::size_t> asn1::size_of_first(ByteView buffer, EncodingRules rules, const Limits& limits) {
    using enum codec::Header::Form;
    const codec::Header first = codec::read_header(buffer);
    if (!buffer.empty() && codec::tag::primitive(first.tag) == codec::tag::end_of_contents)
        return Error(ErrorCode::malformed, "an end-of-contents marker stands where a value must start", {.offset = 0});
    if (rules == EncodingRules::der && (first.form == indefinite || first.form == padded_length)) {
        const std::string message =
            concat("a length is ", first.form == indefinite ? "indefinite" : "not in its shortest form",
                   ", which DER does not allow");
        return with_hint({ErrorCode::not_der, message, {.offset = 0}}, Hint::ber, "; read it as BER, ");
    }
    const codec::Extent extent = codec::measure(buffer, limits.object_bytes, limits.nesting);
    const Place place{.offset = extent.last_header};
    switch (extent.stop) {
        case codec::Extent::whole: return extent.size;
        case codec::Extent::invalid: return Error(ErrorCode::not_der, "a tag or length is invalid", place);
        case codec::Extent::too_deep:
            return over_limit(concat("values are nested ", limits.nesting + 1, " deep"), limits.nesting, "nesting",
                              place);
        case codec::Extent::too_long:
            return over_limit(concat("the value has ", extent.size, " bytes or more"), limits.object_bytes,
                              "object_bytes", place);
        default:
            return Error(ErrorCode::truncated,
                         concat("the data is cut short: it ends after ", buffer.size(), " bytes, and the value has ",
                                extent.size, " or more"),
                         {.offset = buffer.size()});
    }
}

}  // namespace keycodec
