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
    std::string advice{};  // the end of the message, which came with the hint
};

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

// Gives the error details of its own, so that they can be changed.
static auto& details_of(Error& error) {
    const auto own = std::make_shared<std::remove_cvref_t<decltype(*Access::data(error))>>(*Access::data(error));
    Access::data(error) = own;
    return *own;
}

Error with_hint(Error error, std::string_view lead_in, Hint hint) {
    constexpr std::array words{"", "Policy::lenient or ReadOptions::lenient reads it", "with EncodingRules::ber"};
    auto& details = details_of(error);
    details.hint = hint;
    details.advice = concat(lead_in, words[static_cast<std::size_t>(hint)]);
    details.message += details.advice;
    return error;
}

Hint hint_of(const Error& error) noexcept { return Access::data(error)->hint; }

Error without_hint(const Error& error) {
    const std::string& message = error.message();
    return {error.code(), message.substr(0, message.size() - Access::data(error)->advice.size()), error.place()};
}

Error prefixed(ErrorCode code, std::string_view start, Error error) {
    auto& details = details_of(error);
    details.code = code;
    details.message.insert(0, start);
    return error;
}

Error moved_to(Error error, Place place) {
    details_of(error).place = std::move(place);
    return error;
}

Error moved_to_line(Error error, std::size_t line) {
    details_of(error).place.line = line;
    return error;
}

Error on_line(const Error& error, std::size_t line) { return error.place().line ? error : moved_to_line(error, line); }

}  // namespace keycodec
