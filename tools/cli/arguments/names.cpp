#include "arguments/names.hpp"

#include <algorithm>
#include <keycodec/asn1_type.hpp>
#include <keycodec/policy.hpp>
#include <numeric>

namespace cli {
namespace {

// In lower case, and without the hyphens that an option starts with.
std::string folded(std::string_view word) {
    std::string text(word.substr(std::min(word.find_first_not_of('-'), word.size())));
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

// The fewest slips that turn one word into the other: a letter added, dropped or changed, or two letters swapped.
std::size_t slips_between(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        const std::vector<std::size_t> two_above = std::exchange(above, row);
        row[0] = i;
        for (std::size_t k = 1; k <= b.size(); ++k) {
            row[k] = std::min({above[k] + 1, row[k - 1] + 1, above[k - 1] + (a[i - 1] == b[k - 1] ? 0 : 1)});
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                row[k] = std::min(row[k], two_above[k - 2] + 1);
        }
    }
    return row.back();
}

// Lower is nearer. A name that holds the whole word ranks between one slip and two, and better if it starts with it.
std::optional<std::size_t> remoteness(std::string_view word, std::string_view name) {
    const std::size_t slips = slips_between(word, name);
    const std::size_t at = name.find(word);
    if (slips > 1 && word.size() >= 3 && 4 * word.size() >= name.size() && at != std::string_view::npos)
        return at == 0 ? 4 : 5;
    if (slips <= std::min<std::size_t>((std::max(word.size(), name.size()) + 1) / 4, 3) &&
        (slips < 2 || word.starts_with(name[0])))
        return 3 * slips;
    return std::nullopt;
}

// A word may also stand for what follows a name's dot, as "weak-hash" does for "strength.weak-hash".
std::optional<std::size_t> least_remoteness(std::string_view word, std::string_view name) {
    const auto whole = remoteness(word, name);
    const auto end = remoteness(word, name.substr(name.rfind('.') + 1));
    return end ? std::min(whole.value_or(SIZE_MAX), *end + 1) : whole;
}

}  // namespace

Names rule_names() {
    Names names;
    for (const keycodec::Rule& rule : keycodec::rules()) names.emplace_back(rule.id);
    return names;
}

Names rule_and_group_names() {
    Names names = rule_names();
    for (const std::string& rule : rule_names()) names.push_back(rule.substr(0, rule.find('.')));
    return names;
}

Names type_names() {
    Names names;
    for (const keycodec::asn1::Type& type : keycodec::asn1::Type::all()) {
        names.emplace_back(type.name());
        names.push_back(std::string(type.module()) + "." + std::string(type.name()));
    }
    return names;
}

std::string suggestion(std::string_view word, const Names& names) {
    constexpr std::size_t longest_word = 100;
    constexpr std::size_t most_offered = 3;
    if (word.size() > longest_word) return "";
    Names nearest;
    std::size_t least = SIZE_MAX;
    for (const std::string& name : names) {
        const auto own = least_remoteness(folded(word), folded(name));
        if (!own || *own > least || std::ranges::count(nearest, name) != 0) continue;
        if (std::exchange(least, *own) > *own) nearest.clear();
        if (nearest.size() < most_offered) nearest.push_back(name);
    }
    std::string text;
    for (const std::string& name : nearest)
        text.append(text.empty() ? " (did you mean " : &name == &nearest.back() ? " or " : ", ").append(name);
    return text.empty() ? text : text + "?)";
}

Stop no_such(std::string_view what, std::string_view word, const Names& names, std::string_view command) {
    return Stop("there is no " + std::string(what) + " " + in_quotes(word) + suggestion(word, names) + "; `keycodec " +
                std::string(command) + "` lists them");
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 200;
    return '"' + keycodec::printable(text.substr(0, longest)) + (text.size() > longest ? "...\"" : "\"");
}

}  // namespace cli
