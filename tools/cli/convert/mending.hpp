// What `convert` does to a key before it is written. It learns what it has mended by checking the key before and after.
#pragma once

#include "arguments/settings.hpp"

namespace cli {

// Each function stops the command on a key that is refused, and adds what there is to say to `notes`.
class Mender {
public:
    // `file` names the one that the key at hand is from.
    Mender(const Settings& settings, const std::string& file, std::vector<std::string>& notes);

    keycodec::PublicKey mend(const keycodec::PublicKey& given, const keycodec::Findings& before);

    // `to_be_written` is false if only the key's public half will be written.
    keycodec::PrivateKey mend(const keycodec::PrivateKey& given, const keycodec::Findings& before, bool to_be_written);

private:
    template <class Key>
    [[nodiscard]] Key with_options(Key key) const;

    void refuse_errors(const keycodec::Findings& findings, bool (*excused)(const keycodec::Finding&) = nullptr) const;
    void compare_findings(const keycodec::Findings& before, const keycodec::Findings& after);

    const Settings& settings_;
    const Options& options_;
    const std::string& file_;
    std::vector<std::string>& notes_;
    std::optional<keycodec::Curve> curve_;
};

}  // namespace cli
