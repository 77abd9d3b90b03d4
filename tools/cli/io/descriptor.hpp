// File descriptors: an owner for one, and the paths that name one.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <optional>
#include <utility>

namespace cli {

class Descriptor {
public:
    explicit Descriptor(int number) noexcept : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { close(); }

    [[nodiscard]] int get() const noexcept { return number_; }
    explicit operator bool() const noexcept { return number_ >= 0; }

    bool close() noexcept { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

private:
    int number_;
};

// Where a chain of links ends, whether or not anything is there. A link that stands for a descriptor is not followed.
std::filesystem::path end_of_links(std::filesystem::path path);

// The descriptor of this process that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path);

}  // namespace cli
