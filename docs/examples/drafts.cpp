// What a draft can hold, and what becomes of a bad one: drafts < PRIVATE_KEY
#include <iostream>
#include <keycodec/issuing.hpp>
#include <keycodec/keycodec.hpp>

using namespace keycodec;  // NOLINT(google-build-using-namespace)
namespace pkix = asn1::PKIX1Implicit88;
namespace objects = asn1::PKIX1Implicit_2009;

int main() try {
    const PrivateKey key = load_private_key(std::string(std::istreambuf_iterator<char>(std::cin), {})).value();
    const std::chrono::sys_days start = std::chrono::year(2027) / 1 / 1;
    const std::string customer = "Smith, Jones + Co";

    CertificateDraft draft{.subject = "C=NL, O=" + escape_in_name(customer) + ", CN=a.example",
                           .not_before = start,
                           .not_after = start + std::chrono::days(90),
                           .alt_names = {"DNS:a.example", "IP:192.0.2.1"},
                           .ext_key_usage = {pkix::id_kp_serverAuth}};

    const pkix::AccessDescription ocsp{asn1::PKIX1Explicit88::id_ad_ocsp,
                                       parse_alt_name("URI:http://ocsp.example").value()};
    draft.extensions.push_back(make_extension(objects::ext_AuthorityInfoAccess, {ocsp}).value());
    std::cout << issue_self_signed(draft, key).value().subject() << '\n';

    draft.alt_names.emplace_back("DNS:b_example");
    draft.key_usage = KeyUsage::key_encipherment;
    const auto refused = issue_self_signed(draft, key);
    for (const Finding& finding : refused.error().findings())
        std::cout << finding.path << ": " << finding.rule << ": " << finding.message << '\n';

    Policy policy;
    if (!policy.allow("name.bad-syntax")) return 1;
    draft.key_usage.reset();
    return issue_self_signed(draft, key, policy) ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
