// Takes every key and digest of a blocklist. What might be one and can't be read fails the whole list.
#include <keycodec/blocklist.hpp>

#include "codec/tlv.hpp"
#include "intake/list_entries.hpp"
#include "intake/objects.hpp"
#include "policy/blocked_keys.hpp"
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

// DER in hex or base64 says how long it is. Returns the size of the first lines, which are too few to hold it.
std::size_t too_short_for_der(std::string_view text, std::string_view line) {
    const auto declared = [](const Buffer& start) {
        const codec::Header header = codec::read_header(start.view());
        const bool tells = header.readable() && header.tag == codec::tag::sequence;
        return tells ? header.size + header.length : 0;
    };
    const auto is_gap = [](char c) { return is_space(c) || c == ':'; };
    std::string joined(line);
    std::erase_if(joined, is_gap);
    const auto hex = text::decode_whole<text::HexDecoder>(joined);
    const auto base64 = text::decode_whole<text::Base64Decoder>(trim(line).substr(0, trim(line).size() / 4 * 4));
    std::size_t digits = base64 ? declared(*base64) * 4 / 3 : 0;
    if (hex) digits = declared(*hex) * 2;
    std::size_t size = 0;
    for (; digits != 0 && size < text.size(); ++size) {
        if (text::Base64Decoder::is_digit(text[size]))
            --digits;
        else if (!is_gap(text[size]))
            break;
    }
    return size > line.size() ? text.rfind('\n', size - 2) + 1 : line.size();
}

class ListReader {
public:
    explicit ListReader(const ReadOptions& options) : options_(options), rereading_(options.limits) {}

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
        const Failure earlier_prose = std::exchange(first_prose_, std::nullopt);
        rereading_.refund(entry.text.size());  // so that a long list may have much prose
        Failure failure;
        std::size_t number = entry.line;
        for (std::string_view rest = entry.text; !rest.empty();) {
            const auto size = take_lines(rest, number);
            if (!size && !failure) failure = size.error();
            const std::string_view taken = rest.substr(0, size ? *size : end_of_line(rest, 0));
            number += count_of('\n', taken);
            rest.remove_prefix(taken.size());
        }
        // Some forms can be read only whole, such as a KeyNote assertion. Where there is PEM, that would show nothing.
        const bool is_unread = failure || first_prose_;
        const bool read_whole = is_unread && !contains(entry.text, "BEGIN") && !add_keys(entry.text, entry.line);
        if (earlier_prose || read_whole) first_prose_ = earlier_prose;
        return read_whole ? std::nullopt : failure;
    }

    // Takes the fewest lines that are a key, or else one line of prose. Returns how much that was.
    Result<std::size_t> take_lines(std::string_view text, std::size_t number) {
        const std::string_view line = text.substr(0, end_of_line(text, 0));
        if (trim(line).empty() || trim(line).starts_with('#')) return line.size();
        // A line of a modulus or signature from `openssl -text` may pass for a curve's OID, which is no entry anyway.
        const Failure alone = trim(line).starts_with("06:") ? no_digest(number) : add_keys(line, number);
        Failure failure = alone;
        const auto is_cut_short = [&] { return failure && failure->code() == ErrorCode::truncated; };
        const auto digest = intake::digest_on(line);
        const bool is_digest = digest && !intake::starts_key(*digest);
        if (is_digest) text = text.substr(0, end_of_line(text, text::Input::window));
        std::size_t size = is_cut_short() && !rereading_.ran_out() ? too_short_for_der(text, line) : line.size();
        Work work = rereading_;
        Failure too_long;
        while (is_cut_short() && size < text.size()) {
            size = end_of_line(text, size);
            too_long = work.spend(cost_of_try + size / bytes_per_unit, "finding the last line of this entry");
            failure = too_long ? too_long : add_keys(text.substr(0, size), number);
        }
        if (!failure) return size;
        rereading_ = work;
        if (!too_long && is_digest) {
            // In a long sorted list, many digests in a row start like DER by chance. One try is free for each.
            rereading_.refund(cost_of_try + text::Input::window / bytes_per_unit);
            return line.size();
        }
        if (too_long) return contains(line, "---") ? *alone : on_line(*too_long, number);
        if (auto refusal = take_prose(line, text, number, *alone)) return *refusal;
        return line.size();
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

    static constexpr std::size_t cost_of_try = 8;
    static constexpr std::size_t bytes_per_unit = 80;

    const ReadOptions& options_;
    Work rereading_;  // spent on trying more and more lines that turned out to be no key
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
