#include "input.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <set>

#include "descriptor.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::Result;

// Bytes that are wiped when they go, and when they move to make room.
class WipedBytes {
public:
    WipedBytes() = default;
    WipedBytes(const WipedBytes&) = delete;
    WipedBytes& operator=(const WipedBytes&) = delete;
    ~WipedBytes() { wipe(); }

    void resize(std::size_t size) {
        keycodec::Bytes other(size);
        std::copy_n(bytes_.begin(), std::min(size, bytes_.size()), other.begin());
        wipe();
        bytes_.swap(other);
    }

    [[nodiscard]] std::size_t size() const noexcept { return bytes_.size(); }
    std::uint8_t* data() noexcept { return bytes_.data(); }

private:
    void wipe() noexcept {
        if (!bytes_.empty()) ::explicit_bzero(bytes_.data(), bytes_.size());
    }

    keycodec::Bytes bytes_;
};

// Returns how much of the buffer was filled.
template <class Growing>
std::size_t read_all(const std::string& file, std::size_t most, Growing& buffer) {
    const keycodec::Source source = open_source(file);
    for (std::size_t size = 0; size <= most;) {
        if (size == buffer.size()) buffer.resize(std::min(2 * size + 4096, most + 1));
        const std::size_t count = or_stop(source({buffer.data() + size, buffer.size() - size}), file);
        if (count == 0) return size;
        size += count;
    }
    throw Stop(file, {keycodec::ErrorCode::io, "it is too large: more than " + std::to_string(most) + " bytes"});
}

}  // namespace

bool names_standard_input_twice(const Options& options) {
    std::vector<std::string> files{options.key, options.signature, options.kea_params, options.password_file,
                                   options.new_password_file};
    for (const auto* list : {&options.files, &options.issuers, &options.blocklists})
        files.insert(files.end(), list->begin(), list->end());
    std::set<std::pair<dev_t, ino_t>> seen;
    for (const std::string& file : files) {
        const bool standard = file == "-" || (!file.empty() && descriptor_named(file) == STDIN_FILENO);
        struct stat status {};
        const bool found = (standard ? ::fstat(STDIN_FILENO, &status) : ::stat(file.c_str(), &status)) == 0;
        if ((standard || (found && S_ISFIFO(status.st_mode))) && !seen.emplace(status.st_dev, status.st_ino).second)
            return true;
    }
    return false;
}

keycodec::Source open_source(const std::string& file) {
    auto descriptor = std::make_shared<Descriptor>(file == "-" ? ::dup(STDIN_FILENO)
                                                               : ::open(file.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    if (!*descriptor)
        return [error = system_error("open")](std::span<std::uint8_t>) -> Result<std::size_t> { return error; };
    return [descriptor](std::span<std::uint8_t> buffer) -> Result<std::size_t> {
        ssize_t count = 0;
        do {
            count = ::read(descriptor->get(), buffer.data(), buffer.size());
        } while (count < 0 && should_retry(descriptor->get(), POLLIN));
        return count >= 0 ? Result<std::size_t>(static_cast<std::size_t>(count)) : system_error("read");
    };
}

keycodec::Reader open_reader(const std::string& file, const keycodec::ReadOptions& options) {
    return keycodec::Reader(open_source(file), options);
}

keycodec::Bytes read_bytes(const std::string& file, std::size_t most) {
    keycodec::Bytes bytes;
    bytes.resize(read_all(file, most, bytes));
    return bytes;
}

keycodec::Secret read_secret(const std::string& file, std::size_t most) {
    WipedBytes bytes;
    const std::size_t size = read_all(file, most, bytes);
    return keycodec::Secret(keycodec::ByteView(bytes.data(), size));
}

bool accompanies_key(const keycodec::Object& object) noexcept {
    return object.pkcs12() != nullptr && object.pkcs12()->file_has_private_key &&
           object.as<keycodec::PrivateKey>() == nullptr;
}

std::vector<keycodec::Object> first_objects(const std::string& file, const keycodec::ReadOptions& options) {
    keycodec::Reader reader = open_reader(file, options);
    keycodec::Object first = or_stop(*reader.next(), file);
    if (auto second = first.as<keycodec::DomainParameters>() != nullptr ? reader.next() : std::nullopt)
        first = or_stop(std::move(*second), file);
    if (first.pkcs12() == nullptr || !first.pkcs12()->file_has_private_key) return {first};
    std::vector<keycodec::Object> keys;
    if (!accompanies_key(first)) keys.push_back(first);
    while (auto next = reader.next()) {
        if (!*next && !keys.empty()) continue;
        const keycodec::Object object = or_stop(std::move(*next), file);
        if (object.pkcs12() == nullptr || object.pkcs12()->index == 0) break;
        if (!accompanies_key(object)) keys.push_back(object);
    }
    return keys.empty() ? std::vector{first} : keys;
}

keycodec::Object first_object(const std::string& file, const keycodec::ReadOptions& options) {
    return first_objects(file, options).front();
}

}  // namespace cli
