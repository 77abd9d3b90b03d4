// Finds a CRL's entry by its serial number.
#include "codec/tlv/contents.hpp"
#include "x509/extensions.hpp"

namespace keycodec::x509 {

std::optional<RawEntry> find_entry(const SignedData& crl, ByteView serial) {
    const auto entry_at = [&](std::uint32_t offset) { return codec::Outline(crl.entries.subspan(offset)); };
    const auto serial_at = [&](std::uint32_t offset) { return text_of(entry_at(offset).inside().contents()); };
    const auto& offsets = *crl.by_serial.get([&] {
        auto sorted = std::make_unique<std::vector<std::uint32_t>>();
        for (codec::Outline entry = codec::Outline(crl.entries).inside(); !entry.done(); entry = entry.next())
            sorted->push_back(static_cast<std::uint32_t>(entry.whole().data() - crl.entries.data()));
        sorted->shrink_to_fit();
        std::ranges::sort(*sorted, {}, [&](std::uint32_t offset) { return std::pair(serial_at(offset), offset); });
        return sorted;
    });
    const std::string_view wanted = text_of(codec::trim_integer(serial));
    const auto found = std::ranges::lower_bound(offsets, wanted, {}, serial_at);
    if (found == offsets.end() || serial_at(*found) != wanted) return std::nullopt;
    return RawEntry(entry_at(*found));
}

}  // namespace keycodec::x509
