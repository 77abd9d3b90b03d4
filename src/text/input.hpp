// A window on a stream of bytes, or on bytes that are all in memory.
#pragma once

#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::text {

// Is shown every byte of an Input as it is consumed.
class Observer {
public:
    virtual void see(std::string_view bytes) = 0;

    // For base64 and the white space in it, which a scanner has decoded.
    virtual void see_digits(std::string_view bytes, std::size_t line_feeds) = 0;

protected:
    ~Observer() = default;
};

// How many bytes it takes to see that a limit is passed. A limit may be SIZE_MAX.
constexpr std::size_t one_past(std::size_t limit) noexcept { return limit == SIZE_MAX ? limit : limit + 1; }

class Input {
public:
    // How much is read at a time, and looked at to tell what an input is.
    static constexpr std::size_t window = std::size_t{64} << 10;

    explicit Input(ByteView all) noexcept : ahead_(text_of(all)) {}
    explicit Input(Source source) noexcept : source_(std::move(source)) {}

    // At least `size` bytes, unless the input ends first. The view lasts until the next peek.
    std::string_view peek(std::size_t size) {
        if (ahead_.size() < size && source_) refill(size);
        return ahead_;
    }

    // The next line with its end, or all that there is of it up to just past `longest`.
    std::string_view peek_line(std::size_t longest);

    // Consumes that many of the bytes that were last peeked at.
    void consume(std::size_t size);
    void consume_digits(std::size_t size);

    // Consumes one character, and shows the observer `substitute` in its place.
    void consume_as(char substitute);

    // The observer must last for as long as anything is consumed.
    void observe_with(Observer& observer) noexcept { observer_ = &observer; }

    // Moves up to `size` bytes to the end of `out`, or drops them if it is null.
    void transfer(std::size_t size, Buffer* out);

    // From here on, lines are counted by this character.
    void count_lines(char newline) noexcept { newline_ = newline; }
    [[nodiscard]] char newline() const noexcept { return newline_; }
    [[nodiscard]] std::size_t line() const noexcept { return line_; }

    // Why the source stopped early, given once.
    Failure take_failure() noexcept { return std::exchange(failure_, std::nullopt); }

    bool was_wide = false;  // these bytes are made from UTF-16 or UTF-32, so they are not those in the file

private:
    void refill(std::size_t size);
    std::string_view advance(std::size_t size) noexcept;

    Source source_;  // empty once it has ended
    Buffer buffer_;
    std::string_view ahead_;
    Failure failure_;
    Observer* observer_ = nullptr;
    char newline_ = '\0';
    std::size_t line_ = 1;
};

}  // namespace keycodec::text
