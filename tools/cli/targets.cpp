#include "targets.hpp"

#include <algorithm>

#include "settings.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

template <class Value>
Written as_written(const Result<Value>& value) {
    return value ? Written(Secret(*value)) : value.error();
}

Written write_spki(const PublicKey& key, const Options& options) {
    return options.der ? Secret(key.der()) : Secret(key.to_pem());
}

Written write_pkcs1(const PublicKey& key, const Options& options) {
    return options.der ? as_written(key.to_pkcs1()) : as_written(key.to_pkcs1_pem());
}

template <keynote::Encoding Digits>
Written write_principal(const keynote::Principal& principal, const Options& options) {
    return Secret(principal.to_string(Digits, chosen_dialect(options).value_or(keynote::Dialect::rfc2792)) + "\n");
}

template <keynote::Encoding Digits>
Written write_keynote(const PublicKey& key, const Options& options) {
    const auto principal = keynote::Principal::from_key(key);
    return principal ? write_principal<Digits>(*principal, options) : principal.error();
}

template <keynote::Encoding Digits>
constexpr Target keynote_target(std::string_view name) {
    return {.name = name,
            .write_public = write_keynote<Digits>,
            .write_principal = write_principal<Digits>,
            .has_der = false};
}

constexpr std::array targets{
    Target{.name = "spki", .write_public = write_spki},
    Target{.name = "pkcs1", .write_public = write_pkcs1, .private_form = PrivateKeyForm::pkcs1},
    Target{.name = "pkcs8", .private_form = PrivateKeyForm::pkcs8, .is_pkcs8 = true},
    Target{.name = "pkcs8-v2", .private_form = PrivateKeyForm::pkcs8_v2, .is_pkcs8 = true},
    Target{.name = "sec1", .private_form = PrivateKeyForm::sec1},
    keynote_target<keynote::Encoding::hex>("keynote-hex"),
    keynote_target<keynote::Encoding::base64>("keynote-base64"),
};

}  // namespace

std::vector<std::string> target_names() {
    std::vector<std::string> names;
    names.reserve(targets.size());
    for (const Target& target : targets) names.emplace_back(target.name);
    return names;
}

const Target& find_target(std::string_view name) { return *std::ranges::find(targets, name, &Target::name); }

}  // namespace cli
