// Cuts JWKs out of JSON: one, a JWK Set, or several of either. A set of any size is read one key at a time.
#include "formats/jwk/brackets.hpp"
#include "formats/jwk/key.hpp"
#include "formats/readers.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::jwk {
namespace {

class JwkScanner : public formats::Stream {
public:
    JwkScanner(text::Input& input, formats::ReadContext& context) noexcept : input_(input), context_(context) {}

    std::optional<Result<Object>> next() override {
        while (!is_broken_ && (outer_.size() != 0 || skip_space())) {
            if (in_set_) {
                if (auto key = next_of_set()) return key;
            } else if (!read_outer()) {
                if (auto last = finish_outer()) return last;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] bool is_broken() const noexcept override { return is_broken_; }

private:
    // Returns whether anything follows.
    bool skip_space() {
        for (std::size_t passed = 0; passed <= limits().crl_bytes; ++passed, input_.consume(1)) {
            const std::string_view ahead = input_.peek(text::byte_order_mark.size());
            if (!in_set_ && ahead.starts_with(text::byte_order_mark)) {  // of a file that was joined to the last
                input_.consume(text::byte_order_mark.size() - 1);
                continue;
            }
            if (ahead.empty() || !is_space(ahead[0])) return !ahead.empty();
        }
        return true;
    }

    // Copies text until `stops` says so of a character, which is left; or to the end, or past the limit.
    template <class Stops>
    bool copy_until(Buffer& out, const Stops& stops) {
        while (out.size() <= limits().object_bytes) {
            const std::string_view ahead = input_.peek(1).substr(0, text::Input::window);
            std::size_t size = 0;
            for (; size < ahead.size() && !stops(ahead[size]); ++size) brackets_.take(ahead[size]);
            out.append(ahead.substr(0, size));
            input_.consume(size);
            if (size < ahead.size() || ahead.empty()) return !ahead.empty();
        }
        return false;
    }

    void keep_character() {
        brackets_.take(input_.peek(1)[0]);
        input_.transfer(1, &outer_);
    }

    // Returns whether it has come to the keys of a set. They are left out of the outer text.
    bool read_outer() {
        if (outer_.size() == 0) line_ = input_.line();
        const auto stops = [&](char c) {
            return (brackets_.is_at(1) && c == '}') || (!had_set_ && brackets_.follows("keys", c, '['));
        };
        if (!copy_until(outer_, stops)) return false;
        in_set_ = input_.peek(1)[0] == '[';
        had_set_ |= in_set_;
        keep_character();
        return in_set_;
    }

    std::optional<Result<Object>> next_of_set() {
        skip_space();
        const std::size_t line = input_.line();
        Buffer text;
        const bool whole = copy_until(text, [&](char c) { return brackets_.is_at(2) && (c == ',' || c == ']'); });
        in_set_ = whole && input_.peek(1)[0] == ',';
        if (in_set_) input_.consume(1);
        if (whole && !in_set_ && text.size() == 0 && !std::exchange(has_keys_, false)) return std::nullopt;
        has_keys_ = in_set_;
        const auto json = parse(text, context_);
        if (!json || !whole) {
            // A member that is there twice spoils one key. After bad syntax there is no telling where the next starts.
            if (whole && !json.error().place().offset) return on_line(json.error(), line);
            return broken(json ? Error(ErrorCode::truncated, "the JSON is cut short") : json.error(), line);
        }
        auto key = read_key(*json, context_);
        return key ? std::move(key) : on_line(key.error(), line);
    }

    std::optional<Result<Object>> finish_outer() {
        Buffer text = std::exchange(outer_, {});
        const auto json = parse(text, context_);
        if (!json) return broken(json.error(), line_);
        const bool is_key = json->find("kty") != nullptr;
        if (!std::exchange(had_set_, false)) {
            if (!is_key && json->find("keys") != nullptr)
                return broken(malformed("the JWK Set's keys are not an array"), line_);
            return read_key(*json, context_);
        }
        if (is_key)
            return broken({ErrorCode::ambiguous, "the JSON has both kty and keys, so it is both a key and a set"},
                          line_);
        if (context_.jwk_observer != nullptr) context_.jwk_observer->see_set(*json);
        return std::nullopt;
    }

    Error broken(const Error& error, std::size_t line) {
        is_broken_ = true;
        return input_.take_failure().value_or(on_line(error, line));
    }

    [[nodiscard]] const Limits& limits() const noexcept { return context_.options.limits; }

    text::Input& input_;
    formats::ReadContext& context_;
    Brackets brackets_;
    Buffer outer_;
    std::size_t line_ = 1;
    bool is_broken_ = false;
    bool in_set_ = false;
    bool had_set_ = false;
    bool has_keys_ = false;  // so that the next is after a comma
};

}  // namespace

// Other JSON may carry PEM.
bool looks_like_jwk(std::string_view start) noexcept {
    if (!trim(start).starts_with('{')) return false;
    const bool has_pem = contains(start, "--BEGIN");
    Brackets brackets;
    for (const char c : start) {
        if (brackets.follows("kty", c, ':')) return true;
        if (brackets.follows("keys", c, ':') && (!has_pem || contains(start, "\"kty\""))) return true;
        if (!has_pem &&
            (brackets.follows("x5c", c, ':') || brackets.follows("crv", c, ':') || brackets.follows("n", c, ':')))
            return true;
        brackets.take(c);
    }
    return false;
}

formats::StreamPtr scan(text::Input& input, formats::ReadContext& context) {
    return std::make_unique<JwkScanner>(input, context);
}

}  // namespace keycodec::jwk
