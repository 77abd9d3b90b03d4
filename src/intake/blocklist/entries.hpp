// Finds where the entries of a blocklist end, in one pass, so that the list may come from a pipe.
#pragma once

#include <array>

#include "core/work.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::intake {

using Digest = std::array<std::uint8_t, 32>;

// The digest on a line that has only that, and perhaps a comment.
std::optional<Digest> digest_on(std::string_view line) noexcept;

// The size of the DER object that starts here, or 0. Its first members lead to an INTEGER or an OID, as no text does.
std::size_t size_of_der(ByteView start) noexcept;

// Whether a line that can't be read looks like a key or a digest. What `openssl -text` and `openssl pkcs12` write
// around PEM is prose.
bool is_meant_as_entry(std::string_view line);

// Whether 64 hex digits are the start of a key or certificate. Fewer than one digest in 10^10 is taken for one.
bool starts_key(const Digest& digest) noexcept;

// Whether the line has a fingerprint as `ssh-keygen -l` shows it.
bool has_ssh_fingerprint(std::string_view line);

class ListEntries {
public:
    ListEntries(text::Input input, const Limits& limits)
        : input_(std::move(input)), limits_(limits), searching_(limits) {}

    enum class Kind : std::uint8_t {
        der,
        block,        // PEM, or the like of RFC 4716
        key,          // JSON, or an OpenSSH line
        damaged_hex,  // one line that starts DER in hex, whose end was not found
        bare,         // base64 or hex
        other,        // KeyNote, or else one line of anything
    };

    struct Entry {
        Kind kind;
        std::string_view text;         // empty at the end; it lasts until the next call
        ByteView decoded;              // the DER or PEM of a bare entry
        std::optional<Digest> digest;  // if the first line is one
    };

    Result<Entry> peek();

    // Moves past the entry, or only past its first line if that turned out to be no key.
    void drop(const Entry& entry, bool was_prose = false);

    [[nodiscard]] std::size_t line() const noexcept { return line_; }

private:
    std::string_view line_at(std::size_t at);
    void read_line();
    std::pair<Kind, std::size_t> measure(std::string_view line, const std::optional<Digest>& digest);
    std::pair<Kind, std::size_t> measure_encoded(std::string_view line, bool like_digest);
    std::size_t size_of_block();
    std::size_t size_of_json();
    std::size_t size_of_keynote();
    template <class Decoder>
    std::size_t size_of_bare(std::size_t start);

    text::Input input_;
    const Limits& limits_;
    text::JoinedFiles files_;
    Buffer held_;                   // the lines that have been looked at, in UTF-8
    std::size_t start_ = 0;         // of the next entry among them
    std::size_t left_of_line_ = 0;  // from there; it is kept so that a line of many entries is searched only once
    Buffer decoded_;
    std::size_t line_ = 1;
    bool after_prose_ = false;
    std::size_t searched_ = 0;  // bytes, for this entry
    Work searching_;            // spent on searches that found no end, since the next starts just one line further on
    Failure failure_;
};

}  // namespace keycodec::intake
