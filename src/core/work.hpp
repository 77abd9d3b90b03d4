// Counts what one call spends. A limit on each number is not enough, since costs multiply.
#pragma once

#include <keycodec/options.hpp>

#include "core/errors.hpp"

namespace keycodec {

// Work is estimated before it is done and never timed, so an input gets the same answer on every machine.
// A unit is about a microsecond.
class Work {
public:
    explicit Work(const Limits& limits) noexcept : limit_(limits.work) {}

    // Fails, and spends nothing, if the cost would pass the limit. `what` starts the message.
    Failure spend(std::size_t cost, std::string_view what) {
        if (cost > limit_ - spent_) {
            ran_out_ = true;
            return over_limit(concat(what, " would bring the work to ", spent_ + cost), limit_, "work");
        }
        spent_ += cost;
        return std::nullopt;
    }

    // Whether anything has been refused.
    [[nodiscard]] bool ran_out() const noexcept { return ran_out_; }

    void refund(std::size_t cost) noexcept { spent_ -= std::min(spent_, cost); }

    void renew() noexcept {
        spent_ = 0;
        ran_out_ = false;
    }

private:
    std::size_t limit_;
    std::size_t spent_ = 0;
    bool ran_out_ = false;
};

// What reading one input may spend.
struct Budget {
    explicit Budget(const Limits& limits) noexcept : work(limits), guesses(limits) {}

    Work work;                         // a Reader renews it for each object, and a load_* function never does
    Work guesses;                      // on telling what large bare numbers are; never renewed
    std::uint64_t kdf_iterations = 0;  // so far, over all the keys and bags of the input
    bool guessing_password = false;    // none was given, so deriving a key counts as work too
};

}  // namespace keycodec
