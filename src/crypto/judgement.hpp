// What arithmetic has to say about a number, a curve or a point.
#pragma once

#include <cstdint>

namespace keycodec::crypto {

struct Judgement {
    enum class Kind : std::uint8_t { sound, unsound, unchecked };

    static constexpr Judgement unsound(const char* why) noexcept { return {Kind::unsound, why}; }
    static constexpr Judgement unchecked(const char* why) noexcept { return {Kind::unchecked, why}; }

    [[nodiscard]] bool is_sound() const noexcept { return kind == Kind::sound; }
    [[nodiscard]] bool is_unsound() const noexcept { return kind == Kind::unsound; }
    [[nodiscard]] bool is_unchecked() const noexcept { return kind == Kind::unchecked; }

    Kind kind = Kind::sound;
    const char* reason = "";
};

// A failure inside OpenSSL says nothing about the key.
inline constexpr Judgement openssl_failed = Judgement::unchecked("OpenSSL failed in the middle of the arithmetic");

// From a function of OpenSSL's that gives 1 for yes, 0 for no, and less if it failed.
constexpr Judgement judgement_of(int answer, const char* if_no) noexcept {
    if (answer < 0) return openssl_failed;
    return answer == 1 ? Judgement{} : Judgement::unsound(if_no);
}

}  // namespace keycodec::crypto
