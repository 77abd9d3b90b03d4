// Carries the words of the command line through CLI11 unchanged.
//
// CLI11 takes "[a,b]" for a list, "++" for the end of a command and the word after "--name=" for its value, reads
// numbers as C does, and looks for the parent's options after "--". So such a word travels with a mark before it.
#pragma once

#include <string>
#include <vector>

namespace cli {

// The words come in reverse order, as CLI11 takes them.
std::vector<std::string> marked_words(int count, const char* const* words);

std::string unmarked(std::string word);
std::string without_marks(std::string message);

// The digits without leading zeros; hex after "0x" is left as it is. Empty if it is no such number.
std::string plain_number(const std::string& word);

}  // namespace cli
