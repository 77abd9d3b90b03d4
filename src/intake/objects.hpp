// The objects of an input of any kind: what a Reader and the load_* functions have in common.
#pragma once

#include <list>

#include "intake/recognise/formats.hpp"
#include "second_key/stream_search.hpp"
#include "second_key/unexplained_keys.hpp"
#include "text/wrapping/escapes.hpp"

namespace keycodec::intake {

class Objects {
public:
    Objects(std::shared_ptr<text::Input> input, ReadOptions options) noexcept
        : input_(std::move(input)), reading_{std::move(options)} {}

    // As Reader::next. With the first, all objects share one budget of work; with the second, each has its own.
    std::optional<Result<Object>> next();
    std::optional<Result<Object>> next_on_its_own();

    // Keys that stand where the scanner does not read them are then added there, and are no error.
    void collect_strays(std::vector<Object>& strays) noexcept { strays_.collected = &strays; }

    // The input has been decoded from base64 or hex, and counts as that form.
    void note_unwrapped() noexcept { is_unwrapped_ = true; }

    [[nodiscard]] bool is_open() const noexcept { return stream_ != nullptr; }
    Reading& reading() noexcept { return reading_; }

private:
    Result<StreamPtr> open();
    Result<StreamPtr> open_escaped(std::string_view text, text::Escapes escapes);
    Result<StreamPtr> open_wrapped();
    Result<StreamPtr> start(Form form, StreamPtr (*scan)(text::Input&, Reading&));
    std::optional<Result<Object>> finish();
    void watch();

    // One for the input, and one for each text that is unwrapped from it.
    std::list<text::Lookout> lookouts_;
    const text::Input* watched_ = nullptr;  // by the last of them
    std::shared_ptr<text::Input> input_;
    Reading reading_;
    Strays strays_{reading_};
    bool opened_ = false;
    bool is_unwrapped_ = false;
    Failure damage_;  // the likely cause, if the first object can't be read
    StreamPtr stream_;
    Failure if_nothing_is_found_;
};

}  // namespace keycodec::intake
