// The commands that list what the library knows: rules and algorithms.
#include <algorithm>

#include "arguments/settings.hpp"
#include "commands/commands.hpp"
#include "io/output.hpp"
#include "report/human.hpp"
#include "report/json.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

std::string level_text(Level level, std::size_t width) {
    const std::string text = padded(to_string(level), width);
    return level == Level::off ? text : coloured(level, text);
}

// The level that applies here, and then that of each profile where it is another.
std::string explain_rule(const Rule& rule, Profile chosen) {
    std::string text = std::string(rule.id) + "\n  " + std::string(rule.summary) + ".\n  " + padded("source", 14) +
                       std::string(rule.reference) + "\n  " + padded("level", 14) + std::string(to_string(rule.level)) +
                       ", under the profile " + std::string(to_string(chosen)) + "\n";
    for (const Profile profile : chosen == Profile::current ? profiles() : std::vector<Profile>()) {
        const auto all = rules(profile);
        const Level level = std::ranges::find(all, rule.id, &Rule::id)->level;
        if (profile != chosen && level != rule.level)
            text.append("  ").append(padded(to_string(profile), 14)).append(to_string(level)).append("\n");
    }
    Policy linting;
    linting.profile = chosen;
    linting.lint = true;
    if (rule.level != Level::error && linting.level(rule.id) == Level::error)
        text.append("  ").append(padded("with --lint", 14)).append("error\n");
    return text;
}

template <class Entry>
void list(std::string_view kind, std::string_view title, bool json) {
    std::string text = json ? "" : std::string(title) + "\n";
    for (const Entry& entry : Entry::all()) {
        if (json) {
            print_json({{"kind", kind}, {"name", entry.name()}, {"oid", entry.oid()}, {"aliases", entry.aliases()}});
            continue;
        }
        std::string aliases;
        for (const std::string_view alias : entry.aliases()) aliases.append(aliases.empty() ? "" : ", ").append(alias);
        text.append("  ")
            .append(padded(entry.name(), 26))
            .append(aliases.empty() ? std::string(entry.oid()) : padded(entry.oid(), 26) + aliases)
            .append("\n");
    }
    print(text);
}

}  // namespace

Status list_rules(const Options& options) {
    const std::string wanted = options.files.empty() ? "" : options.files[0];
    bool found = false;
    const Policy policy = Settings(options).policy;
    const Profile profile = policy.profile;
    for (Rule rule : rules(profile)) {
        if (!wanted.empty() && rule.id != wanted && !rule.id.starts_with(wanted + ".")) continue;
        found = true;
        rule.level = policy.level(rule.id).value_or(rule.level);
        if (options.json) {
            print_json({{"rule", rule.id},
                        {"level", to_string(rule.level)},
                        {"summary", rule.summary},
                        {"reference", rule.reference}});
        } else {
            print(rule.id == wanted
                      ? explain_rule(rule, profile)
                      : padded(rule.id, 34) + level_text(rule.level, 9) + std::string(rule.summary) + "\n");
        }
    }
    if (!found) throw no_such("rule", wanted, rule_and_group_names(), "rules");
    return fine;
}

Status list_algorithms(const Options& options) {
    list<KeyAlgorithm>("key", "Keys", options.json);
    list<SignatureAlgorithm>("signature", "\nSignatures", options.json);
    list<DigestAlgorithm>("digest", "\nDigests", options.json);
    list<Curve>("curve", "\nCurves", options.json);
    return fine;
}

}  // namespace cli
