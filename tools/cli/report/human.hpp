// Aligned text for people.
#pragma once

#include <map>

#include "report/record.hpp"

namespace cli {

// Colour is used on a terminal, unless NO_COLOR is set.
std::string coloured(keycodec::Level level, std::string_view text);

std::string dim(std::string_view text);
std::string bold(std::string_view text);

// The file, and where in it unless the object starts it.
std::string location(const Record& record);

std::string padded(std::string_view text, std::size_t width);

// Such as "id-ce-keyUsage (2.5.29.15)", or just the OID if no module has it.
std::string with_name(const std::string& dotted);

// Such as "RSA 2048" or "EC secp256r1".
std::string short_name(const KeyFacts& key);

// All that is known of the object, a fact on each line.
std::string to_description(const Record& record);

// One line for the object, and two for each finding.
std::string to_verdict(const Record& record);

class Summary {
public:
    void add(const Record& record);
    void add(const Summary& other);

    [[nodiscard]] std::size_t objects() const noexcept { return objects_; }
    [[nodiscard]] Status status() const noexcept { return status_; }

    // Whether there was a certificate or a CRL.
    [[nodiscard]] bool has_issued() const noexcept { return has_issued_; }

    // `judged` is false for a command that applies no rules.
    [[nodiscard]] std::string to_text(bool judged) const;

private:
    std::size_t objects_ = 0;
    std::size_t warned_ = 0;
    std::size_t refused_ = 0;
    std::size_t unreadable_ = 0;
    Status status_ = fine;
    std::map<std::pair<keycodec::Level, std::string_view>, std::size_t, std::greater<>> findings_;  // the worst first
    bool has_issued_ = false;
};

}  // namespace cli
