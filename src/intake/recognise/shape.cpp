#include "codec/schema/lookup.hpp"
#include "intake/recognise/formats.hpp"

namespace keycodec::intake::shape {
namespace {

using codec::Outline;
namespace tag = codec::tag;

Outline first_member(const Outline& object) noexcept {
    return object.tag() == tag::sequence ? object.inside() : Outline();
}

Outline after_version(const Outline& object) noexcept {
    const Outline first = first_member(object);
    return first.tag() == tag::integer ? first.next() : Outline();
}

bool is_octet_string(const Outline& element) noexcept { return tag::primitive(element.tag()) == tag::octet_string; }
bool is_identifier(const Outline& element) noexcept { return first_member(element).tag() == tag::oid; }

bool names_key_algorithm(const Outline& identifier) noexcept {
    return find_by_oid(tables::all_public_keys, identifier.inside().contents()) != nullptr;
}

}  // namespace

Numbers::Numbers(Outline member) noexcept {
    for (; member.tag() == tag::integer && count < leading.size(); member = member.next())
        leading[count++] = IntegerView(member.contents());
    more = !member.done();
}

bool public_key_info(const Outline& object) noexcept {
    return is_identifier(first_member(object)) && !encrypted_key_info(object);
}

bool encrypted_key_info(const Outline& object) noexcept {
    const Outline first = first_member(object);
    return is_identifier(first) && is_octet_string(first.next()) && !names_key_algorithm(first);
}

bool private_key_info(const Outline& object) noexcept {
    const Outline second = after_version(object);
    return second.tag() == tag::sequence && (is_octet_string(second.next()) || names_key_algorithm(second));
}

bool ec_private_key(const Outline& object) noexcept { return is_octet_string(after_version(object)); }

bool rsa_private_key(const Outline& object) noexcept {
    const Numbers numbers(first_member(object));
    return numbers.starts_with_version() && numbers.count > 6;
}

bool dsa_private_key(const Outline& object) noexcept {
    const Numbers numbers(first_member(object));
    return numbers.starts_with_version() && numbers.count == 6;
}

bool ec_parameters(const Outline& object) noexcept {
    const ByteView field = first_member(after_version(object)).contents();
    return object.tag() == tag::oid || oid::prime_field == field || oid::characteristic_two_field == field;
}

bool x942_parameters(const Outline& object) noexcept {
    const Numbers numbers(first_member(object));
    return !numbers.starts_with_version() && (numbers.count == 3 || numbers.count == 4) && numbers.more;
}

bool pkcs7(const Outline& object) noexcept {
    return is_identifier(object) && object.inside().next().tag() == tag::context_0;
}

bool pkcs12(const Outline& object) noexcept {
    const ByteView type = after_version(object).inside().contents();
    return oid::data == type || oid::signed_data == type;
}

}  // namespace keycodec::intake::shape
