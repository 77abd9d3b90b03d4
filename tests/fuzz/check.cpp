// Decodes, checks, verifies and converts, as a service would.
#include <algorithm>
#include <keycodec/openssl.hpp>

#include "fuzz.hpp"

namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

void use_public_key(const PublicKey& key) {
    const auto again = PublicKey::from_der(key.der());
    fuzz::require(again && same_key(*again, key), "a key is read back as itself");
    static_cast<void>(to_jwk(key));
    static_cast<void>(to_openssh(key));
    static_cast<void>(to_evp_pkey(key));
    static_cast<void>(key.with_point_form(PointForm::compressed));
    static_cast<void>(key.kea_domain_id());
    static_cast<void>(keynote::Principal::from_key(key));
    if (const auto parameters = key.parameters()) {
        static_cast<void>(parameters->group());
        static_cast<void>(parameters->explicit_curve());
    }
}

void use_private_key(const PrivateKey& key) {
    static_cast<void>(to_evp_pkey(key));
    for (const auto form :
         {PrivateKeyForm::pkcs8, PrivateKeyForm::pkcs8_v2, PrivateKeyForm::pkcs1, PrivateKeyForm::sec1}) {
        const auto written = key.to_der(form);
        if (!written) continue;
        const auto again = PrivateKey::from_der(written->reveal());
        fuzz::require(again && std::ranges::equal(again->to_der(form)->reveal(), written->reveal()),
                      "what is written is written again alike");
    }
}

}  // namespace

void fuzz::run(ByteView input) {
    // With the default limits, which are the ones that the promise of a second is about.
    static_cast<void>(load_public_key(input));
    static_cast<void>(load_private_key(input));

    Policy policy;
    policy.profile = static_cast<Profile>(input.size() % profiles().size());
    ReadOptions context = options();
    context.lenient = true;
    for (Reader reader(input, context); const auto read = reader.next();) {
        if (!*read) continue;
        const Object& object = **read;
        const auto* certificate = object.as<Certificate>();
        for (const Finding& finding :
             check(object, policy, certificate != nullptr ? Issuers({*certificate}) : Issuers()))
            require_printable(to_string(finding));
        if (const auto* subject = object.as<SignedSubject>()) {
            require_printable(subject->subject());
            static_cast<void>(subject->subject_alt_names());
        }
        if (const auto* crl = object.as<Crl>()) crl->for_each_entry([](const CrlEntry& /*entry*/) {});
        if (const auto* key = object.as<PrivateKey>()) use_private_key(*key);
        if (const auto key = object.public_key()) use_public_key(*key);
    }
}
