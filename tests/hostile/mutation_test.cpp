// Every truncation and every single-bit change of one sample of each kind.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(mutation_test)

std::vector<Bytes> samples() {
    const Fields fields{.extensions = {ca(), usage(KeyUsage::key_cert_sign)}};
    const Bytes small_group = sequence(integer(23), integer(11), integer(4));
    const std::string principal = "rsa-hex:" + hex_of(sequence(integer(3), integer(odd_number(64))));
    return {certificate(fields),
            crl(),
            request(fields),
            pkcs7(certificate()),
            sound_key("EC"),
            sound_key("KEA"),
            sound_key("Ed448"),
            spki(algorithm(id::pss, pss_parameters(id::sha256, id::sha256, 32)), key_bits("RSA-1024")),
            key_bits("RSA-1024"),
            spki(algorithm(id::dsa, small_group), integer(9)),
            witness("explicit secp112r2").spki(),
            witness("explicit sect113r1").parameters(),
            witness("RSA-1024").traditional(),
            witness("P-256").pkcs8(),
            key_info(algorithm(id::dsa, small_group), integer(5)),
            open_ended(0x30, integer(0) + algorithm(id::x25519) + tlv(0x24, octets(octets(Bytes(32, 0x40))))),
            witness("ED25519").encrypted("SHA256", "AES-128-CBC", "pw"),
            ascii(witness("P-256").traditional_pem("AES-128-CBC", "pw")),
            ascii(pem("PUBLIC KEY", sound_key("X25519"))),
            ascii(base64(sound_key("X25519"))),
            ascii("\"" + principal + "\""),
            ascii("Authorizer: A\nLocal-Constants: A = \"" + principal +
                  "\"\nSignature: \"sig-rsa-sha1-hex:0102030405060708\"\n")};
}

// Whether the input gives objects that can be checked, or errors that say something.
bool is_answered(ByteView input) {
    static const ReadOptions options = with_password("pw", {.kdf_iterations = 1000});
    std::size_t answers = 0;
    for (Reader reader(input, options); const auto object = reader.next(); ++answers) {
        if (!*object && object->error().message().empty()) return false;
        if (*object && std::ranges::any_of(check(**object), &std::string::empty, &Finding::message)) return false;
    }
    return answers > 0;
}

BOOST_AUTO_TEST_CASE(each_gives_a_value_or_an_error) {
    for (const Bytes& sample : samples()) {
        BOOST_TEST_REQUIRE(complaint(sample, with_password("pw")) == "");
        for (std::size_t size = 0; size < sample.size(); ++size) {
            const Bytes cut = copy(ByteView(sample).first(size));  // a copy, so that ASan sees a read past its end
            BOOST_TEST_REQUIRE(is_answered(cut), hex_of(cut));
            if (sample[0] == 0x30) BOOST_TEST_REQUIRE(!must(Reader(cut).next()), hex_of(cut));
        }
        for (std::size_t bit = 0; bit < 8 * sample.size(); ++bit)
            BOOST_TEST_REQUIRE(is_answered(with_bit_flipped(sample, bit)), hex_of(sample) << " bit " << bit);
    }
}

BOOST_AUTO_TEST_CASE(no_changed_certificate_verifies) {
    const Signing pss{"RSA-1024", algorithm(id::pss, pss_parameters(id::sha256, id::sha256, 32)), "SHA256", 32};
    for (const Signing& signer : {Signing(), rsa_signer("RSA-1024"), pss, ec_signer(), dsa_signer()}) {
        const Bytes der = certificate({.signer = signer});
        const Issuers by = issuers({witness(signer.key).spki()});
        BOOST_TEST_REQUIRE(verify(must(Certificate::from_der(der)), by).verified);
        for (std::size_t bit = 0; bit < 8 * der.size(); ++bit) {
            const auto changed = Certificate::from_der(with_bit_flipped(der, bit));
            BOOST_TEST_REQUIRE(!(changed && verify(*changed, by)), signer.key << " bit " << bit);
        }
    }
}

BOOST_AUTO_TEST_CASE(no_message_about_a_damaged_key_holds_a_part_of_it) {
    const Bytes der = witness("P-256").pkcs8();
    const std::string scalar = hex_of(witness("P-256").number("priv"));
    for (std::size_t bit = 0; bit < 8 * der.size(); ++bit) {
        const auto key = PrivateKey::from_der(with_bit_flipped(der, bit));
        std::string said = key ? "" : to_string(key.error());
        for (const Finding& finding : key ? check(*key) : Findings()) said += to_string(finding);
        for (std::size_t at = 0; at + 6 <= scalar.size(); at += 2)
            BOOST_TEST_REQUIRE(!mentions(said, scalar.substr(at, 6)));
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
