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
    constexpr std::array<std::string_view, 14> names{
        "unrecognized", "ambiguous",   "truncated", "trailing-data",     "not-der",
        "malformed",    "unsupported", "limit",     "password-required", "wrong-password",
        "rejected",     "io",          "absent",    "signer-failed"};
    static_assert(names.size() == static_cast<std::size_t>(ErrorCode::signer_failed) + 1);
    return names[static_cast<std::size_t>(code)];
}

struct Error::Details {
    ErrorCode code;
    std::string message;
    Place place;
    Findings findings;
    Hint hint = Hint::none;
    std::size_t lead_in_size = 0;  // of the words that came with the hint, before its own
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

void detail::throw_no_value(const Error& error) {
    class NoValue : public std::bad_variant_access {
    public:
        explicit NoValue(const Error& cause) : text_(cause.code(), to_string(cause)) {}
        [[nodiscard]] const char* what() const noexcept override { return text_.message().c_str(); }

    private:
        Error text_;  // unlike a string, it is copied without throwing
    };
    throw NoValue(error);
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

static std::string_view words_for(Hint hint) noexcept {
    switch (hint) {
        case Hint::lenient: return "Policy::lenient or ReadOptions::lenient reads it";
        case Hint::ber: return "with EncodingRules::ber";
        case Hint::raw_key: return "with ReadOptions::raw";
        case Hint::raw_ed25519_key: return "as a raw Ed25519 key, with ReadOptions::raw";
        case Hint::convert_to_asn1: return "convert it to SubjectPublicKeyInfo or PKCS #8 first";
        case Hint::other_asn1: return "asn1::decode reads it, given its type";
        default: return "";
    }
}

Hint hint_of(const Error& error) noexcept { return Access::data(error)->hint; }

Error with_hint(Error error, Hint hint, std::string_view lead_in) {
    auto& details = details_of(error);
    details.message.append(lead_in).append(words_for(hint));
    details.hint = hint;
    details.lead_in_size = lead_in.size();
    return error;
}

Error without_hint(const Error& error) {
    Error bare = reworded(error, "");
    auto& details = details_of(bare);
    details.message.resize(details.message.size() - Access::data(error)->lead_in_size);
    return bare;
}

Error reworded(Error error, std::string_view words) {
    auto& details = details_of(error);
    const std::size_t old_size = words_for(std::exchange(details.hint, Hint::none)).size();
    details.message.replace(details.message.size() - old_size, old_size, words);
    details.lead_in_size = 0;
    return error;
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
