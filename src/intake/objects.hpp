// The objects of an input of any kind: what a Reader and the load_* functions have in common.
#pragma once

#include "intake/recognise/formats.hpp"
#include "second_key/unexplained_keys.hpp"

namespace keycodec::intake {

class Objects {
public:
    Objects(std::shared_ptr<text::Input> input, ReadOptions options) noexcept;

    // Both work as Reader::next. With `next`, all objects share one budget of work. With the other, each has its own.
    std::optional<Result<Object>> next();
    std::optional<Result<Object>> next_on_its_own();

    // The input has been decoded from base64 or hex, and counts as that form.
    void note_unwrapped() noexcept { is_unwrapped_ = true; }

    // Whether the last error was about the syntax of the whole input, and not about one key in it.
    [[nodiscard]] bool is_broken() const noexcept { return stream_ != nullptr && stream_->is_broken(); }
    [[nodiscard]] bool is_open() const noexcept { return stream_ != nullptr; }
    Budget& budget() noexcept { return context_.budget; }
    second_key::UnexplainedKeys& unexplained_keys() noexcept { return unexplained_; }

private:
    // Each tells what the input is, takes off any wrapping, and starts the scanner.
    Result<StreamPtr> open();
    Result<StreamPtr> open_binary();
    Result<StreamPtr> open_text();
    Result<StreamPtr> open_unwrapped();

    [[nodiscard]] Failure admit(Form form) const;
    std::optional<Result<Object>> finish();

    std::shared_ptr<text::Input> input_;
    ReadContext context_;
    second_key::UnexplainedKeys unexplained_;
    bool opened_ = false;
    bool is_unwrapped_ = false;
    Failure damage_;  // the likely cause, if the first object can't be read
    StreamPtr stream_;
    Failure if_nothing_is_found_;
};

}  // namespace keycodec::intake
