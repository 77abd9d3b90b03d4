// Output that comes piece by piece, and may be more than memory should hold.
#pragma once

#include <keycodec/bytes.hpp>

#include "io/descriptor.hpp"
#include "io/output.hpp"

namespace cli {

// A little is held in memory. Beyond that it goes straight to standard output; or for --output, which gets all or
// nothing, into a file without a name beside it. For a pipe or a device there, all of it is held.
class Spool {
public:
    explicit Spool(const Options& options) noexcept : options_(options) {}

    void add(keycodec::Secret part, Content content);
    void finish();

private:
    void spill();
    [[nodiscard]] std::vector<keycodec::ByteView> views() const;

    const Options& options_;
    Content content_;
    std::vector<keycodec::Secret> held_;
    std::size_t held_size_ = 0;
    std::optional<Descriptor> file_;
};

}  // namespace cli
