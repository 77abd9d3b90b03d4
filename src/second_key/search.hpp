// Finds second keys. A second key is anything in an input, beside what keycodec reads, that OpenSSL, OpenSSH or a
// library for JOSE or KeyNote could take for a key.
//
// The tests here are wider than those programs' own. A false alarm refuses an input, and a miss lets a key by.
#pragma once

#include "formats/json.hpp"
#include "text/base64.hpp"
#include "text/piece.hpp"

namespace keycodec::second_key {

struct SecondKey {
    enum class Kind : std::uint8_t { pem, ssh, jwk, keynote, binary, wide_pem, private_number };

    Kind kind;
    text::Piece piece{};  // the DER, the SSH blob or the text; without bytes if it could not be cut out
    std::size_t offset = 0;
    bool has_options = false;  // of an SSH key: its line may have a marker or options before it
    bool goes_on = false;      // of an SSH key: the piece ends at a CR, after which OpenSSH reads more digits
};

// An honest input has few second keys. So the list ends with its 17th, which loses its bytes and so is always reported.
class SecondKeys {
public:
    void add(SecondKey key);
    void add(SecondKeys others);

    [[nodiscard]] bool empty() const noexcept { return all_.empty(); }
    [[nodiscard]] bool full() const noexcept { return all_.size() > most; }
    std::vector<SecondKey> take() noexcept { return std::exchange(all_, {}); }

private:
    static constexpr std::size_t most = 16;
    std::vector<SecondKey> all_;
};

struct KindsToFind {
    bool pem = true;
    bool jwk = true;
    bool keynote = true;
    bool binary = true;
    bool wide = false;  // PEM in UTF-16
};

// A place in a text, by the lines that OpenSSL and OpenSSH see: those that end in LF.
struct Position {
    void advance(std::string_view passed) noexcept;
    void advance(std::string_view passed, std::size_t lines) noexcept;

    std::size_t offset = 0;
    std::size_t line = 1;
    std::size_t column = 0;
    std::optional<char> first_of_line{};  // that is not blank
};

// A search looks this far ahead of where a key starts, and this far behind.
inline constexpr std::size_t reach_ahead = std::size_t{64} << 10;
inline constexpr std::size_t reach_behind = 160;

// Finds what starts from `begin` up to `end` of the text. `position` is that of `begin`.
void search(std::string_view text, std::size_t begin, std::size_t end, const Position& position, KindsToFind kinds,
            SecondKeys& found);

// The same for a comment or another string that an object carries, and that may be written out anywhere.
void search_string(std::string_view text, SecondKeys& found);

// The same for the members of a JWK or a set, at any depth.
void search_members(const formats::Json& json, SecondKeys& found);

// A quick test for a key in text form inside DER. If it is false, a full search would find nothing.
bool may_hold_text_key(ByteView der) noexcept;

// Reads a text from its start as `ssh-keygen -i` does. That asks for no BEGIN line: it takes each line for a header or
// for base64, up to a header with the word END.
class SshImport {
public:
    void feed(std::string_view text, SecondKeys& found);
    void finish(SecondKeys& found);

private:
    void end_line(SecondKeys& found);
    void give_key(SecondKeys& found);

    Buffer line_;
    text::Base64Decoder decoder_;
    text::Piece key_;
    std::size_t continued_ = 0;  // lines to pass over, for the backslashes before them
    std::size_t lines_ = 1;
    bool after_cr_ = false;
    bool done_ = false;
};

}  // namespace keycodec::second_key
