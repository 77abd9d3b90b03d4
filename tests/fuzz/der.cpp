// The strict reader against asn1c's decoder, and the exact round trip through JSON, for every type.
#include <keycodec/asn1_type.hpp>

#include "fuzz.hpp"
#include "support/differential.hpp"

void fuzz::run(keycodec::ByteView input) {
    namespace codec = keycodec::codec;
    static const auto types = keycodec::asn1::Type::all();
    for (const keycodec::asn1::Type& by_name : types) {
        const codec::NamedType& named = *codec::find_named_type(by_name.module(), by_name.name());
        const codec::WireType& type = *named.type;
        if (!test::skips_members(type))
            require(test::compare_decoders(*type.descriptor, input) != test::Agreement::differ, named.name);
        const auto json = by_name.to_json(input);
        if (!json) continue;
        const auto der = by_name.from_json(keycodec::text_of(json->reveal()));
        require(der && keycodec::equal(der->reveal(), input), named.name);
        require(by_name.to_tree(input).has_value(), named.name);
    }
}
