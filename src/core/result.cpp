#include <array>
#include <utility>

#include "core/access.hpp"
#include "core/errors.hpp"

namespace keycodec {

std::string_view to_string(Level level) noexcept {
    constexpr std::array<std::string_view, 4> names{"off", "notice", "warning", "error"};
    return names[static_cast<std::size_t>(level)];
}

Level worst_level(const Findings& findings) noexcept {
    Level worst = Level::off;
    for (const Finding& finding : findings) worst = std::max(worst, finding.level);
    return worst;
}

std::string to_string(const Finding& finding) {
    return concat(finding.rule, ": ", finding.message, " (", finding.path, finding.path.empty() ? "" : "; ",
                  finding.reference, ")");
}

std::string_view to_string(ErrorCode code) noexcept {
    constexpr std::array<std::string_view, 13> names{
        "unrecognized", "ambiguous",         "truncated",      "trailing-data", "not-der", "malformed", "unsupported",
        "limit",        "password-required", "wrong-password", "rejected",      "io",      "absent"};
    static_assert(names.size() == static_cast<std::size_t>(ErrorCode::absent) + 1);
    return names[static_cast<std::size_t>(code)];
}

struct Error::Details {
    ErrorCode code;
    std::string message;
    Place place;
    Findings findings;
    Hint hint = Hint::none;
    std::size_t advice_size = 0;  // how much of the message's end came with the hint
};

namespace {

Error changed(Error error, const auto& change) {
    auto details = *Access::data(error);
    change(details);
    Access::data(error) = std::make_shared<const decltype(details)>(std::move(details));
    return error;
}

}  // namespace

Error::Error(ErrorCode code, std::string message, Place place, Findings findings)
    : data_(std::make_shared<const Details>(Details{code, std::move(message), std::move(place), std::move(findings)})) {
}

ErrorCode Error::code() const noexcept { return data_->code; }
const std::string& Error::message() const noexcept { return data_->message; }
const Place& Error::place() const noexcept { return data_->place; }
const Findings& Error::findings() const noexcept { return data_->findings; }

std::string to_string(const Error& error) {
    const Place& place = error.place();
    std::string where;
    if (place.line) where += concat(", line ", *place.line);
    if (!place.path.empty() && error.code() != ErrorCode::rejected) where += ", " + place.path;
    if (place.offset) where += concat(", offset ", *place.offset);
    return where.empty() ? error.message() : concat(error.message(), " (", where.substr(2), ")");
}

Error over_limit(std::string_view what, std::size_t limit, std::string_view member, Place place) {
    return {ErrorCode::limit, concat(what, ", over the limit of ", limit, " (Limits::", member, ")"), std::move(place)};
}

Error with_hint(const Error& error, std::string_view lead_in, Hint hint) {
    constexpr std::array words{"", "Policy::lenient or ReadOptions::lenient reads it", "with EncodingRules::ber"};
    const std::string advice = concat(lead_in, words[static_cast<std::size_t>(hint)]);
    return changed(error, [&](auto& details) {
        details.message += advice;
        details.hint = hint;
        details.advice_size = advice.size();
    });
}

Hint hint_of(const Error& error) noexcept { return Access::data(error)->hint; }

Error without_hint(const Error& error) {
    return changed(error, [](auto& details) {
        details.message.resize(details.message.size() - std::exchange(details.advice_size, 0));
        details.hint = Hint::none;
    });
}

Error prefixed(ErrorCode code, std::string_view start, const Error& error) {
    return changed(error, [&](auto& details) {
        details.code = code;
        details.message.insert(0, start);
    });
}

Error moved_to(const Error& error, Place place) {
    return changed(error, [&](auto& details) { details.place = std::move(place); });
}

Error moved_to_line(const Error& error, std::size_t line) {
    return changed(error, [&](auto& details) { details.place.line = line; });
}

Error on_line(const Error& error, std::size_t line) { return error.place().line ? error : moved_to_line(error, line); }

}  // namespace keycodec
