// What was asked for on the command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cli {

// The highest wins.
enum Status : int { fine = 0, refused = 1, unreadable = 2 };

struct Options {
    Status (*command)(const Options&) = nullptr;
    std::vector<std::string> files;

    bool json = false;
    bool quiet = false;
    unsigned jobs = 0;

    std::string profile = "current";
    std::vector<std::string> allow;
    std::vector<std::string> deny;
    std::vector<std::string> limits;
    std::vector<std::string> issuers;
    std::vector<std::string> algorithms;
    std::vector<std::string> curves;
    std::vector<std::string> blocklists;
    std::string kea_params;
    std::size_t min_strength = 0;
    bool thorough = false;
    bool lint = false;

    bool lenient = false;
    std::string raw_public;
    std::string raw_private;

    std::string password_file;
    std::string new_password_file;

    std::string key;
    std::string signature;
    std::string algorithm;
    std::string hash;
    std::optional<unsigned> salt_length;
    bool digest = false;

    std::string to;
    std::string name;
    std::string point;
    std::string curve;
    std::string dialect;
    bool der = false;
    bool named_curve = false;
    bool encrypt = false;

    std::string type;
    bool ber = false;
    bool reveal = false;

    std::string output;
    bool force = false;
};

// Without a command, the help, the version or a complaint has been printed, and `status` is how to exit.
struct Arguments {
    Options options;
    Status status = fine;
};

Arguments parse_arguments(int count, const char* const* words);

}  // namespace cli
