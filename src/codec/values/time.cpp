#include "codec/values/time.hpp"

#include <array>

#include "codec/tlv/tlv.hpp"
#include "core/strings.hpp"

namespace keycodec::codec {
namespace {

int pair_at(std::string_view digits, std::size_t at) noexcept {
    return 10 * (digits[at] - '0') + (digits[at + 1] - '0');
}

// The whole seconds in that fraction of a unit.
int seconds_in(std::string_view fraction, int unit) noexcept {
    int seconds = 0;
    for (std::size_t i = fraction.size(); i > 0; --i) seconds = (seconds + (fraction[i - 1] - '0') * unit) / 10;
    return seconds;
}

// How far the zone is ahead of UTC. Only a GeneralizedTime may leave it out, or give its hours alone.
std::optional<std::chrono::minutes> offset_of(std::string_view zone, bool utc) noexcept {
    if (zone == "Z" || (zone.empty() && !utc)) return std::chrono::minutes(0);
    if (!zone.starts_with('+') && !zone.starts_with('-')) return std::nullopt;
    if ((zone.size() != 5 && (utc || zone.size() != 3)) || !std::ranges::all_of(zone.substr(1), is_digit))
        return std::nullopt;
    const int hours = pair_at(zone, 1);
    const int minutes = zone.size() == 5 ? pair_at(zone, 3) : 0;
    if (hours > 23 || minutes > 59) return std::nullopt;
    return std::chrono::minutes((zone[0] == '-' ? -1 : 1) * (60 * hours + minutes));
}

}  // namespace

[[gnu::flatten]] std::optional<std::chrono::sys_seconds> parse_time(std::uint8_t universal_tag,
                                                                    ByteView contents) noexcept {
    namespace chrono = std::chrono;
    const bool utc = universal_tag == tag::utc_time;
    const std::string_view text = text_of(contents);
    const std::size_t size = utc ? 12 : 14;
    if (text.size() <= size || text.back() != 'Z') return std::nullopt;
    if (const std::string_view fraction = text.substr(size, text.size() - size - 1); !fraction.empty()) {
        if (utc || fraction[0] != '.' || fraction.back() == '0' || fraction.size() == 1 ||
            !std::ranges::all_of(fraction.substr(1), is_digit)) {
            return std::nullopt;
        }
    }
    if (!std::ranges::all_of(text.substr(0, size), is_digit)) return std::nullopt;
    const int century = utc ? 19 + static_cast<int>(pair_at(text, 0) < 50) : pair_at(text, 0);
    const int year = 100 * century + pair_at(text, size - 12);
    const int month = pair_at(text, size - 10);
    const int day = pair_at(text, size - 8);
    const int hour = pair_at(text, size - 6);
    const int minute = pair_at(text, size - 4);
    const int second = pair_at(text, size - 2);
    if (hour > 23 || minute > 59 || second > 59) return std::nullopt;
    const auto date = chrono::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return chrono::sys_days(date) + chrono::seconds(3600 * hour + 60 * minute + second);
}

std::optional<std::chrono::sys_seconds> parse_ber_time(std::uint8_t universal_tag, ByteView contents) noexcept {
    const bool utc = universal_tag == tag::utc_time;
    const std::size_t whole = utc ? 12 : 14;
    std::string_view rest = text_of(contents);
    const std::string_view digits = take_digits(rest);
    if (digits.size() < 10 || digits.size() > whole || digits.size() % 2 != 0) return std::nullopt;
    std::string_view fraction;
    if (!utc && (rest.starts_with('.') || rest.starts_with(','))) {
        rest.remove_prefix(1);
        fraction = take_digits(rest);
        if (fraction.empty()) return std::nullopt;
    }
    std::array<char, 15> der{};
    der.fill('0');
    std::ranges::copy(digits, der.begin());
    der[whole] = 'Z';
    const auto local = parse_time(universal_tag, bytes_of({der.data(), whole + 1}));
    const auto offset = offset_of(rest, utc);
    if (!local || !offset) return std::nullopt;
    constexpr std::array last_unit{1, 60, 3600};
    return *local + std::chrono::seconds(seconds_in(fraction, last_unit[(whole - digits.size()) / 2])) - *offset;
}

std::string time_fault(std::uint8_t universal_tag, ByteView contents) {
    const bool utc = universal_tag == tag::utc_time;
    const std::string_view form = utc ? "YYMMDDHHMMSSZ" : "YYYYMMDDHHMMSSZ";
    const std::string_view only_years = "a UTCTime holds only the years 1950 to 2049; use a GeneralizedTime for others";
    const std::string_view text = text_of(contents);
    std::string_view rest = text;
    const std::size_t digits = take_digits(rest).size();
    if (text.empty()) return utc ? concat("is not set, or is out of range: ", only_years) : "is not set";
    if (utc && parse_time(tag::generalized_time, contents))
        return text >= "1950" && text < "2050" ? "has a year of four digits; give only the last two"
                                               : concat("is out of range: ", only_years);
    if (parse_ber_time(universal_tag, bytes_of(concat(text, "Z"))))
        return "has no zone; give it in UTC, and end it with Z";
    const auto time = parse_ber_time(universal_tag, contents);
    if (!time && digits + 1 == form.size() && rest == "Z") return "is impossible: there is no such day, or time of day";
    if (!time) return concat("is impossible, or is not ", form);
    if (const std::string year = to_generalized_time(*time); utc && (year < "1950" || year >= "2050"))
        return concat("is out of range once it is in UTC: ", only_years);
    if (!text.ends_with('Z')) return "has an offset, which DER does not allow; give it in UTC, and end it with Z";
    if (digits + 1 < form.size()) return concat("has no seconds, which DER requires; write it as ", form);
    if (rest.starts_with(',')) return "has a comma before its fraction, where DER has a full stop";
    return "has a fraction that ends in zero, which DER does not allow; drop the zeros at its end";
}

std::string to_generalized_time(std::chrono::sys_seconds time) {
    namespace chrono = std::chrono;
    if (time < chrono::sys_days(chrono::year(0) / 1 / 1) || time >= chrono::sys_days(chrono::year(10000) / 1 / 1))
        return "";
    const auto day = chrono::floor<chrono::days>(time);
    const chrono::year_month_day date(day);
    const auto year = static_cast<unsigned>(static_cast<int>(date.year()));
    const auto second = static_cast<unsigned>((time - day).count());
    std::string text;
    for (const unsigned pair : {year / 100, year % 100, static_cast<unsigned>(date.month()),
                                static_cast<unsigned>(date.day()), second / 3600, second / 60 % 60, second % 60}) {
        text += {static_cast<char>('0' + pair / 10), static_cast<char>('0' + pair % 10)};
    }
    return text + 'Z';
}

}  // namespace keycodec::codec
