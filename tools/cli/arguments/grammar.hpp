// The commands and options as plain data, to complete a word or to find the one that is mistyped.
#pragma once

#include <functional>
#include <list>
#include <optional>

#include "arguments/names.hpp"

namespace cli {

// What may stand as an option's value, or as an operand.
struct Values {
    bool are_files = false;
    std::function<Names()> names{};
};

struct Grammar {
    struct Option {
        Names flags;  // such as "-o" and "--output"
        std::string help;
        std::optional<Values> values;  // none if it takes no value
    };

    // `flags` are as "-o,--output".
    void add_option(std::string_view flags, std::string help, std::optional<Values> values = {});
    Grammar& add_command(std::string word, std::string help);

    std::string name{};
    std::string summary{};
    std::vector<Option> options{{{"-h", "--help"}, "Print this help message and exit", std::nullopt}};
    Values operands{};
    std::list<Grammar> commands{};
};

// What the last word may become: a name, a tab and its help on each line. None if it is the name of a file.
// Of a word such as "--to=sp", only the value is completed.
std::optional<std::string> completions(const Grammar& tool, Names words);

// A message about the first command or option that does not exist.
std::optional<std::string> find_unknown_word(const Grammar& tool, const Names& words);

// Whether an option is spelt as in OpenSSL's "-out". The parser would read that as "-o ut", and write a key there.
bool has_false_output(const Grammar& tool, const Names& words);

}  // namespace cli
