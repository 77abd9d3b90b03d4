#include "codec/time.hpp"

#include "codec/tlv.hpp"
#include "core/strings.hpp"

namespace keycodec::codec {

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
    const auto pair_at = [&](std::size_t at) { return 10 * (text[at] - '0') + (text[at + 1] - '0'); };
    const int century = utc ? 19 + static_cast<int>(pair_at(0) < 50) : pair_at(0);
    const int year = 100 * century + pair_at(size - 12);
    const int month = pair_at(size - 10);
    const int day = pair_at(size - 8);
    const int hour = pair_at(size - 6);
    const int minute = pair_at(size - 4);
    const int second = pair_at(size - 2);
    if (hour > 23 || minute > 59 || second > 59) return std::nullopt;
    const auto date = chrono::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return chrono::sys_days(date) + chrono::seconds(3600 * hour + 60 * minute + second);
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
