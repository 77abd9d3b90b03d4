// Uses the types of asn1/permits.asn1 as everyday C++ values. It takes no input.
#include <iostream>
#include <keycodec/asn1/PKIX1Implicit88.hpp>
#include <keycodec/asn1/Permits.hpp>
#include <map>

namespace asn1 = keycodec::asn1;
using asn1::Permits::Access;
using asn1::Permits::Permit;
using asn1::Permits::Scope;

namespace {

Permit json() {
    Permit permit{.holder = "Ann", .access = Access::read_only, .slots = 2, .scope = Scope::host("a.example")};
    const std::string text = asn1::to_json(permit).value();
    std::cout << text << '\n';
    std::cout << (asn1::from_json<Permit>(text).value() == permit) << '\n';
    std::cout << to_string(asn1::from_json<Permit>(R"({"holder": "Ann", "access": "all"})").error()) << '\n';
    return permit;
}

void names() {
    std::cout << asn1::name_of(Access::read_only) << '\n';
    std::cout << (asn1::from_name<Access>("read-write") == Access::read_write) << '\n';
}

void in_place(Permit permit) {
    permit.scope.mutable_host() += ".org";
    std::cout << *permit.scope.host() << '\n';
}

void keys() {
    const std::map<asn1::Oid, asn1::Integer> counters{{asn1::Oid("1.3.6.1.10"), 7}, {asn1::Oid("1.3.6.1.9"), -1}};
    for (const auto& [oid, count] : counters) std::cout << oid << " = " << count << '\n';

    const asn1::PKIX1Implicit88::PolicyInformation policy{.policyIdentifier = "1.2.3"};
    std::cout << policy.policyIdentifier << '\n';
}

void results(const Permit& permit) {
    const auto decode = [](const keycodec::Bytes& der) { return asn1::decode<Permit>(der); };
    std::cout << asn1::encode(permit).and_then(decode).transform(&Permit::holder).value_or("nobody") << '\n';
    std::cout << decode({}).transform(&Permit::holder).value_or("nobody") << '\n';
}

void versions(Permit permit) {
    permit.slots = 100;
    if (const auto later = asn1::beyond_this_version(permit)) std::cout << to_string(*later) << '\n';
}

void in_an_extension(const Permit& permit) {
    const asn1::PKIX1Explicit88::Extension extension{.extnID = asn1::Permits::id_permit,
                                                     .extnValue = asn1::encode(permit).value()};
    std::cout << asn1::to_text(extension) << '\n';
}

}  // namespace

int main() try {
    const Permit permit = json();
    names();
    in_place(permit);
    keys();
    results(permit);
    versions(permit);
    in_an_extension(permit);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
