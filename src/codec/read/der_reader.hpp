// The strict DER reader, which takes BER on request. It walks asn1c's tables and fills asn1c's structs, and knows no
// type of its own.
#pragma once

#include <keycodec/options.hpp>
#include <memory>

#include "codec/read/path.hpp"
#include "codec/read/remarks.hpp"
#include "codec/schema/schema.hpp"
#include "codec/values/notes.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

// By default the reader takes DER, and keeps a broken constraint, an unsorted set or a written DEFAULT as a remark.
struct ReaderOptions {
    // An ANY then keeps its bytes as they came, and any other value is stored as DER would have it.
    bool allow_ber = false;
    // These become remarks: TRUE other than ff, a padded INTEGER or length, and 00 or ff after the whole object.
    bool allow_small_faults = false;
    // A broken constraint or a bad time is a failure, and not a remark.
    bool refuse_broken_constraints = false;
    // So are a written DEFAULT, an unsorted set, and named bits that end in a zero.
    bool refuse_irregular_der = false;
    // Members and alternatives that the module lacks are stored, so that they can be written again.
    bool keep_unknown = false;
    // They are failures instead. So are unknown enumerators, and values that only an extension marker lets through.
    bool refuse_later_versions = false;
    // `encoding_of` can then be asked.
    bool keep_encodings = false;
    // Errors quote no tag or length, since in a damaged private key those may be bytes of the key.
    bool hide_bytes = false;
    // Only the tags and lengths inside an ANY are checked. This is for parts that are read, or fail, on their own.
    bool skip_contents_of_any = false;
    // Lists of these types are checked but left empty, so that their length costs no memory.
    std::span<Descriptor* const> skimmed_lists{};
    // If set, each remark is added here, up to a few dozen of a kind. Times and named bits then get remarks too, and
    // the size of an OCTET STRING is a constraint like any other.
    std::vector<Remark>* every_remark = nullptr;
    // What the values around this one have taken, which counts against the same limit.
    std::size_t memory_in_use = 0;
};

// Reads one object and the values nested in its strings. The structs point into the input, and live as long as this.
// It holds 4 KiB of them, so a function that calls itself must keep its reader on the heap.
class DerReader {
public:
    // Offsets in errors count from the start of `object`.
    explicit DerReader(ByteView object, const Limits& limits = {}, const ReaderOptions& options = {}) noexcept
        : object_start_(object.data()),
          max_depth_(limits.nesting),
          most_memory_(memory_for(limits)),
          options_(options) {}

    // The bytes that a member came as, given its struct.
    [[nodiscard]] ByteView encoding_of(const Member& member, const void* value) const noexcept;

    // How many unknown members and alternatives have been kept.
    [[nodiscard]] std::size_t unknown_count() const noexcept { return unknown_count_; }

    // For a value inside a string that is being read, with the same options and what is left of the limits.
    [[nodiscard]] std::unique_ptr<DerReader> nested_reader(ByteView der, std::size_t depth_left) const;

    [[nodiscard]] const ReaderOptions& options() const noexcept { return options_; }

    // Asks whether a small fault that the caller found itself is let through. If so, it becomes a remark.
    bool tolerate(const Path& path, std::string_view fault);

    // A vector that grows holds its old elements beside room for twice as many.
    [[nodiscard]] std::size_t memory_in_use() const noexcept {
        return options_.memory_in_use + arena_.heap_size() + 3 * sizeof(Encoding) * encodings_.size();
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

    // The same where time counts. If it gives null, `last_failure` says why.
    const void* read_or_null(const WireType& type, ByteView der, const Path& path);
    [[nodiscard]] const Error& last_failure() const { return failure_.value(); }

    // The struct of a member's DEFAULT value. Null if it is no value of the type.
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

    void note(Remark::Kind kind, const Path& path, std::string_view what, std::string_view why = {});
    bool read_message(const WireType& type, ByteView bytes, void* value, const Path& path);

    const std::uint8_t* object_start_;
    std::size_t max_depth_;
    std::size_t most_memory_;
    ReaderOptions options_;
    bool stopped_at_ber_ = false;
    std::size_t unknown_count_ = 0;
    std::vector<Encoding> encodings_;
    Failure failure_;
    std::string written_default_;
    Remarks remarks_;
    Arena arena_;
};

}  // namespace keycodec::codec
