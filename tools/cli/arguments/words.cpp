#include "arguments/words.hpp"

#include <algorithm>

namespace cli {
namespace {

constexpr char word_mark = '\x01';

bool is_misread(std::string_view word) noexcept {
    return word.empty() || word == "++" || word[0] == '[' || word[0] == '{' || word[0] == '%' || word[0] == word_mark;
}

}  // namespace

std::vector<std::string> marked_words(int count, const char* const* words) {
    std::vector<std::string> marked;
    bool only_operands = false;
    for (int i = 1; i < count; ++i) {
        std::string word = words[i];
        if (!only_operands && word == "--") {
            only_operands = true;
            continue;
        }
        if (only_operands || is_misread(word)) {
            word.insert(0, 1, word_mark);
        } else if (const std::size_t sign = word.find('='); word.starts_with("--") && sign != std::string::npos) {
            if (is_misread(std::string_view(word).substr(sign + 1))) word.insert(sign + 1, 1, word_mark);
        }
        marked.push_back(std::move(word));
    }
    std::ranges::reverse(marked);
    return marked;
}

std::string unmarked(std::string word) {
    if (word.starts_with(word_mark)) word.erase(0, 1);
    return word;
}

std::string without_marks(std::string message) {
    std::erase(message, word_mark);
    return message;
}

std::string plain_number(const std::string& word) {
    const bool hex = word.starts_with("0x") && word.size() > 2;
    if (word.empty() ||
        word.find_first_not_of(hex ? "0123456789abcdefABCDEF" : "0123456789", hex ? 2 : 0) != std::string::npos)
        return "";
    const std::string digits = hex ? word : word.substr(std::min(word.find_first_not_of('0'), word.size() - 1));
    return digits.size() <= 10 ? digits : "";
}

}  // namespace cli
