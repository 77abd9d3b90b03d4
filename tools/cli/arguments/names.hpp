// The names that a user may type, for completion and for mending a mistyped one.
#pragma once

#include <string>
#include <vector>

#include "stop.hpp"

namespace cli {

using Names = std::vector<std::string>;

Names rule_names();
Names rule_and_group_names();
Names type_names();

// The names of the library's algorithms or curves, with their aliases.
template <class... Entries>
Names names_in() {
    Names names;
    const auto add = [&](const auto& entries) {
        for (const auto& entry : entries) {
            names.emplace_back(entry.name());
            for (const std::string_view alias : entry.aliases()) names.emplace_back(alias);
        }
    };
    (add(Entries::all()), ...);
    return names;
}

// Such as " (did you mean check?)". Empty if no name is near the word.
std::string suggestion(std::string_view word, const Names& names);

// Such as: there is no curve "P-265" (did you mean P-256?); `keycodec algorithms` lists them.
Stop no_such(std::string_view what, std::string_view word, const Names& names, std::string_view command);

// Cut short, and safe to print.
std::string in_quotes(std::string_view text);

}  // namespace cli
