// Declares a command twice at once: to CLI11, which parses it, and as a Grammar.
#pragma once

#include <CLI/CLI.hpp>
#include <keycodec/keycodec.hpp>

#include "arguments/grammar.hpp"
#include "arguments/options.hpp"
#include "arguments/settings.hpp"
#include "arguments/words.hpp"

namespace cli {

// The tool, or a command that only holds others.
struct Parent {
    Parent add_group(const char* name, const char* summary) {
        return {*app.add_subcommand(name, summary)->require_subcommand(1), grammar.add_command(name, summary), options};
    }

    CLI::App& app;
    Grammar& grammar;
    Options& options;
};

inline Values files() { return {.are_files = true}; }

// Adds one command, and the groups of options that it takes.
class Command {
public:
    Command(Parent& parent, const char* name, const char* summary, Status (*run)(const Options&))
        : app_(*parent.app.add_subcommand(name, summary)),
          grammar_(parent.grammar.add_command(name, summary)),
          options_(parent.options) {
        app_.callback([&options = options_, run] { options.command = run; });
    }

    Command& examples(const std::string& lines) {
        app_.footer("Examples:\n" + lines);
        return *this;
    }

    Command& operands(const char* name, const char* help, int least, int most, Values values = files()) {
        grammar_.operands = std::move(values);
        app_.add_option(name, options_.files, help)
            ->required(least > 0)
            ->expected(least, most)
            ->type_name("")
            ->transform(unmarked);
        return *this;
    }

    // An empty value is what an unset shell variable gives. It is refused, since it would pass for no option at all.
    template <class Value>
    CLI::Option* value(const char* flag, const char* type, Value& target, const char* help,
                       Names (*names)() = nullptr) {
        return value_or_nothing(flag, type, target, help, names)->check([](const std::string& word) {
            return word.empty() ? "the value is empty" : "";
        });
    }

    // For an option that loses nothing if it is left out.
    template <class Value>
    CLI::Option* value_or_nothing(const char* flag, const char* type, Value& target, const char* help,
                                  Names (*names)() = nullptr) {
        grammar_.add_option(flag, help, std::string_view(type) == "FILE" ? files() : Values{.names = names});
        CLI::Option* option = app_.add_option(flag, target, help)->type_name(type)->allow_extra_args(false);
        // CLI11's help would show "...", as if one flag took several words.
        if constexpr (std::is_same_v<Value, std::vector<std::string>>)
            option->option_text(type)->description(std::string(help) + "; may be repeated");
        return option->transform(unmarked);
    }

    // Has the option read as a decimal number, even if it starts with zeros.
    static CLI::Option* number(CLI::Option* option) {
        return option->transform(CLI::Validator(
            [](std::string& word) {
                if (unmarked(word).empty()) return std::string();
                const std::string given = std::exchange(word, plain_number(word));
                return word.empty() ? given + " is not a whole number of up to ten digits" : "";
            },
            ""));
    }

    // `what` is the word for one of the choices, such as "form".
    CLI::Option* choice(const char* flag, const char* what, std::string& target, const Names& choices,
                        const char* help) {
        CLI::Option* option = value(flag, CLI::detail::join(choices, "|").c_str(), target, help);
        grammar_.options.back().values = {.names = [choices] { return choices; }};
        return option->transform(CLI::Validator(
            [choices, what](std::string& word) {
                const auto is_it = [&](const std::string& one) {
                    return CLI::ignore_case(one) == CLI::ignore_case(word);
                };
                const auto found = std::ranges::find_if(choices, is_it);
                if (found == choices.end())
                    return std::string("there is no ") + what + " " + in_quotes(unmarked(word)) +
                           suggestion(word, choices) + "; give one of " + CLI::detail::join(choices, ", ");
                word = *found;
                return std::string();
            },
            ""));
    }

    CLI::Option* flag(const char* name, bool& target, const char* help) {
        grammar_.add_option(name, help);
        return app_.add_flag(name, target, help);
    }

    Command& json() {
        flag("--json", options_.json, "Print one line of JSON for each object");
        return *this;
    }

    Command& reads_keys() {
        value_or_nothing("--password-file", "FILE", options_.password_file,
                         "Its first line opens encrypted keys; a terminal is asked otherwise");
        flag("--lenient", options_.lenient, "Read some small faults of encoding, such as a padded INTEGER");
        value("--raw-public", "NAME", options_.raw_public,
              "The key is a bare point or string, of this curve or algorithm", raw_names)
            ->excludes(value("--raw-private", "NAME", options_.raw_private, "The same for a private key", raw_names));
        return limits();
    }

    Command& limits() {
        value("--limit", "NAME=N", options_.limits, "Change a limit, by the name that its error gives", limit_settings);
        return *this;
    }

    Command& policy() {
        std::vector<std::string> profiles;
        for (const keycodec::Profile profile : keycodec::profiles()) profiles.emplace_back(to_string(profile));
        choice("--profile", "profile", options_.profile, profiles, "Whose rules apply; the default is current");
        value("--allow", "RULE", options_.allow, "Turn a rule off", rule_names);
        value("--deny", "RULE", options_.deny, "Make a rule an error", rule_names);
        return *this;
    }

    Command& streams(const char* name = "FILE", const char* help = "What to read") {
        operands(name, help, 1, CLI::detail::expected_max_vector_size).json().reads_keys().policy();
        number(value("-j,--jobs", "N", options_.jobs, "Threads for a large input; the default is one for each core"))
            ->check(CLI::Range(1, 256).description(""));
        return *this;
    }

    Command& judges() {
        flag("-q,--quiet", options_.quiet, "Show only what has a warning or an error");
        return *this;
    }

    Command& lints() {
        flag("--lint", options_.lint, "For what you issue: make an error of each MUST of RFC 5280");
        return *this;
    }

    Command& issuers(const char* help) {
        value("--issuer", "FILE", options_.issuers, help);
        return *this;
    }

    Command& pss() {
        value_or_nothing("--hash", "NAME", options_.hash, "For RSASSA-PSS; the default is the key's, or SHA-256",
                         names_in<keycodec::DigestAlgorithm>);
        number(value_or_nothing("--salt-length", "N", options_.salt_length,
                                "For RSASSA-PSS; the default is the key's, or the hash's length"));
        return *this;
    }

    Command& signs(const char* algorithm_help, Names (*algorithms)()) {
        value("--key", "FILE", options_.key, "The private key")->required();
        value("--algorithm", "NAME", options_.algorithm, algorithm_help, algorithms)->required();
        return reads_keys().policy().writes();
    }

    Command& dialect(const char* help) {
        choice("--dialect", "dialect", options_.dialect, {"rfc2792", "libkeynote"}, help);
        return *this;
    }

    Command& writes() {
        value("-o,--output", "FILE", options_.output, "Write here, whole or not at all, instead of to standard output");
        flag("--force", options_.force, "Replace the output file if it exists");
        return *this;
    }

private:
    static constexpr auto raw_names = names_in<keycodec::Curve, keycodec::KeyAlgorithm>;

    CLI::App& app_;
    Grammar& grammar_;
    Options& options_;
};

}  // namespace cli
