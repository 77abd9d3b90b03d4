// Holds what was sighted in an input against what was read from it, so that the input has one reading.
//
// A stray is a key that another program could find, and that is no repeat of an object beside it.
#pragma once

#include "formats/object.hpp"

namespace keycodec::intake {

class Strays {
public:
    explicit Strays(formats::Reading& reading) noexcept : reading_(reading) {}

    // Takes the scanner's next answer, and what was sighted while it got there. An object that carries a stray gets
    // the finding `ssh.second-key`, or becomes an error on `line`.
    void judge(Result<Object>& answer, text::Sightings sighted, std::size_t line);

    // The same at the end of the input.
    void judge_rest(text::Sightings sighted);

    // The error for a stray beside the last object, given once.
    Failure take_error() noexcept { return std::exchange(error_, std::nullopt); }

    bool is_binary = false;  // so a place is an offset, and not a line

    // If set, a stray that can be read goes there, and is no error.
    std::vector<Object>* collected = nullptr;

private:
    Failure find_first(text::Sightings sighted, std::string_view where);
    Failure examine(text::Sighting& sighting, std::string_view where);
    Result<Object> read(text::Sighting& sighting);
    void judge_line(Object& object);

    formats::Reading& reading_;
    std::optional<Object> previous_;
    std::optional<Object> current_;
    Failure error_;
};

}  // namespace keycodec::intake
