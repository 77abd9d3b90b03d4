// Turns the options that several commands share into the library's values.
#pragma once

#include <keycodec/keycodec.hpp>

#include "arguments/names.hpp"
#include "arguments/options.hpp"

namespace cli {

struct Settings {
    // Stops the command on an unknown name or an unreadable file.
    explicit Settings(const Options& given);

    const Options& options;
    keycodec::Policy policy;
    keycodec::ReadOptions read_options;
    keycodec::ReadOptions operand_read_options;  // the same, with --raw-public or --raw-private
    keycodec::Issuers issuers;
    std::vector<std::pair<std::string, keycodec::Object>> issuer_certificates;  // each with its file
    Status status = fine;  // `unreadable` if a broken issuer was passed over
};

// A command that applies no rules calls this, so that --deny is not ignored in silence.
void refuse_denials(const Options& options);

// Verifying applies only the rules about signatures, but a rule that is denied by name must not be passed over.
void add_denied(const Options& options, keycodec::Findings checked, keycodec::Verdict& verdict);

// Why the key of an OpenSSH line may not be used: it is revoked, or the line holds a second one.
keycodec::Findings objections_to_line(const keycodec::Object& object, const keycodec::Policy& policy);

keycodec::KeyAlgorithm find_key_algorithm(const std::string& name);
keycodec::Curve find_curve(const std::string& name);
std::optional<keycodec::keynote::Dialect> chosen_dialect(const Options& options);

// The parameters or the key that come first in a file.
keycodec::KeyInfo read_domain(const std::string& file, const keycodec::ReadOptions& read_options);

// Such as "work=", for --limit.
Names limit_settings();

}  // namespace cli
