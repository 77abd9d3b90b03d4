#include "io/descriptor.hpp"

#include <charconv>

namespace cli {
namespace {

std::optional<int> number_in_descriptor_folder(const std::filesystem::path& path) {
    const std::string name = path.filename().string();
    int number = 0;
    const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
    if (error != std::errc() || end != name.data() + name.size()) return std::nullopt;
    const auto folder = path.has_parent_path() ? path.parent_path() : ".";
    for (const char* known : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
        std::error_code ignored;
        if (folder == known || std::filesystem::equivalent(folder, known, ignored)) return number;
    }
    return std::nullopt;
}

}  // namespace

std::filesystem::path end_of_links(std::filesystem::path path) {
    constexpr int most_links = 40;
    for (int links = 0; links < most_links && !number_in_descriptor_folder(path); ++links) {
        std::error_code no_link;
        const auto target = std::filesystem::read_symlink(path, no_link);
        if (no_link) break;
        path = path.parent_path() / target;
    }
    return path;
}

std::optional<int> descriptor_named(const std::filesystem::path& path) {
    return number_in_descriptor_folder(end_of_links(path));
}

}  // namespace cli
