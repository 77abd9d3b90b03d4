#include <array>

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
};

Error::Error(ErrorCode code, std::string message, Place place, Findings findings)
    : details_(
          std::make_shared<const Details>(Details{code, std::move(message), std::move(place), std::move(findings)})) {}

ErrorCode Error::code() const noexcept { return details_->code; }
const std::string& Error::message() const noexcept { return details_->message; }
const Place& Error::place() const noexcept { return details_->place; }
const Findings& Error::findings() const noexcept { return details_->findings; }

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

Error moved_to_line(const Error& error, std::size_t line) {
    Place place = error.place();
    place.line = line;
    return {error.code(), error.message(), std::move(place), error.findings()};
}

Error on_line(const Error& error, std::size_t line) { return error.place().line ? error : moved_to_line(error, line); }

}  // namespace keycodec
