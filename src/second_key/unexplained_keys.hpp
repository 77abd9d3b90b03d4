// Holds what was sighted in an input against what was read from it, so that the input has one reading.
//
// A stray is a key that another program could find, and that is no repeat of an object near it.
#pragma once

#include <deque>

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

    // The error for a stray, given once. It waits for the end of the input, in case a later object is the same key.
    Failure take_error() noexcept { return std::exchange(error_, std::nullopt); }

    bool is_binary = false;  // so a place is an offset, and not a line

    // If set, a stray that can be read goes there, and is no error.
    std::vector<Object>* collected = nullptr;

private:
    struct Unmatched {
        Object stray;
        Error error;
    };

    enum class Patience : std::uint8_t { none, to_the_end };

    void remember(const Result<Object>& answer);
    void judge_beside(text::Sightings sighted);
    void judge_line(Object& object);
    Failure find_first(text::Sightings sighted, std::string_view where, Patience patience = Patience::none);
    Failure examine(text::Sighting& sighting, std::string_view where, Patience patience);
    Result<bool> is_repeat(const Object& stray);
    Result<Object> read(text::Sighting& sighting);

    static constexpr std::size_t most_kept = 16;

    formats::Reading& reading_;
    std::deque<Object> recent_;  // the newest is last
    bool has_current_ = false;   // the last answer was an object, and is that one
    std::vector<Unmatched> unmatched_;
    Failure error_;
};

}  // namespace keycodec::intake
