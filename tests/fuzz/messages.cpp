// Messages as BER and as DER: by name and as generated types, with the exact round trip and the bytes as they came.
#include <keycodec/asn1/PKCS-7.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1_received.hpp>
#include <keycodec/asn1_type.hpp>

#include "core/strings.hpp"
#include "fuzz.hpp"

namespace {

namespace asn1 = keycodec::asn1;
using fuzz::require;
using keycodec::ByteView;
using keycodec::equal;
constexpr auto ber = asn1::EncodingRules::ber;

void by_name(const asn1::Type& type, ByteView input) {
    const auto strict = type.to_json(input);
    const auto lax = type.with_rules(ber).to_json(input);
    require(!strict || (lax && equal(strict->reveal(), lax->reveal())), "DER means the same as BER");
    if (!lax) return;
    require(type.with_rules(ber).to_tree(input).has_value(), "BER has a tree");
    static_cast<void>(type.is_secret(input));
    const auto der = type.from_json(keycodec::text_of(lax->reveal()));
    require(der || der.error().code() == keycodec::ErrorCode::not_der, "only BER that is carried can't be written");
}

template <class T>
void generated(ByteView input) {
    const auto message = asn1::Received<T>::decode(input, ber);
    if (!message) return;
    require(equal(*message->bytes_of(**message), input), "the whole has its bytes");
    require(!asn1::to_text(**message).empty(), "it has a text");
    if (const auto value = asn1::decode<T>(input)) {
        const auto der = asn1::encode(*value);
        require(*value == **message && der && equal(*der, input), "DER is written back as it came");
    }
}

template <class... Types>
void each_generated(ByteView input) {
    (generated<Types>(input), ...);
}

}  // namespace

void fuzz::run(ByteView input) {
    static const auto types = asn1::Type::all();
    for (const asn1::Type& type : types) {
        if (type.module().starts_with("Sampler") || type.name() == "Certificate" || type.name() == "ContentInfo")
            by_name(type, input);
    }
    using namespace asn1::Sampler;  // NOLINT(google-build-using-namespace)
    each_generated<Carrier, Defaults, Filter, Growing, Limited, Loose, Outer, Perhaps, Strings, Tags, Tree, Unordered,
                   asn1::PKCS_7::SignedData, asn1::SetOf<asn1::Any>>(input);
    asn1::Type::for_each_value(input, std::nullopt, [](const auto& /*value*/) {});
    static_cast<void>(asn1::Type::find("Sampler.Tags")->from_json(keycodec::text_of(input)));
}
