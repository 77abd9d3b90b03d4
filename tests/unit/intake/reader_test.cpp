#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(reader_test)

std::string widened(const std::string& text, std::size_t width, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
    return wide;
}

std::string spaced_hex(const Bytes& der, const std::string& before, const std::string& after) {
    std::string text;
    for (const std::uint8_t octet : der) text.append(before).append(to_hex({&octet, 1})).append(after);
    return text;
}

// Gives the input a few bytes at a time, and then the ending.
Reader trickled(std::string input, std::size_t step, const Result<std::size_t>& ending = std::size_t{0}) {
    return Reader([input = std::move(input), step, ending,
                   at = std::size_t{0}](std::span<std::uint8_t> room) mutable -> Result<std::size_t> {
        const std::size_t count = input.copy(reinterpret_cast<char*>(room.data()), std::min(step, room.size()), at);
        at += count;
        return count > 0 ? count : ending;
    });
}

BOOST_AUTO_TEST_CASE(every_way_of_saving_a_file_gives_the_same_certificate) {
    const Bytes der = certificate({.key = sound_key("RSA")});
    const std::string clean = pem("CERTIFICATE", der);
    const std::vector<std::string> variants{
        std::string(text_of(der)),
        clean,
        replaced(clean, "\n", "\r\n"),
        replaced(clean, "\n", "\r"),
        "\xEF\xBB\xBF" + clean,
        "\xFF\xFE" + widened(clean, 2, false),
        "\xFE\xFF" + widened(clean, 2, true),
        widened(clean, 2, false),
        widened(clean, 4, true),
        "\xFF\xFE" + widened(base64(der), 2, false),
        replaced(clean, "\n", " \t\n\n    "),
        replaced(clean, "\n", " "),
        replaced(clean, "\n", ""),
        replaced(clean, "\n", "\u00A0"),
        "KEY=\"" + replaced(clean, "\n", "\\n") + "\"",
        replaced(replaced(clean, "\n", R"(\\r\\n)"), "/", "\\/"),
        replaced(clean, "\n", "\\\n"),
        "0 s:CN=caf\xE9\n---\n" + clean + "-- \nbye",
        replaced(clean, "-----", "----"),
        replaced(clean, "-----", "-------"),
        replaced(clean, "=", ""),
        "Comment: x\n" + replaced(clean, "-----\nM", "-----\nComment: y\n\nM"),
        pem("X509 CERTIFICATE", der),
        pem("TRUSTED CERTIFICATE", der + sequence(utf8("alias"))),
        base64(der),
        "\n\"" + base64(der) + "\"\n",
        replaced(replaced(clean, "-----BEGIN CERTIFICATE-----", ""), "-----END CERTIFICATE-----", ""),
        hex_of(der),
        "0x" + hex_of(der) + "\r\n",
        spaced_hex(der, "", ":"),
        spaced_hex(der, "", " \n"),
        spaced_hex(der, "0x", ", "),
        spaced_hex(der, "\\x", "")};
    for (const std::string& variant : variants) {
        BOOST_TEST_CONTEXT(printable(variant.substr(0, 90))) {
            BOOST_TEST_REQUIRE(outcomes(variant) == "certificate");
            BOOST_TEST(ids(check(read_one(variant))) == "");
            BOOST_TEST(hex_of(read_one(variant).as<Certificate>()->der()) == hex_of(der));
        }
    }
}

BOOST_AUTO_TEST_CASE(each_form_is_told_by_its_content) {
    const std::vector<std::pair<Bytes, const char*>> rows{{certificate({.version = {}}), "certificate"},
                                                          {crl(), "crl"},
                                                          {request(), "csr"},
                                                          {sound_key("EC"), "public-key"},
                                                          {key_bits("RSA"), "public-key"},
                                                          {witness("RSA").pkcs8(), "private-key"},
                                                          {witness("RSA").traditional(), "private-key"},
                                                          {witness("DSA").traditional(), "private-key"},
                                                          {witness("P-256").traditional(), "private-key"},
                                                          {oid(id::p256), "parameters"},
                                                          {witness("explicit P-256").parameters(), "parameters"}};
    for (const auto& [der, kind] : rows) {
        BOOST_TEST(outcomes(der) == kind);
        BOOST_TEST(outcomes(base64(der)) == kind);
        BOOST_TEST(mentions(ids(check(read_one(pem("SOMETHING", der)))), "pem.wrong-label"));
    }
}

BOOST_AUTO_TEST_CASE(a_wrong_label_is_a_warning_and_the_content_wins) {
    BOOST_TEST(fired(ascii(pem("RSA PUBLIC KEY", sound_key("RSA")))) == "pem.wrong-label");
    BOOST_TEST(fired(ascii(pem("PUBLIC KEY", key_bits("RSA")))) == "pem.wrong-label");
    BOOST_TEST(fired(ascii(replaced(pem("PUBLIC KEY", sound_key("RSA")), "END PUBLIC", "END PRIVATE"))) ==
               "pem.wrong-label");
    BOOST_TEST(fired(ascii(pem("NEW CERTIFICATE REQUEST", request()))) == "");
}

BOOST_AUTO_TEST_CASE(where_shapes_collide_a_label_that_fits_wins_and_otherwise_the_numbers) {
    const auto kind = [](const auto& input) {
        return must(read_one(input).template as<KeyInfo>()->algorithm()).name();
    };
    const Bytes prime = integer(witness("DH").number("p"));
    BOOST_TEST(kind(witness("DSA").parameters()) == "DSA");
    BOOST_TEST(kind(witness("DHX").parameters()) == "DH");
    BOOST_TEST(kind(sequence(prime, integer(2))) == "DH-PKCS3");
    BOOST_TEST(kind(sequence(prime, integer(5))) == "DH-PKCS3");
    BOOST_TEST(kind(sequence(prime, integer(2), integer(224))) == "DH-PKCS3");
    BOOST_TEST(kind(sequence(integer(witness("RSA").number("n")), integer(5))) == "RSA");
    BOOST_TEST(kind(pem("RSA PUBLIC KEY", sequence(prime, integer(5)))) == "RSA");
    BOOST_TEST(kind(pem("X9.42 DH PARAMETERS", witness("DSA").parameters())) == "DH");
    BOOST_TEST(kind(pem("DH PARAMETERS", witness("DSA").parameters())) == "DSA");
    BOOST_TEST(outcomes(witness("P-256").sign("SHA256", {1})) == "ambiguous");
    BOOST_TEST(mentions(complaint(sequence(prime, integer(Bytes(30, 1)), integer(Bytes(30, 2)))), "ambiguous"));
}

BOOST_AUTO_TEST_CASE(several_objects_come_in_order_in_every_encoding) {
    const Bytes a = certificate();
    const Bytes b = sound_key("Ed25519");
    for (const std::string& input :
         {pem("CERTIFICATE", a) + "text\n" + pem("PUBLIC KEY", b),
          replaced(pem("CERTIFICATE", a) + pem("PUBLIC KEY", b), "\n", ""), std::string(text_of(a + b)),
          base64(a) + "\n" + base64(b), hex_of(a) + "\n" + hex_of(b)}) {
        BOOST_TEST(outcomes(input) == "certificate public-key");
    }
    BOOST_TEST(must(read_all("a\r\nb\r\n" + pem("PUBLIC KEY", b))[0]->line()) == 3);
}

BOOST_AUTO_TEST_CASE(a_broken_block_is_named_and_the_rest_is_still_read) {
    const std::string good = pem("PUBLIC KEY", sound_key("Ed25519"));
    const std::vector<std::pair<std::string, const char*>> rows{
        {replaced(good, "MCow", "MC*w"), "the base64 has a bad character, \"*\" (line 5)"},
        {replaced(good, "MCow", "MC=w"), "padding in the wrong place"},
        {replaced(good, "=\n", "AA\n"), "ends in the middle of a byte"},
        {replaced(good, "-----END PUBLIC KEY-----", ""), "has no END line"},
        {replaced(good, "-----BEGIN PUBLIC KEY-----", ""), "has no BEGIN line"},
        {replaced(good, "END PUBLIC KEY-----", "END PUBLIC KEY"), "the END line is damaged"},
        {pem("PUBLIC KEY", {}), "cut short"},
        {pem("CERTIFICATE", certificate() + sequence(utf8("alias"))), "more data follows"},
        {pem("PGP PUBLIC KEY BLOCK", {1, 2, 3}), "OpenPGP"}};
    for (const auto& [broken, cause] : rows) {
        const std::string input = std::string(good).append(broken).append(good);
        BOOST_TEST(mentions(complaint(input), cause));
        BOOST_TEST_REQUIRE(read_all(input).size() == 3, cause);
        BOOST_TEST(read_all(input)[2].has_value(), cause);
    }
    BOOST_TEST(outcomes(good + good.substr(0, good.size() - 12)) == "public-key truncated");
}

BOOST_AUTO_TEST_CASE(bytes_after_der_are_held_against_it_unless_they_start_an_object) {
    const Bytes key = sound_key("Ed25519");
    BOOST_TEST(complaint(key + Bytes{0}) == "more data follows the end of the SubjectPublicKeyInfo (offset 44)");
    BOOST_TEST(outcomes(key + Bytes(key.begin(), key.end() - 1)) == "public-key truncated");
    BOOST_TEST(mentions(complaint(base64(key + key + key).insert(70, "!")), "the base64 has a bad character"));
    BOOST_TEST(mentions(complaint(hex_of(key) + "a"), "the hex ends in the middle of a byte"));
}

BOOST_AUTO_TEST_CASE(what_is_not_read_here_is_named_with_a_hint) {
    BOOST_TEST(mentions(complaint(std::string(R"({"kty":"EC"})")), "JWK"));
    BOOST_TEST(mentions(complaint(hex("99 010d 04")), "OpenPGP"));
    BOOST_TEST(complaint(std::string(" \n")) == "the input is empty (offset 0)");
    BOOST_TEST(outcomes(std::string("Mary had a little lamb.")) == "unrecognized");
    BOOST_TEST(outcomes(sequence(null())) == "unrecognized");
}

BOOST_AUTO_TEST_CASE(a_stream_gives_the_same_objects_wherever_it_is_cut) {
    const Bytes der = certificate();
    const std::string block = replaced(pem("CERTIFICATE", der), "\n", "\\r\\n");
    for (const std::string& one :
         {block, widened(block, 2, false), base64(der) + "\n", spaced_hex(der, "0x", ","), std::string(text_of(der))}) {
        std::string input;
        for (int i = 0; i < 400; ++i) input += one;
        for (const std::size_t step : {7U, 4099U}) {
            int count = 0;
            for (Reader reader = trickled(input, step); const auto object = reader.next(); ++count) {
                BOOST_TEST_REQUIRE((copy(must(*object).as<Certificate>()->der()) == der));
            }
            BOOST_TEST(count == 400);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_failing_source_is_reported_after_what_it_gave) {
    const Bytes der = certificate();
    const std::string block = pem("CERTIFICATE", der);
    for (const std::string& input : {block, block + block.substr(0, 60), widened(block, 2, true), base64(der),
                                     std::string(text_of(der + der)).substr(0, der.size() + 40)}) {
        Reader reader = trickled(input, 100, Error(ErrorCode::io, "the disk failed"));
        BOOST_TEST(code_of(must(reader.next())) == "ok");
        BOOST_TEST(code_of(must(reader.next())) == "io");
        BOOST_TEST(!reader.next());
    }
}

BOOST_AUTO_TEST_CASE(a_moved_reader_goes_on_where_it_was) {
    const Bytes input = certificate() + crl() + request();
    Reader first(input);
    must(must(first.next()));
    Reader second(std::move(first));
    BOOST_TEST(to_string(must(must(second.next())).kind()) == "crl");
    first = std::move(second);
    BOOST_TEST(to_string(must(must(first.next())).kind()) == "csr");
}

BOOST_AUTO_TEST_CASE(an_assertions_public_key_is_its_authorizers) {
    const Object keyed = read_one("Authorizer: \"rsa-hex:" + hex_of(key_bits("RSA")) + "\"\n");
    BOOST_TEST(hex_of(must(keyed.public_key()).der()) == hex_of(sound_key("RSA")));
    BOOST_TEST(code_of(read_one("Authorizer: \"POLICY\"\n").public_key()) == "unsupported");
    BOOST_TEST(code_of(read_one(crl()).public_key()) == "unsupported");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
