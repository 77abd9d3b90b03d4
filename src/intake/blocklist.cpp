// Reads a blocklist in one pass, so that it may come from a pipe.
#include <keycodec/reader.hpp>

#include "policy/blocked_keys.hpp"
#include "text/file.hpp"

namespace keycodec {
namespace {

constexpr std::array<std::uint8_t, 256> hex_values = [] {
    std::array<std::uint8_t, 256> values{};
    values.fill(0xFF);
    for (std::uint8_t i = 0; i < 16; ++i) {
        values[static_cast<std::uint8_t>("0123456789abcdef"[i])] = i;
        values[static_cast<std::uint8_t>("0123456789ABCDEF"[i])] = i;
    }
    return values;
}();

// Takes the digests line by line. The bytes are kept too, for as long as they may turn out to be keys.
class ListReader {
public:
    explicit ListReader(const ReadOptions& options) : options_(options) {}

    Failure feed(ByteView bytes) {
        if (may_be_keys()) kept_.append(bytes);
        if (kept_.size() > options_.limits.crl_bytes)
            return over_limit("the list of keys is longer", options_.limits.crl_bytes, "crl_bytes");
        for (const std::uint8_t byte : bytes) {
            if (byte == 0) continue;  // half of a character in UTF-16
            if (byte == '\r' || (byte == '\n' && previous_ != '\r')) end_line();
            if (byte == '#') in_comment_ = true;
            if (!in_comment_ && !is_space(static_cast<char>(byte))) take(byte);
            previous_ = byte;
        }
        return other_line_ != 0 && !may_be_keys() ? Failure(no_digest(other_line_)) : std::nullopt;
    }

    Result<Blocklist> finish() {
        end_line();
        if (other_line_ != 0 && !may_be_keys()) return no_digest(other_line_);
        // A key in hex may have lines of 64 digits too.
        const auto failure = may_be_keys() ? add_keys() : std::nullopt;
        if (other_line_ != 0 && failure)
            return digests_ > 0 || other_line_ == damaged_line_ ? no_digest(other_line_) : *failure;
        if (damaged_line_ != 0 && contains(text_of(kept_.view()), "-----BEGIN")) return no_digest(damaged_line_);
        keys_->sort();
        return Access::make<Blocklist>(std::move(keys_));
    }

private:
    static constexpr std::size_t most_digests_among_keys = 16'384;

    static Error no_digest(std::size_t line) {
        return on_line(malformed("this line of the blocklist is not a SHA-256 digest of 64 hex digits"), line);
    }

    [[nodiscard]] bool may_be_keys() const noexcept { return digests_ <= most_digests_among_keys; }

    void take(std::uint8_t byte) noexcept {
        if (byte >= 0x80 && line_ == 1 && length_ == 0) return;  // a byte order mark
        const std::uint8_t value = hex_values[byte];
        if (value < 16 && digits_ == length_) {
            std::uint8_t& octet = digest_[digits_++ / 2 % digest_.size()];
            octet = static_cast<std::uint8_t>(octet << 4U | value);
        }
        ++length_;
    }

    void end_line() {
        constexpr std::size_t like_a_digest = 24;
        if (digits_ == 2 * digest_.size() && length_ == digits_) {
            keys_->add(digest_);
            ++digests_;
        } else if (length_ != 0) {
            if (other_line_ == 0) other_line_ = line_;
            const bool is_base64_filler = digest_[0] == 0xAA && digest_[11] == 0xAA;  // zeros are written as A
            if (damaged_line_ == 0 && digits_ >= like_a_digest && !is_base64_filler) damaged_line_ = line_;
        }
        ++line_;
        length_ = digits_ = 0;
        in_comment_ = false;
    }

    Failure add_keys() {
        Reader reader(kept_.view(), options_);
        while (const auto object = reader.next()) {
            const auto key = *object ? (*object)->public_key() : object->error();
            if (!key) return *object && (*object)->line() ? on_line(key.error(), *(*object)->line()) : key.error();
            if (auto failure = keys_->add(*key, options_.crypto)) return failure;
        }
        return std::nullopt;
    }

    const ReadOptions& options_;
    std::shared_ptr<policy::BlockedKeys> keys_ = std::make_shared<policy::BlockedKeys>();
    Buffer kept_;
    std::size_t digests_ = 0;
    std::size_t other_line_ = 0;    // the first that is no digest, comment or blank
    std::size_t damaged_line_ = 0;  // the first of those that starts like a digest

    std::size_t line_ = 1;
    std::size_t length_ = 0;  // of the line so far, without spaces
    std::size_t digits_ = 0;  // that it starts with
    std::array<std::uint8_t, 32> digest_{};
    std::uint8_t previous_ = 0;
    bool in_comment_ = false;
};

constexpr std::size_t list_chunk = std::size_t{64} << 10;

}  // namespace

Result<Blocklist> Blocklist::from_file(const std::string& path, const ReadOptions& options) {
    const Source source = text::file_source(path);
    ListReader reader(options);
    Buffer chunk;
    for (const std::span room(chunk.extend(list_chunk), list_chunk);;) {
        const auto count = source(room);
        if (!count) return count.error();
        if (*count == 0) return reader.finish();
        if (auto failure = reader.feed(room.first(*count))) return *failure;
    }
}

Result<Blocklist> Blocklist::from_bytes(ByteView list, const ReadOptions& options) {
    ListReader reader(options);
    for (std::size_t at = 0; at < list.size(); at += list_chunk) {
        if (auto failure = reader.feed(list.subspan(at, std::min(list_chunk, list.size() - at)))) return *failure;
    }
    return reader.finish();
}

}  // namespace keycodec
