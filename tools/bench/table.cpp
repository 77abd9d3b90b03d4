#include "table.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>

namespace {

thread_local std::size_t allocations = 0;

struct Measurement {
    double nanoseconds;
    double allocations;
};

// A shared machine only ever adds time, so the fastest repetition is the steadiest figure.
class Fastest : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) continue;
            const Measurement own{run.GetAdjustedRealTime(), run.counters.at("allocations")};
            Measurement& best = by_name.try_emplace(run.run_name.function_name, own).first->second;
            if (own.nanoseconds < best.nanoseconds) best = own;
        }
    }

    std::map<std::string, Measurement> by_name;
};

bool enter(const std::string& id, const bench::Batch& batch, int threads) {
    if (batch.size == 0 || !batch.run()) return false;
    const auto body = [batch](benchmark::State& state) {
        const std::size_t before = allocations;
        while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(batch.size)))
            benchmark::DoNotOptimize(batch.run());
        state.counters["allocations"] = {static_cast<double>(allocations - before), benchmark::Counter::kAvgIterations};
    };
    benchmark::RegisterBenchmark(id.c_str(), body)->Threads(threads)->UseRealTime();
    return true;
}

}  // namespace

// Counts C++ allocations. OpenSSL's own are not among them.
[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocations;
    if (void* block = std::malloc(size)) return block;
    throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

namespace bench {

Batch over(const Inputs& inputs, Decode decode) {
    const auto succeeds = [decode](const keycodec::Bytes& input) { return decode(input.data(), input.size()); };
    return {decode != nullptr ? inputs.size() : 0,
            [&inputs, succeeds] { return std::ranges::all_of(inputs, succeeds); }};
}

void Table::add(const std::string& work, const Batch& ours, int threads) {
    rows_.push_back({work, {}});
    if (!enter(work, ours, threads)) throw std::runtime_error("keycodec fails at \"" + work + "\"");
}

void Table::against(const std::string& name, const Batch& rival) {
    if (enter(rows_.back().work + "/" + name, rival, 1)) rows_.back().rivals.push_back(name);
}

void Table::measure_and_print(int count, char** words) const {
    std::vector<std::string> defaults{"--benchmark_enable_random_interleaving=true", "--benchmark_repetitions=21",
                                      "--benchmark_min_time=0.012"};
    std::vector<char*> arguments{words[0]};
    for (std::string& word : defaults) arguments.push_back(word.data());
    for (char* word : std::span(words + 1, words + count)) arguments.push_back(word);
    count = static_cast<int>(arguments.size());
    benchmark::Initialize(&count, arguments.data());
    Fastest fastest;
    benchmark::RunSpecifiedBenchmarks(&fastest);

    std::puts("| Work | keycodec, ns | Allocations | Peer: its ns, and the ratio |\n|---|--:|--:|---|");
    for (const Row& row : rows_) {
        if (!fastest.by_name.contains(row.work)) continue;
        const auto [time, allocated] = fastest.by_name.at(row.work);
        std::printf("| %s | %.0f | %.1f |", row.work.c_str(), time, allocated);
        for (const std::string& name : row.rivals) {
            const auto found = fastest.by_name.find(row.work + "/" + name);
            if (found != fastest.by_name.end())
                std::printf(" %s: %.0f, %.2f;", name.c_str(), found->second.nanoseconds,
                            found->second.nanoseconds / time);
        }
        std::puts(" |");
    }
}

}  // namespace bench
