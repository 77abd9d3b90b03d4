#include "commands/pipeline.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "io/input.hpp"
#include "io/output.hpp"

namespace cli {
namespace {

using keycodec::Object;
using Clock = std::chrono::steady_clock;

struct Item {
    std::string_view file;
    std::size_t index;
    keycodec::Result<Object> object;
};

struct Batch {
    std::size_t number = 0;
    std::vector<Item> items;
    bool last = false;
};

// What one batch gives.
struct BatchOutput {
    keycodec::Buffer text;
    Summary summary;
};

// Hands out the objects of all the files, a batch at a time.
class Feed {
public:
    Feed(const std::vector<std::string>& files, const keycodec::ReadOptions& read_options) noexcept
        : files_(files), read_options_(read_options) {}

    Batch take() {
        constexpr std::size_t most_items = 64;
        constexpr std::size_t most_bytes = std::size_t{1} << 20;
        const std::scoped_lock lock(mutex_);
        Batch batch{.number = batches_++, .items = {}};
        batch.items.reserve(most_items);
        for (std::size_t bytes = 0; file_ < files_.size() && batch.items.size() < most_items && bytes < most_bytes;) {
            if (!reader_) reader_ = open_reader(files_[file_], read_options_);
            auto object = reader_->next();
            if (!object) {
                reader_.reset();
                ++file_;
                index_ = 0;
                continue;
            }
            if (const auto* large = *object ? (*object)->as<keycodec::SignedObject>() : nullptr)
                bytes += large->der().size();
            batch.items.push_back({files_[file_], index_++, std::move(*object)});
        }
        batch.last = file_ == files_.size();
        return batch;
    }

private:
    const std::vector<std::string>& files_;
    const keycodec::ReadOptions& read_options_;
    std::mutex mutex_;
    std::optional<keycodec::Reader> reader_;
    std::size_t file_ = 0;
    std::size_t index_ = 0;
    std::size_t batches_ = 0;
};

// A count on a terminal's standard error, once a run has taken a while.
class Progress {
public:
    Progress() = default;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { hide(); }

    void show(std::size_t objects) {
        if (!wanted_ || Clock::now() < due_) return;
        tell("\r" + std::to_string(objects) + " objects so far");
        due_ = Clock::now() + std::chrono::milliseconds(100);
        shown_ = true;
    }

    void make_room_for_output() noexcept {
        if (shares_terminal_) hide();
    }

private:
    void hide() noexcept {
        if (std::exchange(shown_, false)) tell("\r\x1B[K");
    }

    bool wanted_ = ::isatty(STDERR_FILENO) == 1;
    bool shares_terminal_ = ::isatty(STDOUT_FILENO) == 1;
    bool shown_ = false;
    Clock::time_point due_ = Clock::now() + std::chrono::seconds(1);
};

class Pipeline {
public:
    Pipeline(const Options& options, const keycodec::ReadOptions& read_options, const Stages& stages) noexcept
        : feed_(options.files, read_options), stages_(stages) {}

    // Threads are started only once the input has proved to be large.
    Summary run(unsigned jobs) {
        Batch first = feed_.take();
        {
            std::vector<std::jthread> helpers;
            try {
                for (unsigned i = 1; i < jobs && !first.last; ++i) helpers.emplace_back([this] { work(std::nullopt); });
            } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
            }
            work(std::move(first));
        }
        if (failure_) std::rethrow_exception(failure_);
        return summary_;
    }

private:
    void work(std::optional<Batch> batch) noexcept try {
        for (bool more = true; more && !stopped_; batch.reset()) {
            if (!batch) batch = feed_.take();
            more = !batch->last;
            hand_in(batch->number, process(*batch));
        }
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        if (!stopped_.exchange(true)) failure_ = std::current_exception();
        turn_.notify_all();
    }

    [[nodiscard]] BatchOutput process(const Batch& batch) const {
        constexpr std::size_t usual_line = 1024;
        BatchOutput output;
        output.text.reserve(usual_line * batch.items.size());
        for (const Item& item : batch.items) {
            Record record{.file = item.file, .index = item.index};
            if (item.object) {
                stages_.examine(*item.object, record);
            } else {
                record.error = item.object.error();
            }
            output.summary.add(record);
            stages_.render(record, output.text);
        }
        return output;
    }

    // A report that comes before its turn is left for the thread that has the one before it. Only a few are left so,
    // or memory would grow behind a slow batch.
    void hand_in(std::size_t number, BatchOutput output) {
        constexpr std::size_t most_ahead = 4;
        std::unique_lock lock(mutex_);
        turn_.wait(lock, [&] { return stopped_ || number <= printed_ + most_ahead; });
        waiting_.emplace(number, std::move(output));
        for (; !stopped_ && waiting_.contains(printed_); ++printed_) {
            const auto next = waiting_.extract(printed_);
            if (next.mapped().text.size() != 0) progress_.make_room_for_output();
            print(keycodec::text_of(next.mapped().text.view()));
            summary_.add(next.mapped().summary);
            progress_.show(summary_.objects());
        }
        turn_.notify_all();
    }

    Feed feed_;
    const Stages& stages_;
    std::mutex mutex_;  // guards all that follows
    std::condition_variable turn_;
    std::size_t printed_ = 0;
    std::map<std::size_t, BatchOutput> waiting_;
    Summary summary_;
    Progress progress_;
    std::exception_ptr failure_;
    std::atomic<bool> stopped_ = false;
};

}  // namespace

Summary run_pipeline(const Options& options, const keycodec::ReadOptions& read_options, const Stages& stages) {
    return Pipeline(options, read_options, stages)
        .run(options.jobs != 0 ? options.jobs : std::thread::hardware_concurrency());
}

}  // namespace cli
