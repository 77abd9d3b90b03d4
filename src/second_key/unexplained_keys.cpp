#include "second_key/unexplained_keys.hpp"

#include "formats/jwk/key.hpp"
#include "formats/keynote/identifier.hpp"
#include "formats/openssh/blob.hpp"

namespace keycodec::second_key {
namespace {

// A private key is no repeat of its public half, and two certificates or requests for one key may say different things.
// Without `work`, the keys must be written alike.
Result<bool> repeats(const Object& second, const Object& object, Work* work = nullptr) {
    if (second.as<PrivateKey>() != nullptr && object.as<PrivateKey>() == nullptr) return false;
    if (const auto* a = second.as<SignedObject>(), *b = object.as<SignedObject>(); a != nullptr && b != nullptr)
        return equal(a->der(), b->der());
    const auto a = second.public_key();
    const auto b = object.public_key();
    if (!a || !b) return false;
    return work != nullptr ? keys::compare_keys(*a, *b, *work) : equal(a->der(), b->der());
}

std::string describe(const SecondKey& key, const Result<Object>& second, std::string_view where) {
    if (key.kind == SecondKey::Kind::private_number)
        return "a further member of the JWK has the name and the size of a secret, such as d or seed; remove it, "
               "and replace the key if it was sent to anyone";
    constexpr std::array names{"a PEM block",   "an OpenSSH key", "a JWK",
                               "a KeyNote key", "a binary key",   "a PEM block in UTF-16"};
    const bool is_private =
        second ? second->as<PrivateKey>() != nullptr : second.error().code() == ErrorCode::password_required;
    return concat(names[static_cast<std::size_t>(key.kind)],
                  key.has_options ? ", perhaps with a marker or options, stands " : " stands ", where,
                  ", and another program could take it for the key; remove it, or give it a file of its own",
                  is_private ? ". It is a private key, which must be replaced if it was sent to anyone" : "");
}

}  // namespace

void UnexplainedKeys::search(text::Input& input) {
    input.observe_with(searches_.emplace_back());
    searched_last_ = &input;
}

void UnexplainedKeys::see_key(const formats::Json& jwk) {
    search_members(jwk, among_members_);
    saw_private_jwk_ |= jwk::has_private_members(jwk);
}

// A text that is unwrapped is consumed ahead of its objects, so what is found in it waits for the end.
void UnexplainedKeys::judge(Result<Object>& answer, const text::Input& input) {
    SecondKeys found = searched_last_ == &input ? searches_.back().take_found() : SecondKeys();
    remember(answer);
    if (auto failure = find_first({}, "among the members of the JWK")) {
        answer = moved_to_line(*failure, input.line());
        return;
    }
    if (answer && answer->ssh() != nullptr) judge_line(*answer);
    const bool has_finding = answer && answer->ssh() != nullptr && !Access::data(*answer).container->second_key.empty();
    SecondKeys unreported;
    for (SecondKey& one : found.take()) {
        // An OpenSSH line that can't be read has its error already, and one that holds a second key has its finding.
        const bool is_reported =
            answer ? has_finding && one.piece.line == answer->line()
                   : one.kind == SecondKey::Kind::ssh && answer.error().place().line == one.piece.line;
        if (!is_reported) unreported.add(std::move(one));
    }
    judge_beside(std::move(unreported));
}

void UnexplainedKeys::judge_rest() {
    SecondKeys found;
    for (SecondKeySearch& one : searches_) found.add(one.take_rest());
    judge_beside(std::move(found));
    if (!error_ && !waiting_.empty()) error_ = waiting_.front().error;
    waiting_.clear();
}

void UnexplainedKeys::remember(const Result<Object>& answer) {
    has_current_ = answer && answer->kind() != Object::Kind::crl;
    if (!has_current_) return;
    if (recent_.size() == most_kept) recent_.pop_front();
    recent_.push_back(*answer);
    std::erase_if(waiting_, [&](const Waiting& one) { return *repeats(one.key, *answer); });
}

void UnexplainedKeys::judge_beside(SecondKeys found) {
    error_ = find_first(std::move(found), is_binary ? "inside the DER" : "in text that is not read as one",
                        ExplainedBy::any_object);
}

void UnexplainedKeys::judge_line(Object& object) {
    SecondKeys found;
    search_string(object.ssh()->options, found);
    search_string(object.ssh()->comment, found);
    const Failure second = find_first(std::move(found), "in the options, hosts or comment");
    if (!second) return;
    auto& container = Access::data(object).container;
    auto noted = std::make_shared<formats::ContainerFacts>(*container);
    noted->second_key = second->message();
    container = std::move(noted);
}

// Reading a JWK that was found may find more among its members.
Failure UnexplainedKeys::find_first(SecondKeys found, std::string_view where, ExplainedBy by) {
    for (found.add(std::exchange(among_members_, {})); !found.empty(); found = std::exchange(among_members_, {})) {
        for (SecondKey& one : found.take()) {
            if (auto failure = examine(one, where, by)) {
                among_members_ = {};
                return failure;
            }
        }
    }
    return std::nullopt;
}

Failure UnexplainedKeys::examine(SecondKey& key, std::string_view where, ExplainedBy by) {
    const ByteView bytes = key.piece.bytes.view();
    const Object* current = has_current_ && recent_.back().as<PrivateKey>() == nullptr ? &recent_.back() : nullptr;
    if (key.kind == SecondKey::Kind::ssh && current != nullptr && current->ssh() != nullptr &&
        equal(bytes, current->ssh()->blob))
        return std::nullopt;
    Work& work = context_.budget.work;
    if (auto failure = work.spend(10 + bytes.size() / 8, "a key beside the object")) return failure;
    const auto second = read(key);
    if (!second && key.kind == SecondKey::Kind::ssh && second.error().code() == ErrorCode::truncated && !key.goes_on)
        return std::nullopt;  // as in prose that shows how a key starts
    if (second && collected != nullptr) {
        collected->push_back(*second);
        return std::nullopt;
    }
    // An OpenSSH line with a marker or options is no mere repeat: it also says how the key may be used.
    const bool may_repeat = second && !key.has_options;
    const auto same = may_repeat ? is_repeat(*second) : false;
    if (!same) return same.error();
    if (*same) return std::nullopt;
    Error error(ErrorCode::ambiguous, describe(key, second, where),
                is_binary ? Place{.offset = key.offset} : Place{.line = key.piece.line});
    if (!may_repeat || by == ExplainedBy::earlier_objects || waiting_.size() == most_kept) return error;
    waiting_.push_back({*second, std::move(error)});
    return std::nullopt;
}

// Comparing keys that are written differently takes arithmetic, so that is done only for the last two objects.
Result<bool> UnexplainedKeys::is_repeat(const Object& second) {
    if (std::ranges::any_of(recent_, [&](const Object& one) { return *repeats(second, one); })) return true;
    for (std::size_t i = std::max<std::size_t>(recent_.size(), 2) - 2; i < recent_.size(); ++i) {
        if (auto same = repeats(second, recent_[i], &context_.budget.work); !same || *same) return same;
    }
    return false;
}

// No password is asked for, and no container is opened.
Result<Object> UnexplainedKeys::read(SecondKey& key) {
    Buffer& bytes = key.piece.bytes;
    if (bytes.size() == 0) return unsupported("it can't be cut out");
    if (key.kind == SecondKey::Kind::ssh) {
        SshEntry entry;
        return formats::make_object(openssh::read_blob(bytes.view(), context_.options, entry));
    }
    if (key.kind == SecondKey::Kind::jwk) {
        const auto json = jwk::parse(bytes, context_);
        return json ? jwk::read_key(*json, context_) : json.error();
    }
    if (key.kind == SecondKey::Kind::keynote) {
        codec::Remarks ignored;
        const auto principal = keynote::parse_principal(text_of(bytes.view()), context_.options, ignored);
        return principal ? formats::make_object(principal->key().value()) : Result<Object>(principal.error());
    }
    PasswordSource password = std::exchange(context_.options.password, nullptr);
    auto object = read_der_(key.piece, context_);
    context_.options.password = std::move(password);
    return object;
}

}  // namespace keycodec::second_key
