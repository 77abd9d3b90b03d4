// Times each piece of work and its peers in one process, in random order, and prints the ratios of their times.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "contenders.hpp"
#include "inputs.hpp"

namespace bench {

// Does the work once for each input, and says whether all of it succeeded.
struct Batch {
    std::size_t size = 0;
    std::function<bool()> run{};
};

// Empty if the function is null. The inputs outlive the batch.
Batch over(const Inputs& inputs, Decode decode);

// A codec that is generated from ASN.1, at work on the type Certificate. Both are empty if it is not installed.
struct Codec {
    Batch decode{};
    Batch encode{};
};

Codec generated_types(const Inputs& certificates);
Codec heimdal(const Inputs& certificates);

// Of serials that are listed, once the index has been made.
Batch serial_lookups(std::size_t entries);

class Table {
public:
    void add(const std::string& work, const Batch& ours, int threads = 1);

    // A peer that is missing, or can't do the work, is left out.
    void against(const std::string& name, const Batch& rival);

    // Takes Google Benchmark's arguments.
    void measure_and_print(int count, char** words) const;

private:
    struct Row {
        std::string work;
        std::vector<std::string> rivals;
    };

    std::vector<Row> rows_;
};

// The rows about signing and verifying with a kept key.
void add_signatures(Table& table, const std::string& openssl);

void add_issuing(Table& table, const std::string& openssl);

}  // namespace bench
