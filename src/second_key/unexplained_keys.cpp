#include "second_key/unexplained_keys.hpp"

#include "formats/jwk/key.hpp"
#include "formats/keynote/identifier.hpp"
#include "formats/openssh/blob.hpp"
#include "intake/recognise/formats.hpp"

namespace keycodec::intake {
namespace {

using text::Sighting;

// A private key is no repeat of its public half, and two certificates or requests for one key may say different things.
// Without `work`, the keys must be written alike.
Result<bool> repeats(const Object& stray, const Object& object, Work* work = nullptr) {
    if (stray.as<PrivateKey>() != nullptr && object.as<PrivateKey>() == nullptr) return false;
    if (const auto* a = stray.as<SignedObject>(), *b = object.as<SignedObject>(); a != nullptr && b != nullptr)
        return equal(a->der(), b->der());
    const auto a = stray.public_key();
    const auto b = object.public_key();
    if (!a || !b) return false;
    return work != nullptr ? keys::compare_keys(*a, *b, *work) : equal(a->der(), b->der());
}

std::string describe(const Sighting& sighting, const Result<Object>& stray, std::string_view where) {
    if (sighting.kind == Sighting::Kind::private_number)
        return "a further member of the JWK has the name and the size of a secret, such as d or seed; remove it, "
               "and replace the key if it was sent to anyone";
    constexpr std::array names{"a PEM block",   "an OpenSSH key", "a JWK",
                               "a KeyNote key", "a binary key",   "a PEM block in UTF-16"};
    const bool is_private =
        stray ? stray->as<PrivateKey>() != nullptr : stray.error().code() == ErrorCode::password_required;
    return concat(names[static_cast<std::size_t>(sighting.kind)],
                  sighting.has_options ? ", perhaps with a marker or options, stands " : " stands ", where,
                  ", and another program could take it for the key; remove it, or give it a file of its own",
                  is_private ? ". It is a private key, which must be replaced if it was sent to anyone" : "");
}

}  // namespace

void Strays::judge(Result<Object>& answer, text::Sightings sighted, std::size_t line) {
    remember(answer);
    if (auto failure = find_first({}, "among the members of the JWK")) {
        answer = moved_to_line(*failure, line);
        return;
    }
    if (answer && answer->ssh() != nullptr) judge_line(*answer);
    const bool has_finding = answer && answer->ssh() != nullptr && !Access::data(*answer).wrapping->second_key.empty();
    text::Sightings untold;
    for (Sighting& one : sighted.take()) {
        // A line that is no key has its error already, and one with a second key its finding.
        const bool told = answer ? has_finding && one.piece.line == answer->line()
                                 : one.kind == Sighting::Kind::ssh && answer.error().place().line == one.piece.line;
        if (!told) untold.add(std::move(one));
    }
    judge_beside(std::move(untold));
}

void Strays::judge_rest(text::Sightings sighted) {
    judge_beside(std::move(sighted));
    if (!error_ && !unmatched_.empty()) error_ = unmatched_.front().error;
    unmatched_.clear();
}

void Strays::remember(const Result<Object>& answer) {
    has_current_ = answer && answer->kind() != Object::Kind::crl;
    if (!has_current_) return;
    if (recent_.size() == most_kept) recent_.pop_front();
    recent_.push_back(*answer);
    std::erase_if(unmatched_, [&](const Unmatched& one) { return *repeats(one.stray, *answer); });
}

void Strays::judge_beside(text::Sightings sighted) {
    error_ = find_first(std::move(sighted), is_binary ? "inside the DER" : "in text that is not read as one",
                        Patience::to_the_end);
}

void Strays::judge_line(Object& object) {
    text::Sightings sighted;
    text::search_carried(object.ssh()->options, sighted);
    text::search_carried(object.ssh()->comment, sighted);
    const Failure stray = find_first(std::move(sighted), "in the options, hosts or comment");
    if (!stray) return;
    auto& wrapping = Access::data(object).wrapping;
    auto noted = std::make_shared<formats::Wrapping>(*wrapping);
    noted->second_key = stray->message();
    wrapping = std::move(noted);
}

// Reading a JWK that was sighted may find more among its members.
Failure Strays::find_first(text::Sightings sighted, std::string_view where, Patience patience) {
    for (sighted.add(std::exchange(reading_.carried, {})); !sighted.empty();
         sighted = std::exchange(reading_.carried, {})) {
        for (Sighting& one : sighted.take()) {
            if (auto failure = examine(one, where, patience)) {
                reading_.carried = {};
                return failure;
            }
        }
    }
    return std::nullopt;
}

Failure Strays::examine(Sighting& sighting, std::string_view where, Patience patience) {
    const ByteView bytes = sighting.piece.bytes.view();
    const Object* line = has_current_ && recent_.back().as<PrivateKey>() == nullptr ? &recent_.back() : nullptr;
    if (sighting.kind == Sighting::Kind::ssh && line != nullptr && line->ssh() != nullptr &&
        equal(bytes, line->ssh()->blob))
        return std::nullopt;
    Work& work = reading_.budget.work;
    if (auto failure = work.spend(10 + bytes.size() / 8, "a key beside the object")) return failure;
    const auto stray = read(sighting);
    if (!stray && sighting.kind == Sighting::Kind::ssh && stray.error().code() == ErrorCode::truncated &&
        !sighting.goes_on)
        return std::nullopt;  // as in prose that shows how a key starts
    if (stray && collected != nullptr) {
        collected->push_back(*stray);
        return std::nullopt;
    }
    // A repeat with a marker or options says more than the object does.
    const bool may_repeat = stray && !sighting.has_options;
    const auto same = may_repeat ? is_repeat(*stray) : false;
    if (!same) return same.error();
    if (*same) return std::nullopt;
    Error error(ErrorCode::ambiguous, describe(sighting, stray, where),
                is_binary ? Place{.offset = sighting.offset} : Place{.line = sighting.piece.line});
    if (!may_repeat || patience == Patience::none || unmatched_.size() == most_kept) return error;
    unmatched_.push_back({*stray, std::move(error)});
    return std::nullopt;
}

// Only the last two are worth the arithmetic of comparing a key that is written otherwise.
Result<bool> Strays::is_repeat(const Object& stray) {
    if (std::ranges::any_of(recent_, [&](const Object& one) { return *repeats(stray, one); })) return true;
    for (std::size_t i = std::max<std::size_t>(recent_.size(), 2) - 2; i < recent_.size(); ++i) {
        if (auto same = repeats(stray, recent_[i], &reading_.budget.work); !same || *same) return same;
    }
    return false;
}

// No password is asked for, and no container is opened.
Result<Object> Strays::read(Sighting& sighting) {
    Buffer& bytes = sighting.piece.bytes;
    if (bytes.size() == 0) return unsupported("it can't be cut out");
    if (sighting.kind == Sighting::Kind::ssh) {
        SshEntry entry;
        return formats::make_object(openssh::read_blob(bytes.view(), reading_.options, entry));
    }
    if (sighting.kind == Sighting::Kind::jwk) {
        const auto json = jwk::parse(bytes, reading_);
        return json ? jwk::read_key(*json, reading_) : json.error();
    }
    if (sighting.kind == Sighting::Kind::keynote) {
        codec::Remarks ignored;
        const auto principal = keynote::parse_principal(text_of(bytes.view()), reading_.options, ignored);
        return principal ? formats::make_object(principal->key().value()) : Result<Object>(principal.error());
    }
    const auto format = identify(bytes.view(), format_by_label(sighting.piece.label.value_or("")), reading_);
    if (!format) return format.error();
    if ((*format)->read == nullptr) return unsupported("it is a container");
    PasswordSource password = std::exchange(reading_.options.password, nullptr);
    auto object = (*format)->read(sighting.piece, reading_);
    reading_.options.password = std::move(password);
    return object;
}

}  // namespace keycodec::intake
