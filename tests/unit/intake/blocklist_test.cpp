#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(blocklist_test)

Policy blocking(const std::string& list) {
    Policy policy;
    policy.blocklists.push_back(must(Blocklist::from_bytes(bytes_of(list))));
    return policy;
}

std::string digest_line(const Bytes& key) { return hex_of(must(public_key(key).fingerprint())) + "\n"; }

std::size_t line_of_error(const std::string& list) {
    const auto read = Blocklist::from_bytes(bytes_of(list));
    return read ? 0 : read.error().place().line.value_or(0);
}

BOOST_AUTO_TEST_CASE(a_digest_that_starts_like_endless_ber_does_not_swallow_a_long_list) {
    std::string list = "308002847fffffff" + std::string(48, '1') + "\n";
    for (int i = 0; i < 5000; ++i) list += std::string(64, '2') + "\n";
    const ReadOptions small{.limits = {.object_bytes = 4096, .crl_bytes = 100'000}};
    BOOST_TEST(code_of(Blocklist::from_bytes(bytes_of(list), small)) == "ok");
}

BOOST_AUTO_TEST_CASE(a_key_is_blocked_however_it_is_written) {
    const Bytes ec = witness("P-256").spki();
    const Bytes rsa = witness("RSA").spki();
    const Bytes compressed = copy(must(public_key(ec).with_point_form(PointForm::compressed)).der());
    const Bytes written_out = spki(algorithm(id::ec, witness("explicit P-256").parameters()), key_bits("P-256"));
    for (const std::string& list :
         {"# keys\r\n" + digest_line(ec) + digest_line(rsa), digest_line(compressed) + digest_line(rsa),
          pem("PUBLIC KEY", ec) + pem("CERTIFICATE", certificate({.key = rsa})),
          digest_line(ec) + pem("PUBLIC KEY", rsa)}) {
        const Policy policy = allowing("ec.explicit-curve", blocking(list));
        for (const Bytes& input : {ec, compressed, written_out, rsa, spki(algorithm(id::pss), key_bits("RSA")),
                                   witness("P-256").pkcs8(), certificate({.key = ec})})
            BOOST_TEST(fired(input, policy) == "key.blocked", list);
        BOOST_TEST(fired(witness("P-384").spki(), policy) == "");
    }
    BOOST_TEST(fired(rsa_spki(integer(witness("RSA").number("n")), integer(3)), blocking(pem("PUBLIC KEY", rsa))) ==
               "key.blocked");
}

BOOST_AUTO_TEST_CASE(a_key_of_each_family_is_blocked_and_no_other_is) {
    for (const std::string kind : {"DSA", "DH", "DHX", "X25519", "X448", "ED25519", "ED448"}) {
        const Bytes key = witness(kind).spki();
        for (const std::string& list : {pem("PUBLIC KEY", key), digest_line(key)}) {
            BOOST_TEST(mentions(fired(key, blocking(list)), "key.blocked"), kind);
            BOOST_TEST(mentions(fired(witness(kind).pkcs8(), blocking(list)), "key.blocked"), kind);
            BOOST_TEST(!mentions(fired(witness(kind + "#2").spki(), blocking(list)), "key.blocked"), kind);
        }
    }
    for (const char* name : {"KEA", "ML-DSA-44"})
        BOOST_TEST(mentions(fired(sound_key(name), blocking(pem("PUBLIC KEY", sound_key(name)))), "key.blocked"), name);
}

// X25519 ignores the top bit. For Ed25519 it gives the point's negative, whose private key the owner also has.
BOOST_AUTO_TEST_CASE(the_top_bit_does_not_get_a_key_of_rfc_8410_past_a_list) {
    for (const char* kind : {"X25519", "ED25519"}) {
        Bytes key = witness(kind).spki();
        const Policy policy = blocking(pem("PUBLIC KEY", key));
        key.back() ^= 0x80U;
        BOOST_TEST(mentions(fired(key, policy), "key.blocked"), kind);
    }
}

std::vector<std::string> ways_to_list(const char* kind) {
    const Bytes der = witness(kind).spki();
    const std::string block = pem("PUBLIC KEY", der);
    const std::string line = must(to_openssh(public_key(der), "c"));
    const std::string jwk = must(to_jwk(public_key(der)));
    std::string wide = "\xFF\xFE";
    for (const char c : replaced(block, "\n", "\r\n")) wide += {c, '\0'};
    std::string folded = hex_of(der) + "\n";
    for (std::size_t at = 64; at + 1 < folded.size(); at += 65) folded.insert(at, "\n");
    return {block,
            "subject=CN = a\n    30:45:02:21:00:c3:\n" + block,
            wide,
            line,
            "@revoked * " + line,
            jwk,
            "{\"keys\": [\n" + replaced(jwk, ",", ",\n  ") + "\n]}\n",
            digest_line(der),
            std::string(text_of(der)),
            base64(der) + "\n",
            folded,
            base64(ascii(block)) + "\n",
            replaced(replaced(block, "-----BEGIN PUBLIC KEY-----\n", ""), "-----END PUBLIC KEY-----\n", ""),
            "---- BEGIN SSH2 PUBLIC KEY ----\n" + replaced(line.substr(line.find(' ') + 1), " c", "") +
                "---- END SSH2 PUBLIC KEY ----\n",
            std::string(kind) == "RSA" ? "rsa-hex:" + hex_of(key_bits(kind)) + "\n"
                                       : "KEY=\"" + replaced(block, "\n", "\\n") + "\"\n"};
}

BOOST_AUTO_TEST_CASE(a_list_may_mix_any_forms) {
    const auto blocks_both = [](const std::string& list) {
        BOOST_TEST_CONTEXT(printable(list)) {
            const auto read = Blocklist::from_bytes(bytes_of(list));
            BOOST_TEST((read ? "" : to_string(read.error())) == "");
            for (const char* kind : {"RSA", "P-256"})
                BOOST_TEST((read && fired(witness(kind).spki(), blocking(list)) == "key.blocked"));
        }
    };
    for (const std::string& first : ways_to_list("RSA")) {
        for (const std::string& second : ways_to_list("P-256")) {
            blocks_both(first + second);
            blocks_both(second + first);
        }
    }
    const std::string unended = replaced(must(to_openssh(public_key(witness("RSA").spki()), "c")), "\n", "");
    blocks_both(unended + must(to_openssh(public_key(witness("P-256").spki()))));
    blocks_both(unended + pem("PUBLIC KEY", witness("P-256").spki()));
}

BOOST_AUTO_TEST_CASE(what_was_meant_as_an_entry_is_no_prose) {
    const std::string block = pem("PUBLIC KEY", witness("RSA").spki());
    const PublicKey key = public_key(witness("P-256").spki());
    for (const std::string& damaged :
         {base64(copy(key.der())).substr(0, 60), must(to_openssh(key)).substr(0, 60), must(ssh_fingerprint(key)),
          must(to_jwk(key)).substr(0, 60), std::string("rsa-hex:30"), "SHA2-256(a)= " + digest_line(copy(key.der())),
          "bob,0x" + digest_line(copy(key.der())), "key: " + base64(copy(key.der())),
          "256 " + must(ssh_fingerprint(key)) + " bob", "pin-sha256=\"" + base64(must(key.fingerprint())) + "\""})
        BOOST_TEST(line_of_error(block + damaged + "\n") == 10, damaged);
}

BOOST_AUTO_TEST_CASE(a_label_is_prose) {
    for (const char* label :
         {"Some_Global_Root_G2_2013_RSA", "incident-2024-0042-leaked-key", "/etc/ssl/private/server2024",
          "ssh-rsa key of bob", "{see ticket 12}", "MicrosoftRootAuthority2011"})
        BOOST_TEST(line_of_error(label + ("\n" + pem("PUBLIC KEY", witness("RSA").spki()))) == 0, label);
}

BOOST_AUTO_TEST_CASE(a_digest_may_run_on_from_a_comment_but_not_be_one) {
    const Bytes key = witness("P-256").spki();
    BOOST_TEST(fired(key, blocking("# last of the first list" + digest_line(key))) == "key.blocked");
    BOOST_TEST(fired(key, blocking("# end" + replaced(digest_line(key), "\n", " # laptop\n"))) == "key.blocked");
    BOOST_TEST(fired(key, blocking("# end" + std::string(text_of(key)))) == "key.blocked");
    BOOST_TEST(fired(key, blocking("# " + digest_line(key) + "#" + digest_line(key))) == "");
}

BOOST_AUTO_TEST_CASE(parameters_are_no_entry_but_may_lead_a_private_key) {
    const std::string curve = pem("EC PARAMETERS", oid(id::p256));
    BOOST_TEST(line_of_error("\n" + curve) == 2);
    BOOST_TEST(line_of_error(curve + pem("PUBLIC KEY", witness("RSA").spki())) == 1);
    BOOST_TEST(fired(witness("P-256").spki(),
                     blocking(curve + pem("EC PRIVATE KEY", witness("P-256").traditional()))) == "key.blocked");
}

BOOST_AUTO_TEST_CASE(a_list_is_read_whole_or_not_at_all) {
    const std::string good = digest_line(witness("RSA").spki());
    const std::string cut = good.substr(3);
    std::string many;
    for (int i = 0; i < 20'000; ++i) many += good;
    BOOST_TEST(line_of_error("\xEF\xBB\xBF" + good + "\n  " + replaced(good, "\n", " # why")) == 0);
    BOOST_TEST(line_of_error(cut) == 1);
    BOOST_TEST(line_of_error(good + "\r\nrevoked\n") == 3);
    BOOST_TEST(line_of_error(many + cut) == 20'001);
    BOOST_TEST(line_of_error(cut + pem("PUBLIC KEY", witness("RSA").spki())) == 1);
    BOOST_TEST(line_of_error("\n" + pem("X509 CRL", crl())) == 2);
    BOOST_TEST(code_of(Blocklist::from_file("/nonexistent")) == "io");
}

std::string repeated(const std::string& line, int count) {
    std::string text;
    while (count-- > 0) text += line;
    return text;
}

std::string fold(const std::string& digits, std::size_t width) {
    std::string text;
    for (std::size_t at = 0; at < digits.size(); at += width) text += digits.substr(at, width) + "\n";
    return text;
}

// As `od` writes it.
std::string spaced_hex(const Bytes& der) { return fold(replaced(fold(hex_of(der), 2), "\n", " "), 48); }

BOOST_AUTO_TEST_CASE(spaced_hex_that_cannot_be_read_is_no_prose) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const Bytes key = witness("RSA").spki();
    BOOST_TEST(fired(key, blocking(block + spaced_hex(key) + "prose\n")) == "key.blocked");
    BOOST_TEST(line_of_error(block + spaced_hex({key.begin(), key.end() - 16})) == 5);
    for (const char* start : {"0x30, 0x82, 0x01, 0x22, 0x30, 0x0d, 0x06, 0x09, 0x2a, 0x86,\n",
                              R"("\x30\x82\x01\x22\x30\x0d\x06\x09\x2a\x86")", "30-82-01-22-30-0D-06-09-2A-86\n"})
        BOOST_TEST(line_of_error(block + start) == 5, start);
    BOOST_TEST(line_of_error(block + "30-12-2024\n00000000-0000-0000-0000-000000000000\n") == 0);
    BOOST_TEST(fired(key, blocking(block + fold(hex_of(key), 2) + "prose\n")) == "key.blocked");
    BOOST_TEST(fired(key, blocking(block + "----\n" + spaced_hex(key) + "prose\n")) == "key.blocked");
}

BOOST_AUTO_TEST_CASE(an_entry_of_over_64_kb_is_found_among_prose) {
    const Bytes key = witness("RSA").spki();
    const Bytes huge = certificate({.key = key, .extensions = {extension("2.999", octets(Bytes(70'000, 7)))}});
    for (const std::string& entry :
         {spaced_hex(huge), replaced(spaced_hex(huge), " ", ":"), fold(hex_of(huge), 64), fold(base64(huge), 76)})
        BOOST_TEST(fired(key, blocking(pem("PUBLIC KEY", witness("P-256").spki()) + entry + "some prose\n")) ==
                   "key.blocked");
}

BOOST_AUTO_TEST_CASE(a_hex_dump_is_no_prose) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    for (const char* row :
         {"00000000: 3082 0122 300d 0609 2a86 4886 f70d 0101  0..\"0...*.H.....\n",
          "00000000  30 82 01 22 30 0d 06 09  2a 86 48 86 f7 0d 01 01  |0..\"0...*.H.....|\n",
          "0000020 8230 2201 0d30 0906 862a 8648 0df7 0101\n", " 18 ee 01 22 30 0d 06 09 2a 86 48 86 f7 0d 01 01\n",
          "  0x01, 0x05, 0x00, 0x03, 0x82, 0x01, 0x0f, 0x00,\n"})
        BOOST_TEST(line_of_error(block + row) == 5, row);
    for (const char* prose : {"2024-01-15 12:30:45 +0100\n", "2022, 2023, 2024\n", "0000 - 30 82 01\n",
                              "Modulus:\n    06:05:2b:81:04:00:22\n",
                              "    localKeyID: 18 EE 01 22 30 0D 06 09 2A 86 48 86 F7 0D 01 01 00 11 22 33\n"})
        BOOST_TEST(line_of_error(block + prose) == 0, prose);
}

BOOST_AUTO_TEST_CASE(a_labelled_digest_in_separate_octets_is_no_prose) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const auto octets_after = [](const char* label, const std::string& separator, int count = 32) {
        return label + repeated("e7" + separator, count - 1) + "e7\n";
    };
    for (const char* separator : {":", " ", "-", ", 0x"}) {
        for (const char* label : {"SHA2-256(key.der)= ", "- ", "key:", "key[] = { 0x"})
            BOOST_TEST(line_of_error(block + octets_after(label, separator)) == 5, label << separator);
        BOOST_TEST(line_of_error(block + octets_after("serial: ", separator, 31)) == 0, separator);
    }
    for (const char* label : {"sha256 Fingerprint=", "    keyid:", "    localKeyID: "})
        BOOST_TEST(line_of_error(octets_after(label, ":") + block) == 0, label);
}

BOOST_AUTO_TEST_CASE(binary_data_and_other_digests_are_no_prose) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const std::string colons = repeated("E7:", 31) + "E7\n";
    const std::vector<std::string> entries{"\x1F\x8B\x08 compressed\n",
                                           "\1\2 as in a revocation list of OpenSSH\n",
                                           "NzbLsXh8uDCcd-6MNwXF4W_7noWXFZAfHkxZsRGC9Xs\n",
                                           "SHA1(key.der)= " + repeated("e7", 20) + "\n",
                                           repeated("e7", 10) + "\n",
                                           "SPKI Fingerprint=" + colons,
                                           "SHA256 Fingerprint=" + repeated("e7", 32) + "\n",
                                           "spki NzbLsXh8uDCcd-6MNwXF4W_7noWXFZAfHkxZsRGC9Xs\n",
                                           std::string(8, ' ') + colons};
    for (const std::string& entry : entries) {
        BOOST_TEST(line_of_error(block + entry) == 5, entry);
        BOOST_TEST(line_of_error((block + "#").append(entry)) == 0, entry);  // as the error advises
    }
    const std::vector<std::string> prose{std::string(16, ' ') + colons, std::string(43, '-') + "\n",
                                         "\x1B[1mbold\x1B[0m\n\x1A"};
    for (const std::string& line : prose) BOOST_TEST(line_of_error(block + line) == 0, line);
}

BOOST_AUTO_TEST_CASE(a_damaged_key_in_lines_of_64_digits_is_no_list_of_digests) {
    const Bytes key = witness("RSA").spki();
    for (const Bytes& der : {key, witness("P-256").spki(), witness("ED25519").spki(), certificate({.key = key})}) {
        const std::string digits = hex_of(der);
        BOOST_TEST(line_of_error(fold(digits, 64)) == 0);
        BOOST_TEST(line_of_error(fold(digits.substr(0, (digits.size() - 1) / 64 * 64), 64)) == 1);
    }
}

BOOST_AUTO_TEST_CASE(an_entry_whose_length_is_hard_to_tell_is_found_among_prose) {
    const Bytes key = witness("RSA").spki();
    const Bytes large = certificate({.key = key, .extensions = {extension("2.999", octets(Bytes(20'000, 7)))}});
    for (const std::string& entry : {spaced_hex(large), fold(base64(ascii(pem("CERTIFICATE", large))), 76)})
        BOOST_TEST(fired(key, blocking(pem("PUBLIC KEY", witness("P-256").spki()) + entry + "some prose\n")) ==
                   "key.blocked");
}

BOOST_AUTO_TEST_CASE(searches_that_find_no_key_share_one_budget) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const auto outcome = [&](int lines, int blocks) {
        const std::string list = repeated(repeated("30:82:ff:ff:02:01:00:\n", lines) + block, blocks);
        return code_of(Blocklist::from_bytes(ascii(list), {{.work = 20'000}}));
    };
    BOOST_TEST(outcome(300, 1) == "ok");
    BOOST_TEST(outcome(300, 10) == "limit");
    BOOST_TEST(outcome(4, 1000) == "ok");
}

BOOST_AUTO_TEST_CASE(a_large_bare_entry_is_found_among_prose) {
    const Bytes key = witness("RSA").spki();
    const Bytes large = certificate({.key = key, .extensions = {extension("2.999", octets(Bytes(30'000, 7)))}});
    for (const std::string& entry : {fold(hex_of(large), 60), fold(base64(large), 64), fold(base64(large), 70)})
        BOOST_TEST(fired(key, blocking(pem("PUBLIC KEY", witness("P-256").spki()) + entry + "some prose\n")) ==
                   "key.blocked");
}

BOOST_AUTO_TEST_CASE(finding_the_last_line_of_a_key_is_free) {
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const std::string folded = fold(base64(witness("RSA").spki()), 64);
    BOOST_TEST(code_of(Blocklist::from_bytes(ascii(block + repeated(folded, 300) + "prose\n"), {{.work = 10}})) ==
               "ok");
    // Each of these lines is cut short, however many more are added to it.
    BOOST_TEST(line_of_error(repeated("-----END CERTIFICATE-56 AAAAE2Vj\n", 5000)) == 1);
}

BOOST_AUTO_TEST_CASE(a_digest_may_start_like_long_der) {
    const Bytes key = witness("P-256").spki();
    for (const char* start : {"30827000020100", "3082f000020100", "30830f00000201"}) {
        const std::string digests = start + std::string(50, '1') + "\n" + repeated(std::string(64, '2') + "\n", 2000);
        BOOST_TEST(fired(key, blocking(digests + digest_line(key))) == "key.blocked");
    }
    const std::string alike = repeated("30821000020100" + std::string(50, '1') + "\n", 300);
    BOOST_TEST(code_of(Blocklist::from_bytes(ascii(alike), {{.work = 2000}})) == "ok");
}

// Each character of `text` is one unit.
std::string wide(std::u16string_view text, bool big_endian = false) {
    std::string bytes;
    for (const char16_t unit : text) {
        const std::string pair{static_cast<char>(unit), static_cast<char>(unit >> 8U)};
        bytes += big_endian ? std::string(pair.rbegin(), pair.rend()) : pair;
    }
    return bytes;
}

// The units of č, Ċ and 上 have a byte that is CR or LF.
BOOST_AUTO_TEST_CASE(a_list_in_utf_16_may_have_any_character_in_a_comment) {
    const Bytes key = witness("P-256").spki();
    const Bytes other = witness("RSA").spki();
    const std::string digest = digest_line(key);
    for (const bool big_endian : {false, true}) {
        const std::string list = wide(
            u"\uFEFF# klíč Ċ 上 😀 č\r\n" + std::u16string(digest.begin(), digest.end()) + u"# konec č", big_endian);
        const std::string ended = list + wide(u"\n", big_endian);
        BOOST_TEST(fired(key, blocking(list)) == "key.blocked");
        BOOST_TEST(line_of_error(ended + wide(u"č\n", big_endian)) == 4);
        for (const std::string& joined :
             {ended + "# é\n" + digest_line(other), ended + std::string(text_of(other)), list + digest_line(other),
              digest_line(other) + list, list + "# ключи\n" + digest_line(other),
              list + must(to_openssh(public_key(other))), list + "\n" + std::string(text_of(other))}) {
            BOOST_TEST(fired(key, blocking(joined)) == "key.blocked");
            BOOST_TEST(fired(other, blocking(joined)) == "key.blocked");
        }
    }
}

BOOST_AUTO_TEST_CASE(a_key_without_a_line_end_may_be_joined_to_pem_in_any_encoding) {
    const Bytes key = witness("RSA").spki();
    const std::string block = pem("PUBLIC KEY", witness("P-256").spki());
    const std::string wide_block = wide(u"\uFEFF" + std::u16string(block.begin(), block.end()), true);
    for (std::string entry : {fold(base64(key), 64), spaced_hex(key)}) {
        entry.pop_back();
        for (const std::string& next : {block, wide_block, "\n" + std::string(3, '\0') + wide_block}) {
            BOOST_TEST(fired(key, blocking(entry + next)) == "key.blocked");
            BOOST_TEST(fired(witness("P-256").spki(), blocking(entry + next)) == "key.blocked");
        }
    }
}

BOOST_AUTO_TEST_CASE(a_wide_list_without_a_mark_hides_nothing_after_it) {
    const Bytes key = witness("RSA").spki();
    const std::string line = digest_line(key);
    const std::string other = digest_line(witness("P-256").spki());
    const std::u16string digest(line.begin(), line.end());
    for (const bool big_endian : {false, true}) {
        for (const std::u16string start : {u"", u"# 中文\n"}) {
            const std::string unmarked =
                wide(start + std::u16string(other.begin(), other.end()) + u"# end\n", big_endian);
            for (const std::string& next : {wide(u"\uFEFF" + digest), wide(u"\uFEFF" + digest, true), line})
                BOOST_TEST(fired(key, blocking((other + unmarked).append(next))) == "key.blocked");
        }
    }
}

BOOST_AUTO_TEST_CASE(a_brace_that_never_closes_hides_no_entry) {
    const Bytes key = witness("RSA").spki();
    BOOST_TEST(fired(key, blocking("{\n" + pem("PUBLIC KEY", witness("P-256").spki()) + digest_line(key))) ==
               "key.blocked");
}

BOOST_AUTO_TEST_CASE(a_bare_entry_counts_as_the_form_that_it_is_written_in) {
    const std::string list = fold(base64(witness("RSA").spki()), 64);
    BOOST_TEST(code_of(Blocklist::from_bytes(ascii(list), {.allowed_forms = {{Form::base64}}})) == "ok");
    BOOST_TEST(code_of(Blocklist::from_bytes(ascii(list), {.allowed_forms = {{Form::der}}})) != "ok");
}

BOOST_AUTO_TEST_CASE(a_long_run_of_nuls_does_not_end_a_list) {
    const std::string list = std::string(200'000, '\0') + digest_line(witness("RSA").spki());
    BOOST_TEST(fired(witness("RSA").spki(), blocking(list)) == "key.blocked");
    const std::string in_wide = wide(u"\uFEFF# first\n" + std::u16string(list.begin(), list.end()).substr(190'000));
    BOOST_TEST(fired(witness("RSA").spki(), blocking(in_wide)) == "key.blocked");
    BOOST_TEST(code_of(Blocklist::from_bytes(ascii(list), {{.crl_bytes = 1000}})) == "limit");
}

BOOST_AUTO_TEST_CASE(keynote_over_several_lines_is_found_among_prose) {
    const Bytes key = witness("RSA").spki();
    const std::string digits = replaced(fold(hex_of(key_bits("RSA")), 60), "\n", "\\\n  ");
    for (const std::string& entry : {"\"rsa-hex:" + digits + "\"\n", "\"rsa-hex:\" .\n  \"" + digits + "\"\n",
                                     "Comment: x\nAuthorizer: \"rsa-hex:" + digits + "\"\nConditions: true;\n"})
        BOOST_TEST(fired(key, blocking(pem("PUBLIC KEY", witness("P-256").spki()) + entry + "prose\n")) ==
                   "key.blocked");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
