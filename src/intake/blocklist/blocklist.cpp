// Takes every key and digest of a blocklist. What might be one and can't be read fails the whole list.
#include <keycodec/blocklist.hpp>

#include "intake/blocklist/entries.hpp"
#include "intake/objects.hpp"
#include "policy/rules/blocked_keys.hpp"
#include "text/base64.hpp"
#include "text/file.hpp"

namespace keycodec {
namespace {

using Kind = intake::ListEntries::Kind;

Error no_digest(std::size_t line) {
    return on_line(malformed("this line of the blocklist is not a SHA-256 digest of 64 hex digits, nor a key; "
                             "if it is no entry, put # before it"),
                   line);
}

class ListReader {
public:
    ListReader(text::Input input, const ReadOptions& options)
        : options_(options), entries_(std::move(input), options.limits) {}

    Result<Blocklist> read() {
        auto entry = entries_.peek();
        for (; entry && !entry->text.empty(); entry = entries_.peek()) {
            if (auto failure = take(*entry, entries_.line())) return *failure;
        }
        if (!entry) return entry.error();
        if (first_prose_ && !has_pem_) return *first_prose_;
        if (lone_parameters_) return *lone_parameters_;
        keys_->sort();
        return Access::make<Blocklist>(std::move(keys_));
    }

private:
    Failure take(const intake::ListEntries::Entry& entry, std::size_t number) {
        const std::string_view text = trim(entry.text);
        const std::optional<intake::Digest>& digest = entry.digest;
        has_pem_ |= entry.kind == Kind::block && contains(text, "--BEGIN");
        if (digest) keys_->add(*digest);
        if (entry.kind > Kind::block) take_joined_digest(text);
        Failure failure;
        // A line of a modulus or signature from `openssl -text` may pass for a curve's OID, which is no entry anyway.
        if (!text.empty() && !text.starts_with('#') && (!digest || intake::size_of_der(*digest) != 0))
            failure = text.starts_with("06:") ? no_digest(number) : add_keys(entry, number);
        if (failure && entry.kind <= Kind::key) return failure;
        if (failure && (!digest || intake::starts_key(*digest))) {
            if (auto refusal = take_prose(first_line_of(entry.text), entry.kind, number, *failure)) return refusal;
        }
        entries_.drop(entry, failure.has_value());
        return std::nullopt;
    }

    // After `cat`, a digest runs on from a comment that had no line end. One that is commented out stands apart.
    void take_joined_digest(std::string_view text) {
        constexpr std::size_t digits = 2 * sizeof(intake::Digest);
        for (std::size_t hash = 0; hash != std::string_view::npos;) {  // its own comment may follow it
            const std::string_view start = trim(text.substr(0, hash = text.find('#', hash + 1)));
            if (start.size() <= digits || contains(" \t#:=", start.substr(start.size() - digits - 1, 1))) continue;
            if (const auto digest = intake::digest_on(start.substr(start.size() - digits))) keys_->add(*digest);
        }
    }

    // `why_not` is the error from reading the line as a key. This fails if the line seems to be meant as one.
    Failure take_prose(std::string_view line, Kind kind, std::size_t number, const Error& why_not) {
        second_key::SecondKeys found;
        second_key::search(line, 0, line.size(), {}, {}, found);
        const bool is_marker = contains(line, "BEGIN") || contains(line, "END");
        if (!found.empty() || (is_marker && why_not.code() != ErrorCode::unrecognized)) return why_not;
        if (intake::digest_on(line))
            return on_line(malformed("this line starts a key or certificate in hex that can't be read"), number);
        if (intake::has_ssh_fingerprint(line))
            return on_line(
                unsupported("this is an SSH fingerprint, which is not the digest of a SubjectPublicKeyInfo; list the "
                            "key's own line instead"),
                number);
        const bool is_named = why_not.code() == ErrorCode::unsupported && !text::HexDecoder::is_digit(trim(line)[0]);
        if (kind == Kind::damaged_hex || intake::is_meant_as_entry(line)) return is_named ? why_not : no_digest(number);
        if (!first_prose_) first_prose_ = is_named ? why_not : no_digest(number);
        return std::nullopt;
    }

    // `line` is that of the entry's start.
    Failure add_keys(const intake::ListEntries::Entry& entry, std::size_t line) {
        std::vector<Object> found;
        const bool is_bare = entry.kind == Kind::bare;
        intake::Objects objects(std::make_shared<text::Input>(is_bare ? entry.decoded : bytes_of(entry.text)),
                                options_);
        if (is_bare) objects.note_unwrapped();
        objects.unexplained_keys().collected = &found;
        Budget& budget = objects.budget();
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
    intake::ListEntries entries_;
    std::shared_ptr<policy::BlockedKeys> keys_ = std::make_shared<policy::BlockedKeys>();
    std::uint64_t kdf_iterations_ = 0;
    bool has_pem_ = false;
    Failure lone_parameters_;
    Failure first_prose_;  // an error unless the list has PEM, around which people and programs write
};

}  // namespace

Result<Blocklist> Blocklist::from_file(const std::string& path, const ReadOptions& options) {
    return ListReader(text::Input(text::file_source(path, path)), options).read();
}

Result<Blocklist> Blocklist::from_bytes(ByteView list, const ReadOptions& options) {
    return ListReader(text::Input(list), options).read();
}

}  // namespace keycodec
