// Streams the objects of many files through several threads, and prints what they give in the order of the input.
#pragma once

#include "core/buffer.hpp"
#include "report/human.hpp"

namespace cli {

struct Stages {
    // Fills in the record of an object that was read. Called on several threads at once.
    std::function<void(const keycodec::Object&, Record&)> examine;
    std::function<void(const Record&, keycodec::Buffer& out)> render;
};

Summary run_pipeline(const Options& options, const keycodec::ReadOptions& read_options, const Stages& stages);

}  // namespace cli
