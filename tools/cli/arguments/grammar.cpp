#include "arguments/grammar.hpp"

#include <algorithm>
#include <map>

namespace cli {
namespace {

// Follows the words of a command line, and knows what the next one would be.
class Walk {
public:
    Walk(const Grammar& tool, std::span<const std::string> words) : command_(&tool) {
        for (const std::string& word : words) take(word);
    }

    [[nodiscard]] const std::optional<std::string>& mistake() const noexcept { return mistake_; }
    [[nodiscard]] bool has_false_output() const noexcept { return has_false_output_; }

    [[nodiscard]] std::optional<std::string> complete(const std::string& word) const {
        std::map<std::string, std::string> offers;
        if (awaited_ == nullptr && !only_operands_ && word.starts_with('-')) {
            for (const Grammar::Option& option : command_->options) {
                for (const std::string& flag : option.flags) offers[flag] = option.help;
            }
        } else if (awaited_ == nullptr && !command_->commands.empty()) {
            for (const Grammar& command : command_->commands) offers[command.name] = command.summary;
        } else if (const Values& values = awaited_ != nullptr ? *awaited_ : command_->operands; values.are_files) {
            return std::nullopt;
        } else if (values.names) {
            const std::string start_of_list = word.substr(0, word.rfind(',') + 1);
            for (const std::string& name : values.names()) offers[start_of_list + name];
        }
        std::string lines;
        for (const auto& [name, help] : offers) {
            const bool awaits_number = name == word && word.ends_with('=');  // bash would add the name a second time
            if (name.starts_with(word) && !awaits_number) lines.append(name).append("\t").append(help).append("\n");
        }
        return lines;
    }

private:
    void take(const std::string& word) {
        if (std::exchange(awaited_, nullptr) != nullptr || only_operands_) return;
        if (word == "--") {
            only_operands_ = true;
        } else if (word.starts_with("--")) {
            const std::string flag = word.substr(0, word.find('='));
            if (const Values* values = take_flag(flag, flag); flag == word) awaited_ = values;
        } else if (word.starts_with('-') && word.size() > 1) {
            take_letters(word);
        } else if (!command_->commands.empty()) {
            take_command(word);
        }
    }

    // Such as "-q", "-qj" or "-j4". A long option with one hyphen looks like that too.
    void take_letters(const std::string& word) {
        const std::string name = word.substr(0, word.find('='));
        const bool is_false_output = name.starts_with("-out") && name.find_first_of("./") == std::string::npos;
        has_false_output_ |= is_false_output;
        if (is_false_output || find_option("-" + name) != nullptr) take_flag(word, name);
        for (std::size_t at = 1; at < word.size(); ++at) {
            const Values* values = take_flag({'-', word[at]}, word);
            if (at + 1 == word.size()) awaited_ = values;
            if (values != nullptr) return;
        }
    }

    // Returns what the option's value may be, if it has one.
    const Values* take_flag(const std::string& flag, const std::string& as_typed) {
        if (const Grammar::Option* option = find_option(flag)) return option->values ? &*option->values : nullptr;
        Names flags;
        for (const Grammar::Option& option : command_->options)
            flags.insert(flags.end(), option.flags.begin(), option.flags.end());
        const bool too_early = !command_->commands.empty() && suggestion(as_typed, flags).empty();
        note_mistake("option", as_typed, flags, too_early ? " here; a command's options come after its name" : "");
        return nullptr;
    }

    void take_command(const std::string& word) {
        const auto found = std::ranges::find(command_->commands, word, &Grammar::name);
        if (found != command_->commands.end()) {
            command_ = &*found;
            return;
        }
        Names names;
        for (const Grammar& command : command_->commands) {
            names.push_back(command.name);
            for (const Grammar& inner : command.commands) names.push_back(command.name + " " + inner.name);
        }
        for (const Grammar::Option& option : command_->options) names.push_back(option.flags.back());
        note_mistake("command", word, names);
    }

    [[nodiscard]] const Grammar::Option* find_option(const std::string& flag) const {
        const auto found = std::ranges::find_if(
            command_->options, [&](const Grammar::Option& one) { return std::ranges::count(one.flags, flag) != 0; });
        return found != command_->options.end() ? &*found : nullptr;
    }

    void note_mistake(const std::string& what, const std::string& word, const Names& names, const char* more = "") {
        if (!mistake_) mistake_ = "there is no " + what + " " + in_quotes(word) + suggestion(word, names) + more;
    }

    const Grammar* command_;
    const Values* awaited_ = nullptr;
    bool only_operands_ = false;
    bool has_false_output_ = false;
    std::optional<std::string> mistake_;
};

}  // namespace

void Grammar::add_option(std::string_view flags, std::string help, std::optional<Values> values) {
    const std::size_t comma = flags.find(',');
    Names all{std::string(flags.substr(0, comma))};
    if (comma != std::string_view::npos) all.emplace_back(flags.substr(comma + 1));
    options.push_back({std::move(all), std::move(help), std::move(values)});
}

Grammar& Grammar::add_command(std::string word, std::string help) {
    return commands.emplace_back(Grammar{.name = std::move(word), .summary = std::move(help)});
}

std::optional<std::string> completions(const Grammar& tool, Names words) {
    if (words.empty()) words.emplace_back();
    if (const std::size_t sign = words.back().find('='); words.back().starts_with("--") && sign != std::string::npos) {
        const std::string value = words.back().substr(sign + 1);
        words.back().resize(sign);
        words.push_back(value);
    }
    return Walk(tool, std::span(words).first(words.size() - 1)).complete(words.back());
}

std::optional<std::string> find_unknown_word(const Grammar& tool, const Names& words) {
    return Walk(tool, words).mistake();
}

bool has_false_output(const Grammar& tool, const Names& words) { return Walk(tool, words).has_false_output(); }

}  // namespace cli
