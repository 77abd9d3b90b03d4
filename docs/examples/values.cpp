// Encodes and decodes ASN.1 values, using only the bundled modules. It takes no input.
#include <iostream>
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>

namespace asn1 = keycodec::asn1;

namespace {

void generated_type() {
    using asn1::PKIX1Implicit88::BasicConstraints;
    const auto der = asn1::encode(BasicConstraints{.cA = true, .pathLenConstraint = 3}).value();
    std::cout << keycodec::to_hex(der) << '\n';
    std::cout << asn1::to_text(asn1::decode<BasicConstraints>(der).value()) << '\n';

    const auto refused = asn1::encode(BasicConstraints{.cA = true, .pathLenConstraint = -1});
    std::cout << to_string(refused.error()) << '\n';
}

void information_object() {
    using asn1::PKIX1Implicit_2009::ext_BasicConstraints;
    const asn1::Any value = ext_BasicConstraints.encode({.cA = true}).value();
    const auto opened = ext_BasicConstraints.open(asn1::Oid("2.5.29.19"), value);
    const auto other = ext_BasicConstraints.open(asn1::Oid("2.5.29.17"), value);
    std::cout << opened->cA << ' ' << to_string(other.error().code()) << '\n';
}

void plain_values() {
    const auto octets = asn1::encode(asn1::Octets{1, 2, 3}).value();
    const auto sequence_of = asn1::encode(std::vector<asn1::Integer>{2, 1}).value();
    const auto set_of = asn1::encode(asn1::SetOf<asn1::Integer>{2, 1}).value();
    for (const auto& der : {octets, sequence_of, set_of}) std::cout << keycodec::to_hex(der) << '\n';
}

void ber() {
    const keycodec::Bytes pieces{0x24, 0x80, 0x04, 0x01, 0xAA, 0x04, 0x01, 0xBB, 0x00, 0x00};
    std::cout << to_string(asn1::decode<asn1::Octets>(pieces).error()) << '\n';
    std::cout << keycodec::to_hex(asn1::decode<asn1::Octets>(pieces, asn1::EncodingRules::ber).value()) << '\n';
}

}  // namespace

int main() try {
    generated_type();
    information_object();
    plain_values();
    ber();
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
