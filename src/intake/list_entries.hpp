// Cuts a blocklist into digests and texts of one form each, in one pass, so that it may come from a pipe.
#pragma once

#include <array>

#include "text/input.hpp"

namespace keycodec::intake {

using Digest = std::array<std::uint8_t, 32>;

// The digest on a line that has only that, and perhaps a comment.
std::optional<Digest> digest_on(std::string_view line) noexcept;

// The size of the DER object that starts here, or 0. Its first members lead to an INTEGER or an OID, as no text does.
std::size_t size_of_der(ByteView start) noexcept;

// `line` is the first of `text`. What `openssl -text` and `openssl pkcs12` write around PEM is prose.
bool is_meant_as_entry(std::string_view line, std::string_view text);

// Whether 64 hex digits are the start of a key or certificate. Fewer than one digest in 10^10 is taken for one.
bool starts_key(const Digest& digest) noexcept;

// As `ssh-keygen -l` shows one.
bool has_ssh_fingerprint(std::string_view line);

struct ListEntry {
    enum class Kind : std::uint8_t {
        keys,   // DER, JSON or an OpenSSH line or block
        pem,    // one block
        lines,  // whatever stands between the others: prose, or keys that do not show where they end
    };

    Kind kind;
    std::size_t line;
    std::string_view text;
};

struct ListVisitor {
    std::function<void(const Digest&)> digest;
    std::function<Failure(const ListEntry&)> entry;
};

Failure cut_list(text::Input& input, const Limits& limits, const ListVisitor& visit);

}  // namespace keycodec::intake
