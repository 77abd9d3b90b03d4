// The objects of an input of any kind: what a Reader and the doors have in common.
#pragma once

#include "intake/formats.hpp"

namespace keycodec::intake {

class Objects {
public:
    Objects(std::shared_ptr<text::Input> input, ReadOptions options) noexcept
        : input_(std::move(input)), reading_{std::move(options)} {}

    // As Reader::next.
    std::optional<Result<Object>> next();

    Work& work() noexcept { return reading_.budget.work; }
    [[nodiscard]] bool is_open() const noexcept { return stream_ != nullptr; }
    Reading& reading() noexcept { return reading_; }

private:
    Result<StreamPtr> open();
    Result<StreamPtr> open_wrapped();
    Result<StreamPtr> start(Form form, StreamPtr (*scan)(text::Input&, Reading&));

    std::shared_ptr<text::Input> input_;
    Reading reading_;
    bool opened_ = false;
    StreamPtr stream_;
    Failure if_nothing_is_found_;
};

}  // namespace keycodec::intake
