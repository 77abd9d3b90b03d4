// Takes every key and digest of a blocklist. What might be one and can't be read fails the whole list.
#include <keycodec/blocklist.hpp>

#include "codec/tlv.hpp"
#include "formats/keynote/assertion.hpp"
#include "formats/keynote/identifier.hpp"
#include "intake/list_entries.hpp"
#include "intake/objects.hpp"
#include "policy/blocked_keys.hpp"
#include "text/bare.hpp"
#include "text/base64.hpp"
#include "text/file.hpp"

namespace keycodec {
namespace {

using intake::ListEntry;

Error no_digest(std::size_t line) {
    return on_line(malformed("this line of the blocklist is not a SHA-256 digest of 64 hex digits, nor a key; "
                             "if it is no entry, put # before it"),
                   line);
}

std::size_t end_of_line(std::string_view text, std::size_t from) noexcept {
    return std::min(text.find('\n', from), text.size() - 1) + 1;
}

// A KeyNote assertion, or a key that is a string expression, goes on over further fields and indented lines.
std::size_t size_of_keynote(std::string_view text, std::size_t& lines) {
    bool has_key = keynote::starts_principal(text.substr(0, end_of_line(text, 0)));
    std::size_t size = 0;
    for (std::string_view line; size < text.size(); size += line.size(), ++lines) {
        line = text.substr(size, end_of_line(text, size) - size);
        const auto field = keynote::field_at(line);
        const bool goes_on = field || contains(" \t#\".", line.substr(0, 1));
        if (size > 0 && (!goes_on || trim(line).empty() || (!is_space(line[0]) && keynote::starts_principal(line))))
            break;
        if (field == keynote::FieldName::authorizer && std::exchange(has_key, true)) break;
    }
    return has_key ? size : 0;
}

// Whether bytes that are decoded line by line end where a run of DER values does. `end` is that of the last whole one.
text::Extent extent_of_der(ByteView bytes, std::size_t before, std::size_t& end) {
    if (end != 0 && end == before && bytes.size() > before) return text::Extent::wrong;  // the next entry has begun
    while (end < bytes.size()) {
        if (bytes[end] != codec::tag::sequence) return text::Extent::wrong;
        const auto size = codec::Outline(bytes.subspan(end)).size();
        if (!size) return text::Extent::partial;
        end += *size;
    }
    return text::Extent::whole;
}

// The same for PEM, which may have plain text after it. `end` is 0 until there has been an END line.
text::Extent extent_of_pem(std::string_view text, std::size_t before, std::size_t& end) {
    constexpr std::string_view marker = "---END";
    if (std::ranges::any_of(text.substr(before), is_control)) return text::Extent::wrong;
    if (contains(text.substr(before - std::min(before, marker.size())), marker)) end = text.size();
    return end != 0 && std::ranges::all_of(text.substr(before), is_plain_text) ? text::Extent::whole
                                                                               : text::Extent::partial;
}

class ListReader {
public:
    explicit ListReader(const ReadOptions& options) : options_(options), searching_(options.limits) {}

    Result<Blocklist> read(text::Input input) {
        const intake::ListVisitor visitor{[&](const intake::Digest& digest) { keys_->add(digest); },
                                          [&](const ListEntry& entry) { return take(entry); }};
        if (auto failure = intake::cut_list(input, options_.limits, visitor)) return *failure;
        if (first_prose_ && !has_pem_) return *first_prose_;
        if (lone_parameters_) return *lone_parameters_;
        keys_->sort();
        return Access::make<Blocklist>(std::move(keys_));
    }

private:
    Failure take(const ListEntry& entry) {
        has_pem_ |= entry.kind == ListEntry::Kind::pem;
        if (entry.kind != ListEntry::Kind::lines) return add_keys(entry.text, entry.line);
        searching_.refund(entry.text.size());  // so that a long list may have much prose
        std::size_t number = entry.line;
        for (std::string_view rest = entry.text; !rest.empty();) {
            const auto size = take_lines(rest, number);
            if (!size) return size.error();
            number += count_of('\n', rest.substr(0, *size));
            rest.remove_prefix(*size);
        }
        return std::nullopt;
    }

    // Takes the lines of one key, or else one line of prose. Returns how much that was.
    Result<std::size_t> take_lines(std::string_view text, std::size_t number) {
        const std::string_view line = text.substr(0, end_of_line(text, 0));
        if (trim(line).empty() || trim(line).starts_with('#')) return line.size();
        const auto digest = intake::digest_on(line);
        if (digest && intake::size_of_der(*digest) == 0) return line.size();
        const bool is_digest = digest && !intake::starts_key(*digest);
        const auto size = size_of_entry(text, line, is_digest);
        if (!size) return on_line(size.error(), number);
        // A line of a modulus or signature from `openssl -text` may pass for a curve's OID, which is no entry anyway.
        const Failure failure =
            trim(line).starts_with("06:") ? no_digest(number) : add_keys(text.substr(0, *size), number);
        if (!failure) return size;
        if (auto refusal = is_digest ? std::nullopt : take_prose(line, text, number, *failure)) return *refusal;
        return line.size();
    }

    // The size of the entry that starts with `line`, if it is one; and else that of the line. A search that finds no
    // end is work, since the next starts just one line further on.
    Result<std::size_t> size_of_entry(std::string_view text, std::string_view line, bool is_digest) {
        constexpr std::size_t free_for_digest = 2048;  // in a long sorted list, many in a row start like DER by chance
        constexpr std::string_view what = "finding the last line of this entry";
        const std::size_t start = keynote::starts_principal(line) ? line.find(':') + 1 : 0;
        Work scanning(options_.limits);  // for the end of an indefinite length, which is done again after each line
        Failure failure;
        std::size_t lines = 0;
        std::size_t decoded = 0;
        std::size_t end = 0;
        std::size_t size = text::size_of_bare_lines(text.substr(start), [&](ByteView bytes, std::size_t before) {
            ++lines;
            decoded += bytes.size() - before;
            if (before == 0) end = 0;
            if (bytes.empty()) return start != 0 ? text::Extent::partial : text::Extent::wrong;
            if (bytes[0] != codec::tag::sequence) return extent_of_pem(text_of(bytes), before, end);
            if (codec::read_header(bytes.subspan(end)).form == codec::Header::Form::indefinite)
                failure = scanning.spend(bytes.size() / 4096, what);
            return failure ? text::Extent::wrong : extent_of_der(bytes, before, end);
        });
        if (size != 0) return start + size;
        if (start != 0 || keynote::field_at(line)) size = size_of_keynote(text, lines);
        const std::size_t cost = (lines + decoded) / 32;
        if (!failure && size == 0)
            failure = searching_.spend(cost - std::min(cost, is_digest ? free_for_digest : 8), what);
        return failure ? *failure : Result<std::size_t>(std::max(size, line.size()));
    }

    // `line` is the first of `text`, and `alone` is why it is no key. Fails if it was meant as one.
    Failure take_prose(std::string_view line, std::string_view text, std::size_t number, const Error& alone) {
        text::Sightings sighted;
        text::search(line, 0, line.size(), {}, {}, sighted);
        const bool is_marker = contains(line, "BEGIN") || contains(line, "END");
        if (!sighted.empty() || (is_marker && alone.code() != ErrorCode::unrecognized)) return alone;
        if (intake::digest_on(line))
            return on_line(malformed("this line starts a key or certificate in hex that can't be read"), number);
        if (intake::has_ssh_fingerprint(line))
            return on_line(
                unsupported("this is an SSH fingerprint, which is not the digest of a SubjectPublicKeyInfo; list the "
                            "key's own line instead"),
                number);
        const bool is_named = alone.code() == ErrorCode::unsupported && !text::HexDecoder::is_digit(trim(line)[0]);
        if (intake::is_meant_as_entry(line, text)) return is_named ? alone : no_digest(number);
        if (!first_prose_) first_prose_ = is_named ? alone : no_digest(number);
        return std::nullopt;
    }

    // `line` is that of the text's start.
    Failure add_keys(std::string_view text, std::size_t line) {
        std::vector<Object> found;
        intake::Objects objects(std::make_shared<text::Input>(bytes_of(text)), options_);
        objects.collect_strays(found);
        Budget& budget = objects.reading().budget;
        budget.kdf_iterations = kdf_iterations_;
        for (std::optional<Result<Object>> object; (object = objects.next_on_its_own()) || !found.empty();
             found.clear()) {
            if (object && !*object) return in_list(object->error(), line);
            if (object) found.push_back(std::move(**object));
            for (const Object& one : found) {
                if (auto failure = add_key(one, line)) return failure;
            }
        }
        kdf_iterations_ = budget.kdf_iterations;
        return std::nullopt;
    }

    // `openssl ecparam -genkey` writes parameters before its key. Any others are an error.
    Failure add_key(const Object& object, std::size_t line) {
        const auto key = object.public_key();
        Failure failure = key ? keys_->add(*key, options_.crypto) : key.error();
        if (failure) failure = in_list(on_line(*failure, object.line().value_or(1)), line);
        if (lone_parameters_ && object.as<PrivateKey>() == nullptr) return lone_parameters_;
        lone_parameters_ = object.kind() == Object::Kind::parameters ? std::exchange(failure, {}) : std::nullopt;
        return failure;
    }

    static Error in_list(const Error& error, std::size_t first_line) {
        return moved_to_line(error, first_line + error.place().line.value_or(1) - 1);
    }

    const ReadOptions& options_;
    Work searching_;  // spent on lines that turned out to be no key
    std::shared_ptr<policy::BlockedKeys> keys_ = std::make_shared<policy::BlockedKeys>();
    std::uint64_t kdf_iterations_ = 0;
    bool has_pem_ = false;
    Failure lone_parameters_;
    Failure first_prose_;  // an error unless the list has PEM, around which people and programs write
};

}  // namespace

Result<Blocklist> Blocklist::from_file(const std::string& path, const ReadOptions& options) {
    return ListReader(options).read(text::Input(text::file_source(path)));
}

Result<Blocklist> Blocklist::from_bytes(ByteView list, const ReadOptions& options) {
    return ListReader(options).read(text::Input(list));
}

}  // namespace keycodec
