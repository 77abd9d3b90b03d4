// What a service asks that authorises by certificate.
#include <random>
#include <thread>

#include "support/sound.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(authorising_test)

Crl crl_with(const Bytes& entries) { return must(Crl::from_der(SoundCrl{.list = sequence(entries)}.der())); }
std::string pem_of(const SoundCertificate& draft) { return must(Certificate::from_der(draft.der())).to_pem(); }

BOOST_AUTO_TEST_CASE(a_serial_is_found_exactly_if_it_is_listed_by_threads_that_share_the_crl) {
    std::mt19937 random(32);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a test repeats
    std::vector<bool> listed(70'000);
    Bytes entries;
    for (int i = 0; i < 3000; ++i) {
        const std::size_t serial = random() % listed.size();
        listed[serial] = true;
        entries = std::move(entries) + crl_entry(integer(serial));
    }
    const Crl list = crl_with(entries);
    const auto count_wrong = [&](std::size_t first, int& wrong) {
        for (std::size_t serial = first; serial < listed.size(); serial += 2)
            wrong += list.find_entry(asn1::Integer(serial).contents()).has_value() != listed[serial] ? 1 : 0;
    };
    int odd = 0;
    int even = 0;
    std::thread other([&] { count_wrong(1, odd); });
    count_wrong(0, even);
    other.join();
    BOOST_TEST(odd + even == 0);
}

BOOST_AUTO_TEST_CASE(the_first_entry_counts_and_a_sign_is_part_of_a_serial) {
    const Bytes reason = uncritical("2.5.29.21", tlv(0x0A, {1}));
    const Crl list = crl_with(crl_entry(integer(7), reason) + crl_entry(tlv(2, {0xFF})) + crl_entry(integer(7)));
    BOOST_TEST(must(list.find_entry(hex("07"))).extensions.size() == 1U);
    BOOST_TEST(hex_of(must(list.find_entry(hex("0007"))).serial) == "07");
    BOOST_TEST(list.find_entry(hex("ff")).has_value());
    BOOST_TEST(!list.find_entry(hex("00ff")));
    BOOST_TEST(!list.find_entry({}));
    const Crl empty = must(Crl::from_der(SoundCrl{}.der()));
    BOOST_TEST(!empty.find_entry(hex("07")));
}

BOOST_AUTO_TEST_CASE(certificates_are_loaded_in_the_order_that_they_came_in) {
    const std::string leaf = pem_of({});
    const std::string issuer = pem_of({.subject = name("issuer"), .extensions = ca()});
    Findings remarks;
    const auto both = must(load_certificates(issuer + "some text\n" + leaf, {}, &remarks));
    BOOST_TEST(both.at(0).subject() + " " + both.at(1).subject() == "CN=issuer CN=subject");
    BOOST_TEST(mentions(to_string(remarks.at(0)), "key-usage.absent-in-ca: certificate 1: "));
    BOOST_TEST((must(load_certificates(copy(both[0].der()) + copy(both[1].der()))) == both));
    BOOST_TEST((must(load_certificates(pkcs7(copy(both[0].der()) + copy(both[1].der())))) == both));
    BOOST_TEST((must(load_certificates(leaf)).at(0) == both[1]));
    BOOST_TEST((both[0] != both[1]));
}

BOOST_AUTO_TEST_CASE(one_bad_certificate_or_anything_else_refuses_them_all) {
    const std::string leaf = pem_of({});
    const auto refused = load_certificates(leaf + pem_of({.extensions = extension("2.5.29.30", null())}));
    BOOST_TEST(mentions(refused.error().message(), "certificate 2: extension.critical-malformed"));
    BOOST_TEST(ids(refused.error().findings()) == "extension.critical-malformed");
    const std::string key(text_of(must(private_key("P-256").to_pem()).reveal()));
    BOOST_TEST(mentions(load_certificates(leaf + key).error().message(), "this is a private key"));
    BOOST_TEST(code_of(load_certificates(leaf + must(Crl::from_der(SoundCrl{}.der())).to_pem())) == "unsupported");
    BOOST_TEST(code_of(load_certificates(leaf + leaf.substr(0, leaf.size() / 2))) == "truncated");
    BOOST_TEST(code_of(load_certificates(std::string_view())) == "unrecognized");
}

BOOST_AUTO_TEST_CASE(an_other_name_gives_its_text_if_it_is_a_string) {
    constexpr asn1::Oid upn("1.3.6.1.4.1.311.20.2.3");
    const auto other = [](const std::string& type, const Bytes& value) {
        return tagged(0, oid(type) + tagged(0, value));
    };
    const auto names = [&](const Bytes& list) {
        const SoundCertificate draft{.extensions = list.empty() ? list : uncritical("2.5.29.17", sequence(list))};
        return must(Certificate::from_der(draft.der())).other_names(upn);
    };
    const Bytes several = other(upn.dotted(), utf8("\u00e9@a.example")) + dns_name("a.example") +
                          other("2.999", null()) + other(upn.dotted(), tlv(0x1E, {0, 0xE9}));
    BOOST_TEST(must(names(several)) == (std::vector<std::string>{"\u00e9@a.example", "\u00e9"}));
    BOOST_TEST(must(names({})).empty());
    for (const Bytes& value : {tlv(0x0C, {0xFF}), tlv(0x1B, {0xFF}), octets(ascii("a"))})
        BOOST_TEST(names(other(upn.dotted(), value)).error().place().path == "subjectAltName[0].otherName.value");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
