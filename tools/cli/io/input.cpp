#include "io/input.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <set>

#include "core/buffer.hpp"
#include "io/descriptor.hpp"
#include "stop.hpp"
#include "text/file.hpp"

namespace cli {
namespace {

keycodec::Buffer read_all(const std::string& file, std::size_t most) {
    constexpr std::size_t step = std::size_t{64} << 10;
    const keycodec::Source source = open_source(file);
    for (keycodec::Buffer bytes; bytes.size() <= most;) {
        const std::size_t before = bytes.size();
        const std::size_t count = or_stop(source({bytes.extend(step), step}), file);
        bytes.truncate(before + count);
        if (count == 0) return bytes;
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
    return file == "-" ? keycodec::text::descriptor_source(::dup(STDIN_FILENO), "")
                       : keycodec::text::file_source(file, "");
}

keycodec::Reader open_reader(const std::string& file, const keycodec::ReadOptions& options) {
    return keycodec::Reader(open_source(file), options);
}

keycodec::Bytes read_bytes(const std::string& file, std::size_t most) {
    return keycodec::to_bytes(read_all(file, most));
}

keycodec::Secret read_secret(const std::string& file, std::size_t most) {
    return keycodec::to_secret(read_all(file, most));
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
