#include "codec/values/oid.hpp"

#include <array>

namespace keycodec {
namespace {

// An arc of any size, in base 10^9 with the least significant digit first.
class Arc {
public:
    // `septets` are those of one arc. Four are taken at a time.
    explicit Arc(ByteView septets) noexcept {
        for (std::size_t count = 0; !septets.empty(); septets = septets.subspan(count)) {
            count = std::min<std::size_t>(4, septets.size());
            std::uint64_t carry = 0;
            for (const std::uint8_t septet : septets.first(count)) carry = carry << 7U | (septet & 0x7FU);
            for (std::size_t i = 0; i < size_; ++i, carry /= base) {
                carry += std::uint64_t{digits_[i]} << (7 * count);
                digits_[i] = static_cast<std::uint32_t>(carry % base);
            }
            if (carry != 0) digits_[size_++] = static_cast<std::uint32_t>(carry);
        }
    }

    // `amount` is below the base, and not above the arc.
    void subtract(std::uint32_t amount) noexcept {
        for (std::size_t i = 0; amount != 0; ++i) {
            const std::uint32_t borrow = digits_[i] < amount ? 1 : 0;
            digits_[i] += borrow * base - amount;
            amount = borrow;
        }
        if (size_ > 1 && digits_[size_ - 1] == 0) --size_;
    }

    void append_to(std::string& text) const {
        text += std::to_string(digits_[size_ - 1]);
        for (std::size_t i = size_ - 1; i > 0; --i) text.append(std::to_string(base + digits_[i - 1]), 1);
    }

private:
    static constexpr std::uint32_t base = 1'000'000'000;

    std::array<std::uint32_t, longest_dotted_oid / 4 + 1> digits_{};
    std::size_t size_ = 1;
};

}  // namespace

std::string to_dotted(ByteView octets, bool relative) {
    const ByteView shown = octets.first(std::min(octets.size(), longest_dotted_oid));
    std::string text;
    for (std::size_t start = 0, last = 0; last < shown.size(); ++last) {
        if (shown[last] >= 0x80) continue;
        Arc arc(shown.subspan(start, last + 1 - start));
        if (start == 0 && !relative) {  // the first two arcs share one number (X.690 §8.19.4)
            const std::uint8_t first = *std::ranges::find_if(shown, [](std::uint8_t one) { return one != 0x80; });
            const std::uint32_t root = std::min(first / 40U, 2U);
            arc.subtract(40 * root);
            text = std::to_string(root);
        }
        if (!text.empty()) text += '.';
        arc.append_to(text);
        start = last + 1;
    }
    return shown.size() < octets.size() ? text + "..." : text;
}

}  // namespace keycodec
