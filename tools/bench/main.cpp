// Times keycodec and its peers in one process, in random order, and prints the ratios of the medians.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "contenders.hpp"
#include "inputs.hpp"

namespace {

using bench::Decode;
using bench::Inputs;
using bench::Peer;

thread_local std::size_t allocations = 0;

struct Measurement {
    double nanoseconds;
    double allocations;
};

class Medians : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.aggregate_name == "median")
                by_name[run.run_name.function_name] = {run.GetAdjustedRealTime(), run.counters.at("allocations")};
        }
    }

    std::map<std::string, Measurement> by_name;
};

struct Row {
    std::string work;
    double target;
    std::vector<std::pair<std::string, std::string>> rivals;  // the name to show, and that of the benchmark
};

class Table {
public:
    void add(const std::string& work, double target, const Inputs& inputs, Decode ours, int threads = 1) {
        rows_.push_back({work, target, {}});
        if (!enter(work, inputs, ours, threads))
            std::fprintf(stderr, "keycodec refuses an input of \"%s\"\n", work.c_str());
    }

    // A peer that is missing, or can't read these inputs, is left out.
    void against(const char* name, const Inputs& inputs, Decode rival) {
        const std::string id = rows_.back().work + "/" + name;
        if (enter(id, inputs, rival, 1)) rows_.back().rivals.emplace_back(name, id);
    }

    void print(const std::map<std::string, Measurement>& medians) const {
        std::puts(
            "| Work | keycodec, ns | Allocations | Fastest rival | Rival, ns | Ratio | Target "
            "|\n|---|--:|--:|---|--:|--:|--:|");
        for (const Row& row : rows_) {
            if (!medians.contains(row.work)) continue;
            const auto [time, count] = medians.at(row.work);
            std::map<double, std::string> rivals;
            for (const auto& [name, id] : row.rivals) {
                if (medians.contains(id)) rivals[medians.at(id).nanoseconds] = name;
            }
            std::printf("| %s | %.0f | %.1f | ", row.work.c_str(), time, count);
            if (rivals.empty()) {
                std::printf("none here | | | %g |\n", row.target);
                continue;
            }
            const auto& [best, name] = *rivals.begin();
            std::printf("%s | %.0f | %.2f | %g%s |\n", name.c_str(), best, best / time, row.target,
                        best / time < row.target ? ", missed" : "");
        }
    }

private:
    static bool enter(const std::string& id, const Inputs& inputs, Decode decode, int threads) {
        const auto succeeds = [&](const keycodec::Bytes& input) { return decode(input.data(), input.size()); };
        if (decode == nullptr || inputs.empty() || !std::ranges::all_of(inputs, succeeds)) return false;
        const auto body = [&inputs, decode](benchmark::State& state) {
            const std::size_t before = allocations;
            while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(inputs.size()))) {
                for (const keycodec::Bytes& input : inputs)
                    benchmark::DoNotOptimize(decode(input.data(), input.size()));
            }
            state.counters["allocations"] = {static_cast<double>(allocations - before),
                                             benchmark::Counter::kAvgIterations};
        };
        benchmark::RegisterBenchmark(id.c_str(), body)->Threads(threads)->UseRealTime();
        return true;
    }

    std::vector<Row> rows_;
};

struct KeyType {
    std::string name;
    double load_target;
    bench::KeySet keys = bench::make_keys(name, 64);
};

}  // namespace

// Counts C++ allocations. OpenSSL's own are not among them.
void* operator new(std::size_t size) {
    ++allocations;
    if (void* block = std::malloc(size)) return block;
    throw std::bad_alloc();
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

int main(int count, char** words) try {
    std::vector<std::string> defaults{"--benchmark_enable_random_interleaving=true", "--benchmark_repetitions=15",
                                      "--benchmark_min_time=0.05"};
    std::vector<char*> arguments{words[0]};
    for (std::string& word : defaults) arguments.push_back(word.data());
    arguments.insert(arguments.end(), words + 1, words + count);
    count = static_cast<int>(arguments.size());
    benchmark::Initialize(&count, arguments.data());

    namespace ours = bench::ours;
    const Inputs roots = bench::read_roots(count > 1 ? arguments[1] : "/usr/share/ca-certificates/mozilla");
    const std::array<KeyType, 3> types{{{"RSA-2048", 1.5}, {"P-256", 1.2}, {"Ed25519", 1.0}}};
    const Peer openssl = bench::openssl();
    const Peer mbed_tls = bench::mbed_tls();
    const Peer boringssl = bench::boringssl(BORINGSSL_MODULE);

    Table table;
    table.add("Decode a root", 1.5, roots, ours::decode_certificate);
    table.against(mbed_tls.name, roots, mbed_tls.certificate);
    table.add("Decode and check a root", 8, roots, ours::check_certificate);
    table.against(boringssl.name, roots, boringssl.certificate);
    for (const KeyType& type : types) {
        table.add("load_public_key, " + type.name, type.load_target, type.keys.public_keys, ours::load_public_key);
        for (const Peer& peer : {openssl, mbed_tls, boringssl})
            table.against(peer.name, type.keys.public_keys, peer.public_key);
    }
    for (const KeyType& type : types) {
        table.add("Public key to EVP_PKEY, " + type.name, 25, type.keys.public_keys, ours::public_key_to_evp);
        table.against(openssl.name, type.keys.public_keys, openssl.public_key);
    }
    for (const KeyType& type : types) {
        table.add("PKCS #8 to EVP_PKEY, " + type.name, 5, type.keys.private_keys, ours::private_key_to_evp);
        table.against(openssl.name, type.keys.private_keys, openssl.private_key);
    }
    table.add("Decode and check a root, two threads", 1.8, roots, ours::check_certificate, 2);
    table.against("one thread", roots, ours::check_certificate);

    Medians medians;
    benchmark::RunSpecifiedBenchmarks(&medians);
    table.print(medians.by_name);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
