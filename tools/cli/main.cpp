#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <csignal>

#include "io/output.hpp"
#include "report/json.hpp"
#include "stop.hpp"

namespace {

cli::Status run(const cli::Options& options) try { return options.command(options); } catch (const cli::Stop& stop) {
    cli::complain(stop.file(), stop.error());
    if (options.json && !stop.file().empty()) print_json(cli::Record{.file = stop.file(), .error = stop.error()});
    return cli::status_of(stop.error());
}

}  // namespace

int main(int count, char** words) try {
    // A closed pipe or a file size limit then comes as an error from write(), and gets a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
#ifdef M_TOP_PAD
    // Without this, glibc gives each batch's memory back to the system, and then asks for it again.
    mallopt(M_TOP_PAD, 1 << 20);  // NOLINT(concurrency-mt-unsafe): there is one thread so far
#endif
    const auto [options, status] = cli::parse_arguments(count, words);
    return options.command != nullptr ? run(options) : status;
} catch (const std::bad_alloc&) {
    cli::complain("out of memory");
    return cli::unreadable;
} catch (const std::exception& error) {
    cli::complain(error.what());
    return cli::unreadable;
}
