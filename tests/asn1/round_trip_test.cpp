#include <keycodec/asn1_type.hpp>

#include "asn1/random_values.hpp"
#include "every_type.hpp"
#include "support/differential.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(round_trips)

// Decodes into the C++ type, and encodes that again.
using Trip = Result<Bytes> (*)(ByteView der);

template <class T>
Result<Bytes> trip(ByteView der) {
    const auto value = asn1::decode<T>(der);
    return value ? asn1::encode(*value) : value.error();
}

void hold_to_each_other(const asn1::detail::Identity& identity, Trip through_cpp) {
    const std::string name = std::string(identity.module) + "." + identity.name;
    const codec::Type& type = *codec::find_named_type(identity.module, identity.name)->type;
    const auto by_name = must(asn1::Type::find(name));
    RandomValues values(static_cast<std::uint32_t>(&type - type.first_of_unit));
    for (int round = 0; round < 12; ++round) {
        const Bytes der = values.of(type);
        BOOST_TEST_CONTEXT(name << ": " << hex_of(der)) {
            BOOST_REQUIRE(!der.empty());
            BOOST_TEST(hex_of(must(through_cpp(der))) == hex_of(der));
            BOOST_TEST(hex_of(must(by_name.from_json(text_of(must(by_name.to_json(der)).reveal())))) == hex_of(der));
            BOOST_TEST((compare_decoders(*type.descriptor, der) == Agreement::identical));
            BOOST_TEST(code_of(through_cpp(ByteView(der).first(der.size() - 1))) == "truncated");
        }
    }
}

BOOST_AUTO_TEST_CASE(random_values_of_every_type_survive_cpp_json_and_asn1c) {
    std::size_t count = 0;
    visit_every_type([&]<class T>(T* /*type*/) {
        hold_to_each_other(asn1::detail::identity<T>, trip<T>);
        ++count;
    });
    BOOST_TEST(count == asn1::Type::all().size());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
