// Each random draft is refused, or reads back with the same fields and passes the lint.
#include <random>

#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(random_drafts_test)

using Extensions = std::vector<asn1::PKIX1Explicit88::Extension>;

class Chance {
public:
    bool one_in(unsigned odds) { return random_() % odds == 0; }

    // The last few are bad more often than not.
    template <class T>
    T among(const std::vector<T>& choices, std::size_t bad = 0) {
        return choices[random_() % (choices.size() - (one_in(6) ? 0 : bad))];
    }

    std::chrono::sys_seconds time() {
        return new_year(among<int>({1949, 1950, 1999, 2025, 2049, 2050, 9999, 10'000}, 1)) +
               std::chrono::seconds(random_() % 31'000'000);
    }

    asn1::Integer serial() {
        Bytes contents(among<std::size_t>({1, 8, 19, 20, 21}, 2));
        for (auto& octet : contents) octet = static_cast<std::uint8_t>(random_());
        return one_in(12) ? asn1::Integer::from_contents(contents) : asn1::Integer::from_magnitude(contents);
    }

    std::string subject() {
        std::string text;
        while (!one_in(3))
            text +=
                (text.empty() ? "" : ", ") +
                among<std::string>({"C=NL", "O=Ünï\\, Inc.", "CN=a + OU=b", "DC=example", "CN=\\#1", "serialNumber=7",
                                    "emailAddress=a@a.example", "C=N", "CN=", "DC=a.b", "CN=a\\x00b", "CN=#0101ff"},
                                   6);
        return text;
    }

    std::vector<TextOr<pkix::GeneralName>> alt_names() {
        std::vector<TextOr<pkix::GeneralName>> names;
        while (one_in(2))
            names.emplace_back(
                among<std::string>({"DNS:a.example", "DNS:*.a.example", "IP:192.0.2.1", "IP:2001:db8::1",
                                    "email:a@a.example", "RID:2.999.1", "URI:https://a.example/", "DirName:CN=a",
                                    "DNS:", "DNS:a..b", "URI:a", "email:@", "DirName:", "IP:1"},
                                   6));
        return names;
    }

    std::optional<KeyUsage> usage() {
        if (!one_in(3)) return std::nullopt;
        return static_cast<KeyUsage>(one_in(3) ? random_() % 512 : 1U << random_() % 9);
    }

    Extensions extensions() {
        Extensions all;
        while (one_in(4)) {
            all.push_back(among<asn1::PKIX1Explicit88::Extension>(
                {{"2.999.77", false, null()},
                 must(make_extension(objects::ext_IssuerAltName, {must(parse_alt_name("DNS:ca.example"))})),
                 must(make_extension(objects::ext_CertificatePolicies, {{.policyIdentifier = "2.999.1"}})),
                 must(make_extension(objects::ext_InvalidityDate, {"20250101000000Z"})),
                 must(make_extension(objects::ext_NameConstraints, {})),
                 {"2.5.29.35", false, sequence()},
                 {"2.5.29.14", false, null()}},
                3));
            if (one_in(5)) all.back().critical = !all.back().critical;
        }
        return all;
    }

private:
    std::mt19937 random_{33};  // NOLINT(cert-msc32-c, cert-msc51-cpp)
};

void require_extensions(const std::vector<Extension>& found, const Extensions& given) {
    BOOST_REQUIRE(found.size() >= given.size());
    auto one = found.end() - std::ssize(given);
    for (const auto& [id, critical, value] : given) {
        BOOST_TEST((one->oid == id.dotted() && one->critical == critical && hex_of(one->value) == hex_of(value)));
        ++one;
    }
}

template <class Draft>
void require_subject(const SignedSubject& made, const Draft& draft) {
    BOOST_TEST(made.subject() == std::get<std::string>(draft.subject));
    decltype(draft.alt_names) names;
    for (const AltName& name : must(made.subject_alt_names())) names.emplace_back(to_string(name));
    BOOST_TEST((names == draft.alt_names));
    BOOST_TEST((made.basic_constraints() == draft.basic_constraints));
    if (draft.key_usage) BOOST_TEST((made.key_usage() == draft.key_usage));
    require_extensions(made.extensions(), draft.extensions);
}

// Both outcomes must be common, or the test shows nothing.
void repeat(const auto& is_issued) {
    constexpr int rounds = 600;
    int issued = 0;
    for (int round = 0; round < rounds; ++round) issued += is_issued() ? 1 : 0;
    BOOST_TEST(issued > rounds / 8);
    BOOST_TEST(issued < rounds * 7 / 8);
}

// A refusal names a field of the draft, and none of the ASN.1.
template <class T>
bool passes(const Result<T>& made) {
    if (made) return true;
    const std::string& path = made.error().place().path;
    BOOST_TEST((!path.empty() && path != "signer" && !path.starts_with("tbs") && !path.starts_with("certification")),
               to_string(made.error()));
    return false;
}

BOOST_AUTO_TEST_CASE(certificates) {
    Chance chance;
    const Authority ca;
    repeat([&] {
        const auto start = chance.time();
        const auto end = chance.time();
        CertificateDraft draft =
            leaf_draft(sound_key(chance.among<const char*>({"EC", "RSA", "Ed448", "X25519", "KEA"})));
        draft.subject = chance.subject();
        draft.not_before = chance.one_in(8) ? start : std::min(start, end);
        draft.not_after = std::max(std::min(start, end), end);
        draft.alt_names = chance.alt_names();
        draft.basic_constraints =
            chance.among<BasicConstraints>({{}, {}, {true}, {true, 0}, {true, UINT64_MAX}, {false, 1}}, 1);
        draft.key_usage = chance.usage();
        draft.extensions = chance.extensions();
        if (chance.one_in(2)) draft.serial = chance.serial();
        const auto made = ca.issue(draft);
        if (!passes(made)) return false;
        const Certificate read = must(load_certificate(made->to_pem(), linting(), Issuers({ca.certificate})));
        require_subject(read, draft);
        BOOST_TEST((read.not_before() == draft.not_before && read.not_after() == draft.not_after));
        BOOST_TEST(hex_of(read.public_key().der()) == hex_of(must(draft.key).der()));
        if (draft.serial) BOOST_TEST(hex_of(read.serial()) == hex_of(draft.serial->contents()));
        return true;
    });
}

BOOST_AUTO_TEST_CASE(requests) {
    Chance chance;
    const Signer signer = private_key("ED25519");
    repeat([&] {
        RequestDraft draft{.subject = chance.subject(), .alt_names = chance.alt_names(), .key_usage = chance.usage()};
        if (chance.one_in(4)) draft.basic_constraints = {chance.one_in(2)};
        draft.extensions = chance.extensions();
        const auto made = make_request(draft, signer);
        if (passes(made)) require_subject(must(load_request(made->to_pem(), linting())), draft);
        return made.has_value();
    });
}

BOOST_AUTO_TEST_CASE(crls) {
    Chance chance;
    const Authority ca;
    repeat([&] {
        CrlDraft draft{.this_update = chance.time(), .next_update = chance.time(), .number = chance.serial()};
        while (chance.one_in(2)) {
            const auto reason = static_cast<pkix::CRLReason>(chance.among<int>({0, 1, 4, 10, 7, 8, -1}, 3));
            draft.revoked.push_back({chance.serial(), chance.time(), reason, chance.extensions()});
        }
        draft.extensions = chance.extensions();
        const auto made = ca.issue(draft);
        if (!passes(made)) return false;
        const Crl read = must(load_crl(made->to_pem(), linting(), Issuers({ca.certificate})));
        BOOST_TEST((read.this_update() == draft.this_update && read.next_update() == draft.next_update));
        BOOST_TEST(must(read.extension(objects::ext_CRLNumber)) == must(draft.number));
        require_extensions(read.extensions(), draft.extensions);
        std::size_t count = 0;
        read.for_each_entry([&](const CrlEntry& entry) {
            const CrlDraft::Entry& given = draft.revoked.at(count++);
            BOOST_TEST((hex_of(entry.serial) == hex_of(given.serial.contents()) && entry.date == given.date));
            const auto reason = find_extension(entry.extensions, objects::ext_CRLReason.id);
            BOOST_TEST(((reason ? must(objects::ext_CRLReason.decode(*reason)) : pkix::CRLReason()) == given.reason));
            require_extensions(entry.extensions, given.extensions);
        });
        BOOST_TEST(count == draft.revoked.size());
        return true;
    });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
