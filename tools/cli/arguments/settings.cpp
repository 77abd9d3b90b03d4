#include "arguments/settings.hpp"

#include <algorithm>
#include <charconv>

#include "io/input.hpp"
#include "io/output.hpp"
#include "io/password.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::Limits;

constexpr std::array<std::pair<std::string_view, std::size_t Limits::*>, 11> limit_names{{
    {"object_bytes", &Limits::object_bytes},
    {"crl_bytes", &Limits::crl_bytes},
    {"nesting", &Limits::nesting},
    {"rsa_bits", &Limits::rsa_bits},
    {"group_bits", &Limits::group_bits},
    {"ec_field_bits", &Limits::ec_field_bits},
    {"kdf_iterations", &Limits::kdf_iterations},
    {"kdf_bytes", &Limits::kdf_bytes},
    {"issuer_attempts", &Limits::issuer_attempts},
    {"work", &Limits::work},
    {"message_bytes", &Limits::message_bytes},
}};

void set_limit(std::string_view setting, Limits& limits) {
    const std::string_view name = setting.substr(0, setting.find('='));
    const std::string_view digits = setting.substr(std::min(name.size() + 1, setting.size()));
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    Names names;
    std::string listed;
    for (const auto& [known, member] : limit_names) {
        names.emplace_back(known);
        listed.append(listed.empty() ? "" : ", ").append(known);
        if (known != name || error != std::errc() || end != digits.end()) continue;
        limits.*member = value;
        return;
    }
    throw Stop("--limit " + in_quotes(setting) + " is not NAME=N, with N below 2^32 and NAME one of " + listed +
               (std::ranges::count(names, name) != 0 ? "" : suggestion(name, names)));
}

Stop not_a_rule(const std::string& word) {
    const Names names = rule_and_group_names();
    if (std::ranges::count(names, word) == 0) return no_such("rule", word, names, "rules");
    return Stop(in_quotes(word) + " is a group, so repeat the option for each of its rules; `keycodec rules " + word +
                "` lists them");
}

void set_levels(const std::vector<std::string>& rules, keycodec::Level level, keycodec::Policy& policy) {
    for (const std::string& rule : rules)
        if (!policy.set_level(rule, level)) throw not_a_rule(rule);
}

// Each word is a list with commas. None if there is no word.
template <class Find>
auto find_each(const std::vector<std::string>& words, const Find& find) {
    std::optional<std::vector<decltype(find(""))>> found;
    for (const std::string& word : words) {
        if (!found) found.emplace();
        for (std::size_t start = 0, end = 0; start <= word.size(); start = end + 1) {
            end = std::min(word.find(',', start), word.size());
            found->push_back(find(word.substr(start, end - start)));
        }
    }
    return found;
}

std::optional<keycodec::Error> fault_of_issuer(const keycodec::Result<keycodec::Object>& object,
                                               const keycodec::Policy& policy) {
    if (!object) return object.error();
    const keycodec::Findings objections = objections_to_line(*object, policy);
    if (objections.empty()) return std::nullopt;
    return keycodec::Error(keycodec::ErrorCode::rejected, to_string(objections.front()), {.line = object->line()});
}

void load_issuers(const std::vector<std::string>& files, Settings& settings) {
    std::vector<keycodec::Certificate> certificates;
    std::vector<keycodec::PublicKey> keys;
    std::optional<Stop> last_fault;
    for (const std::string& file : files) {
        keycodec::Reader reader = open_reader(file, settings.read_options);
        while (const auto object = reader.next()) {
            if (const auto fault = fault_of_issuer(*object, settings.policy)) {
                if (last_fault) complain(last_fault->file(), last_fault->error());
                last_fault.emplace(file, *fault);
            } else if (const auto* certificate = (*object)->as<keycodec::Certificate>()) {
                certificates.push_back(*certificate);
                settings.issuer_certificates.emplace_back(file, **object);
            } else if (const auto key = (*object)->public_key()) {
                keys.push_back(*key);
            }
        }
    }
    settings.issuers = keycodec::Issuers(certificates, keys, settings.policy);
    if (settings.issuers.empty()) {
        throw last_fault.value_or(
            Stop(files.front(), {keycodec::ErrorCode::unsupported, "--issuer gave no certificate or key"}));
    }
    if (!last_fault) return;
    complain(last_fault->file(), last_fault->error());
    settings.status = unreadable;
}

}  // namespace

Settings::Settings(const Options& given) : options(given) {
    policy.profile = keycodec::find_profile(options.profile).value_or(keycodec::Profile::current);
    policy.min_strength = options.min_strength;
    policy.thorough = options.thorough;
    policy.lint = options.lint;
    for (const std::string& rule : options.allow) {
        if (std::ranges::count(options.deny, rule) != 0)
            throw Stop(in_quotes(rule) + " is given to both --allow and --deny");
    }
    set_levels(options.allow, keycodec::Level::off, policy);
    set_levels(options.deny, keycodec::Level::error, policy);
    for (const std::string& limit : options.limits) set_limit(limit, policy.limits);
    policy.lenient = options.lenient;
    read_options = {.limits = policy.limits, .password = password_source(options), .lenient = options.lenient};
    operand_read_options = read_options;
    if (const std::string name = options.raw_public + options.raw_private; !name.empty()) {
        if (!keycodec::Curve::find(name) && !keycodec::KeyAlgorithm::find(name))
            throw no_such("curve or key algorithm", name, names_in<keycodec::Curve, keycodec::KeyAlgorithm>(),
                          "algorithms");
        operand_read_options.raw = {name, !options.raw_private.empty()};
    }
    policy.allowed_algorithms = find_each(options.algorithms, find_key_algorithm);
    policy.allowed_curves = find_each(options.curves, find_curve);
    for (const std::string& file : options.blocklists)
        policy.blocklists.push_back(
            or_stop(keycodec::Blocklist::from_file(file == "-" ? "/dev/stdin" : file, read_options), file));
    if (!options.kea_params.empty()) {
        const keycodec::KeyInfo domain = read_domain(options.kea_params, read_options);
        policy.kea_domain = or_stop(domain.kea_domain_id(), options.kea_params);
        policy.kea_group = domain.parameters();
    }
    if (!options.issuers.empty()) load_issuers(options.issuers, *this);
}

void refuse_denials(const Options& options) {
    if (!options.deny.empty())
        throw Stop("--deny would be ignored, since this command applies no rules; use `keycodec check`");
}

void add_denied(const Options& options, keycodec::Findings checked, keycodec::Verdict& verdict) {
    for (keycodec::Finding& finding : checked) {
        if (std::ranges::count(options.deny, finding.rule) == 0 ||
            std::ranges::count(verdict.findings, finding.rule, &keycodec::Finding::rule) != 0) {
            continue;
        }
        verdict.findings.push_back(std::move(finding));
        verdict.verified = false;
    }
}

keycodec::Findings objections_to_line(const keycodec::Object& object, const keycodec::Policy& policy) {
    if (object.ssh() == nullptr) return {};
    keycodec::Findings findings = keycodec::check(object, policy);
    std::erase_if(findings, [](const keycodec::Finding& finding) {
        return finding.level != keycodec::Level::error || !finding.rule.starts_with("ssh.");
    });
    return findings;
}

keycodec::KeyAlgorithm find_key_algorithm(const std::string& name) {
    if (const auto algorithm = keycodec::KeyAlgorithm::find(name)) return *algorithm;
    throw no_such("key algorithm", name, names_in<keycodec::KeyAlgorithm>(), "algorithms");
}

keycodec::Curve find_curve(const std::string& name) {
    if (const auto curve = keycodec::Curve::find(name)) return *curve;
    throw no_such("curve", name, names_in<keycodec::Curve>(), "algorithms");
}

std::optional<keycodec::keynote::Dialect> chosen_dialect(const Options& options) {
    using keycodec::keynote::Dialect;
    if (options.dialect.empty()) return std::nullopt;
    return options.dialect == to_string(Dialect::libkeynote) ? Dialect::libkeynote : Dialect::rfc2792;
}

keycodec::KeyInfo read_domain(const std::string& file, const keycodec::ReadOptions& read_options) {
    const keycodec::Object object = or_stop(*open_reader(file, read_options).next(), file);
    const auto* own = object.as<keycodec::KeyInfo>();
    return own != nullptr ? *own : or_stop(object.public_key(), file);
}

Names limit_settings() {
    Names names;
    for (const auto& [name, member] : limit_names) names.push_back(std::string(name) + "=");
    return names;
}

}  // namespace cli
