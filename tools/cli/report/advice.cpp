#include "report/advice.hpp"

#include <array>

#include "core/buffer.hpp"

namespace cli {
namespace {

using keycodec::ErrorCode;

// How a message of the library ends, and how the tool ends it.
using Ending = std::array<std::string_view, 2>;

constexpr Ending ber{"with EncodingRules::ber", "with --ber"};

// The first row that fits counts.
constexpr std::array<Ending, 5> endings{{
    {"Policy::lenient or ReadOptions::lenient reads it", "--lenient reads it"},
    {"as a raw Ed25519 key, with ReadOptions::raw", "with `keycodec convert - --raw-public Ed25519 --to spki`"},
    {"with ReadOptions::raw",
     "with --raw-public or --raw-private; to use it as an issuer or as a second file, first run "
     "`keycodec convert FILE --raw-public NAME --to spki`"},
    ber,
    {"convert it to SubjectPublicKeyInfo or PKCS #8 first",
     "`keycodec convert --to spki` or `--to pkcs8` makes one that is"},
}};

}  // namespace

keycodec::Error with_flags(const keycodec::Error& error) {
    for (const auto& [theirs, ours] : endings) {
        if (!error.message().ends_with(theirs)) continue;
        const std::string start = error.message().substr(0, error.message().size() - theirs.size());
        return {error.code(), start + std::string(ours), error.place(), error.findings()};
    }
    return error;
}

keycodec::Result<keycodec::Secret> tree_with_flags(const keycodec::asn1::Type& type, keycodec::ByteView bytes,
                                                   const keycodec::Limits& limits) {
    const auto has_advice = [](const keycodec::Secret& text) {
        return keycodec::text_of(text.reveal()).find(ber[0]) != std::string_view::npos;
    };
    auto tree = type.to_tree(bytes, limits);
    if (!tree || !has_advice(*tree)) return tree;

    // A tree that is read as BER gives no such advice. If the words are there too, they are the value's own text.
    const auto lax = type.with_rules(keycodec::asn1::EncodingRules::ber).to_tree(bytes, limits);
    if (!lax || has_advice(*lax)) return tree;
    keycodec::Buffer text;
    std::string_view rest = keycodec::text_of(tree->reveal());
    for (std::size_t at = rest.find(ber[0]); at != std::string_view::npos; at = rest.find(ber[0])) {
        text.append(rest.substr(0, at));
        text.append(ber[1]);
        rest.remove_prefix(at + ber[0].size());
    }
    text.append(rest);
    return keycodec::to_secret(std::move(text));
}

std::string explain(const keycodec::Error& error) {
    std::string text = to_string(with_flags(error));
    if (error.code() == ErrorCode::password_required) text += "; give --password-file";
    if (error.code() == ErrorCode::limit && text.find("(Limits::") != std::string::npos) text += "; --limit changes it";
    return text;
}

}  // namespace cli
