#include <csignal>

#include "json.hpp"
#include "output.hpp"
#include "stop.hpp"

namespace {

cli::Status run(const cli::Options& options) try { return options.command(options); } catch (const cli::Stop& stop) {
    cli::complain(stop.file(), stop.error());
    if (options.json && !stop.file().empty()) cli::print(cli::error_to_json(stop.file(), stop.error()));
    return cli::status_of(stop.error());
}

}  // namespace

int main(int count, char** words) try {
    // A closed pipe or a file size limit then comes as an error from write(), and gets a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    const auto [options, status] = cli::parse_arguments(count, words);
    return options.command != nullptr ? run(options) : status;
} catch (const std::bad_alloc&) {
    cli::complain("out of memory");
    return cli::unreadable;
} catch (const std::exception& error) {
    cli::complain(error.what());
    return cli::unreadable;
}
