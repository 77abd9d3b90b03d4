// JSON into generated types: each refusal has a place, and what is accepted survives DER and JSON.
#include <keycodec/asn1/Sampler.hpp>

#include "fuzz.hpp"

namespace {

namespace asn1 = keycodec::asn1;
using fuzz::require;

template <class T>
void round_trip(std::string_view json) {
    const auto value = asn1::from_json<T>(json);
    if (!value) {
        const keycodec::Place& place = value.error().place();
        require(place.offset || !place.path.empty(), "a refusal has a place");
        return fuzz::require_printable(to_string(value.error()));
    }
    const auto der = asn1::encode(*value);
    require(der && *asn1::decode<T>(*der) == *value, "what JSON gives is a value of the module");
    const auto later = asn1::beyond_this_version(*value);
    require(!later || later->code() == keycodec::ErrorCode::unsupported, "it can only be of a later version");
    const auto text = asn1::to_json(*value);
    require(text ? *asn1::from_json<T>(*text) == *value : text.error().code() == keycodec::ErrorCode::unsupported,
            "it is written back, unless it holds a private key");
}

template <class... Types>
void each(std::string_view json) {
    (round_trip<Types>(json), ...);
}

}  // namespace

void fuzz::run(keycodec::ByteView input) {
    using namespace asn1::Sampler;  // NOLINT(google-build-using-namespace)
    each<Carrier, Defaults, Filter, Growing, Limited, Strings, Tags, Tree>(keycodec::text_of(input));
}
