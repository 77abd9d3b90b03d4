#include <keycodec/asn1_type.hpp>

#include "every_type.hpp"
#include "support/differential.hpp"
#include "support/testing.hpp"
#include "unit/codec/random_values.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(round_trip_test)

// Decodes into the C++ type, and encodes that again.
using Trip = Result<Bytes> (*)(ByteView der);

template <class T>
Result<Bytes> trip(ByteView der) {
    const auto value = asn1::decode<T>(der);
    return value ? asn1::encode(*value) : value.error();
}

// Every constructed value gets an indefinite length, every other a padded one, and an OCTET STRING two pieces.
Bytes loosened(ByteView der) {
    Bytes ber;
    for (codec::Outline one(der); !one.done(); der = der.subspan(one.size().value()), one = one.next()) {
        const Bytes tag = copy(der.first(codec::read_header(der).tag_size));
        const Bytes contents = copy(one.contents());
        const auto size = contents.size();
        if (one.tag() == codec::tag::octet_string) {
            ber = std::move(ber) + open_ended(0x24, octets({}) + octets(contents));
        } else if (codec::tag::is_constructed(one.tag())) {
            ber = std::move(ber) + tag + Bytes{0x80} + loosened(contents) + Bytes(2);
        } else {
            ber = std::move(ber) + tag + Bytes{0x83, 0, std::uint8_t(size >> 8U), std::uint8_t(size)} + contents;
        }
    }
    return ber;
}

// An open type keeps its BER, and then can't be written.
void hold_ber_to_der(const asn1::Type& type, const Bytes& der) {
    const Bytes ber = loosened(der);
    const auto lax = type.with_rules(asn1::EncodingRules::ber);
    const auto again = type.from_json(text_of(must(lax.to_json(ber)).reveal()));
    BOOST_TEST((again ? hex_of(*again) == hex_of(der) : code_of(again) == "not-der"));
    BOOST_TEST(lax.to_tree(ber).has_value());
    BOOST_TEST(code_of(type.to_json(ber)) == "not-der");
    BOOST_TEST(code_of(lax.to_json(ByteView(ber).first(ber.size() - 1))) == "truncated");
}

void hold_to_each_other(const asn1::detail::Identity& identity, Trip through_cpp) {
    const std::string name = std::string(identity.module) + "." + identity.name;
    const codec::WireType& type = *codec::find_named_type(identity.module, identity.name)->type;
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
            if (round < 4) hold_ber_to_der(by_name, der);
        }
    }
}

BOOST_AUTO_TEST_CASE(random_values_of_every_type_survive_cpp_json_and_asn1c) {
    std::size_t count = 0;
    visit_every_type([&]<class T>(T* /*type*/) {
        hold_to_each_other(asn1::detail::identity<T>, trip<T>);
        ++count;
    });
    const auto is_the_librarys = [](const asn1::Type& type) {
        return codec::find_named_type(type.module(), type.name()) != nullptr;
    };
    BOOST_TEST(std::cmp_equal(count, std::ranges::count_if(asn1::Type::all(), is_the_librarys)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
