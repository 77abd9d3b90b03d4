// The strict DER reader, which takes BER on request. It walks asn1c's tables and fills asn1c's structs, and knows no
// type of its own.
#pragma once

#include <keycodec/options.hpp>

#include "codec/arena.hpp"
#include "codec/path.hpp"
#include "codec/remarks.hpp"
#include "codec/schema.hpp"
#include "codec/views.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

// Reads one object and the values nested in its strings. The structs point into the input, and live as long as this.
class DerReader {
public:
    // Offsets in errors count from the start of `object`.
    explicit DerReader(ByteView object, const Limits& limits = {}) noexcept
        : origin_(object.data()), max_depth_(limits.nesting) {}

    // Lists of these types are checked but left empty, so that their length costs no memory.
    void skim(std::span<Descriptor* const> lists) noexcept { skimmed_ = lists; }

    // Errors will not quote tags or lengths, since in a damaged private key those may be key bytes.
    void keep_secret() noexcept { secret_ = true; }

    // What would be a remark, or a DEFAULT that is written out, is then a failure. So is a time or a named bit string
    // that is not DER, and a struct out of all proportion to an input of `most_bytes`.
    void be_strict(std::size_t most_bytes) noexcept {
        strict_ = true;
        most_memory_ = memory_for(most_bytes);
    }

    // For a strict reader. An ANY keeps its bytes as they came, and any other value is stored as DER would have it.
    void allow_ber() noexcept { ber_ = true; }

    // With the first, the second gives the bytes that a member came as, given its struct.
    void keep_encodings() noexcept { keeps_encodings_ = true; }
    [[nodiscard]] ByteView encoding_of(const Member& member, const void* value) const noexcept;

    // How many unknown members and alternatives a strict reader has kept.
    [[nodiscard]] std::size_t unknown_count() const noexcept { return unknown_count_; }

    // TRUE other than ff, a padded INTEGER or length, and 00 or ff after the end of the whole object are then remarks.
    // An INTEGER is stored without its padding.
    void be_lenient() noexcept { lenient_ = true; }

    // For a further fault of that sort. Returns whether it is let through.
    bool tolerate(const Path& path, std::string_view fault);

    static constexpr const char* too_much_memory =
        "the value would take over 64 times the limit in memory (Limits::object_bytes)";
    static constexpr std::size_t memory_for(std::size_t most_bytes) noexcept {
        return 64 * std::clamp<std::size_t>(most_bytes, std::size_t{1} << 20, SIZE_MAX / 64);
    }

    // `der` lies inside the object, and holds exactly one value. Name the table only for an alias or a built-in type.
    template <class Struct, Descriptor* Table = wire::descriptor<Struct>>
    Result<const Struct*> read(ByteView der, const Path& path = {}) {
        const void* value = read_or_null(type_of<Table>(), der, path);
        if (value == nullptr) return *failure_;
        return static_cast<const Struct*>(value);
    }

    // For a type that is known only at run time.
    Result<const void*> read(const WireType& type, ByteView der, const Path& path = {});
    Result<const void*> read(Descriptor& table, ByteView der, const Path& path = {}) {
        return read(type_of(table), der, path);
    }

    // The struct of a member's DEFAULT value. Null if that is nested too deep.
    const void* read_default(const Member& member);

    Result<IntegerView> read_integer(ByteView der, const Path& path = {});
    Result<ByteView> read_octet_string(ByteView der, const Path& path = {});

    // DER leaves a DEFAULT value out. Readers are asked to accept one (RFC 4055 §2.1), so it is noted and let through.
    void note_default(const Path& path);

    // The first field that wrote its DEFAULT out since the last call; empty if none did.
    std::string take_written_default() noexcept { return std::exchange(written_default_, {}); }

    // Adds what has been let through since the last call.
    void hand_over_remarks(Remarks& to) {
        if (!remarks_.empty()) remarks_.move_to(to);
    }

    // Whether the last failure was over something that BER allows.
    [[nodiscard]] bool stopped_at_ber() const noexcept { return stopped_at_ber_; }

    [[nodiscard]] Place place_of(const std::uint8_t* position, const Path& path) const;

private:
    class Framing;
    class Walk;

    struct Encoding {
        [[nodiscard]] std::pair<std::uintptr_t, std::uintptr_t> key() const noexcept {
            return {reinterpret_cast<std::uintptr_t>(value), reinterpret_cast<std::uintptr_t>(member)};
        }

        const void* value;
        const Member* member;
        ByteView bytes;
    };

    const void* read_or_null(const WireType& type, ByteView der, const Path& path);
    bool read_message(const WireType& type, ByteView bytes, void* value, const Path& path);

    const std::uint8_t* origin_;
    std::size_t max_depth_;
    std::span<Descriptor* const> skimmed_;
    std::size_t most_memory_ = SIZE_MAX;
    bool strict_ = false;
    bool ber_ = false;
    bool keeps_encodings_ = false;
    bool lenient_ = false;
    bool secret_ = false;
    bool stopped_at_ber_ = false;
    std::size_t unknown_count_ = 0;
    std::vector<Encoding> encodings_;
    Failure failure_;
    std::string written_default_;
    Remarks remarks_;
    Arena arena_;
};

}  // namespace keycodec::codec
