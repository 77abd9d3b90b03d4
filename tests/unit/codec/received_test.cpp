// The bytes that each part of a message came as.
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1_x509.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(received_test)

namespace made_up = asn1::Sampler;

template <class T>
asn1::Received<T> receive(const char* digits) {
    return must(asn1::Received<T>::decode(hex(digits), asn1::EncodingRules::ber));
}

template <class T, class Part>
std::string came_as(const asn1::Received<T>& message, const Part& part) {
    const auto bytes = message.bytes_of(part);
    return bytes ? hex_of(*bytes) : code_of(bytes);
}

BOOST_AUTO_TEST_CASE(any_member_at_any_depth_has_its_bytes) {
    const auto tree = receive<made_up::Tree>("3080 02810101 3080 3005 020102 3000 3080 020103 3000 0000 0000 0000");
    BOOST_TEST(came_as(tree, *tree).size() == 2 * 28U);
    BOOST_TEST(came_as(tree, tree->label) == "02810101");
    BOOST_TEST(came_as(tree, tree->children[0]) == "30050201023000");
    BOOST_TEST(came_as(tree, tree->children[1]) == "308002010330000000");
    BOOST_TEST(came_as(tree, tree->children[1].label) == "020103");
    BOOST_TEST(came_as(tree, tree->children[1].children) == "3000");
}

BOOST_AUTO_TEST_CASE(the_holders_explicit_tag_is_left_off_and_the_types_own_stays) {
    const auto carrier = receive<made_up::Carrier>("3080 a180 610530031b0172 0000 a280 040401020304 0000 0000");
    BOOST_TEST(came_as(carrier, carrier->ticket) == "610530031b0172");
    BOOST_TEST(came_as(carrier, carrier->ticket.realm) == "1b0172");
    BOOST_TEST(came_as(carrier, carrier->stamp) == "a2800404010203040000");
    const auto tags = receive<made_up::Tags>("3011 a105a203830107 9f2900 3005 a5030c0161");
    BOOST_TEST(came_as(tags, tags->stacked) == "830107");
    BOOST_TEST(came_as(tags, tags->either) == "9f2900");
    BOOST_TEST(came_as(tags, *tags->either.value().right()) == "9f2900");
    BOOST_TEST(came_as(tags, tags->each[0]) == "0c0161");
}

BOOST_AUTO_TEST_CASE(a_set_that_came_unsorted_keeps_each_members_bytes) {
    const auto unordered = receive<made_up::Unordered>("310a 9f280101 010107 9f3200");
    BOOST_TEST(came_as(unordered, unordered->last) == "9f280101");
    BOOST_TEST(came_as(unordered, unordered->first) == "010107");
}

BOOST_AUTO_TEST_CASE(a_member_that_was_added_after_signing_is_in_the_bytes) {
    const auto grown = receive<made_up::Growing>("3009 020101 890107 0101ff");
    BOOST_TEST(came_as(grown, *grown) == "30090201018901070101ff");
    BOOST_TEST(came_as(grown, grown->unknown_members[0]) == "890107");
}

BOOST_AUTO_TEST_CASE(what_did_not_come_has_no_bytes) {
    const auto defaults = receive<made_up::Defaults>("3003 020101");
    BOOST_TEST(came_as(defaults, defaults->flag) == "absent");
    BOOST_TEST(came_as(defaults, defaults->pair.x) == "absent");
    BOOST_TEST(came_as(defaults, asn1::Integer(defaults->number)) == "absent");
    const auto pair = receive<made_up::Pair>("3003 020101");
    BOOST_TEST(came_as(pair, pair->y) == "absent");
    BOOST_TEST(came_as(pair, defaults->number) == "absent");
}

BOOST_AUTO_TEST_CASE(a_certificate_keeps_its_signed_part_as_it_came) {
    using Message = asn1::Received<asn1::PKIX1Explicit88::Certificate>;
    const auto taken = [](const Bytes& bytes) {
        const auto message = must(Message::decode(bytes, asn1::EncodingRules::ber));
        const auto found = to_certificate(message, *message);
        return found ? hex_of(found->der()) : code_of(found);
    };
    const Bytes der = certificate();
    const auto message = must(Message::decode(der));
    const Bytes body = copy(must(message.bytes_of(message->tbsCertificate)));
    const Bytes rest =
        copy(must(message.bytes_of(message->signatureAlgorithm))) + copy(must(message.bytes_of(message->signature)));
    BOOST_TEST(taken(der) == hex_of(der));
    BOOST_TEST(taken(open_ended(0x30, body + rest)) == hex_of(der));
    const Bytes members = copy(ByteView(body).subspan(2 + (body[1] & 0x7FU)));
    BOOST_TEST(taken(sequence(open_ended(0x30, members), rest)) == "not-der");
    BOOST_TEST(code_of(to_certificate(message, asn1::PKIX1Explicit88::Certificate(*message))) == "absent");
}

BOOST_AUTO_TEST_CASE(der_is_the_default_and_the_limits_apply) {
    BOOST_TEST(code_of(asn1::Received<made_up::Pair>::decode(hex("3080 020101 0000"))) == "not-der");
    BOOST_TEST(code_of(asn1::Received<made_up::Pair>::decode(hex("3003 020101"), {}, {.object_bytes = 4})) == "limit");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
