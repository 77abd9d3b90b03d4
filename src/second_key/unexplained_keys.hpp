// Compares the second keys of an input with the objects that were read from it.
//
// A second key is explained if it only repeats an object near it. Any other is an error, since another program could
// use it in place of the key that was checked.
#pragma once

#include <deque>
#include <list>

#include "formats/object.hpp"
#include "second_key/stream_search.hpp"

namespace keycodec::second_key {

class UnexplainedKeys final : formats::JwkObserver {
public:
    // Reads the DER of any format that is one object.
    using ReadDer = Result<Object> (*)(text::Piece& piece, formats::ReadContext& context);

    UnexplainedKeys(formats::ReadContext& context, ReadDer read_der) noexcept : context_(context), read_der_(read_der) {
        context.jwk_observer = this;
    }

    // Starts a search of the input. Call it again for each text that is unwrapped from that.
    void search(text::Input& input);

    // What the newest search looks for. The caller takes out what the scanner itself will read.
    KindsToFind& kinds() noexcept { return searches_.back().kinds; }

    // Takes each answer of the scanner, which reads `input`. An object that carries an unexplained key gets the finding
    // `ssh.second-key`, or becomes an error.
    void judge(Result<Object>& answer, const text::Input& input);

    // The same at the end of the input.
    void judge_rest();

    // The error for a key beside the objects, given once. It may come late, in case a later object is the same key.
    Failure take_error() noexcept { return std::exchange(error_, std::nullopt); }

    // Whether any JWK has had private members, whether or not it could be read.
    [[nodiscard]] bool saw_private_jwk() const noexcept { return saw_private_jwk_; }

    bool is_binary = false;  // so a place is an offset, and not a line

    // If set, a second key that can be read goes there, and is no error.
    std::vector<Object>* collected = nullptr;

private:
    struct Waiting {
        Object key;
        Error error;  // if no later object repeats it
    };

    enum class ExplainedBy : std::uint8_t { earlier_objects, any_object };

    void see_key(const formats::Json& jwk) override;
    void see_set(const formats::Json& set) override { search_members(set, among_members_); }

    void remember(const Result<Object>& answer);
    void judge_beside(SecondKeys found);
    void judge_line(Object& object);
    Failure find_first(SecondKeys found, std::string_view where, ExplainedBy by = ExplainedBy::earlier_objects);
    Failure examine(SecondKey& key, std::string_view where, ExplainedBy by);
    Result<bool> is_repeat(const Object& second);
    Result<Object> read(SecondKey& key);

    static constexpr std::size_t most_kept = 16;

    formats::ReadContext& context_;
    ReadDer read_der_;
    std::list<SecondKeySearch> searches_;
    const text::Input* searched_last_ = nullptr;
    SecondKeys among_members_;  // of the JWKs that were read since the last answer
    bool saw_private_jwk_ = false;
    std::deque<Object> recent_;  // the newest is last
    bool has_current_ = false;   // the last answer was an object, and is the newest of those
    std::vector<Waiting> waiting_;
    Failure error_;
};

}  // namespace keycodec::second_key
