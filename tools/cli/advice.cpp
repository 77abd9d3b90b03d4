#include "advice.hpp"

#include <array>

namespace cli {
namespace {

using keycodec::ErrorCode;

constexpr std::string_view with_ber = "with EncodingRules::ber";

// How a message of the library ends, and how the tool ends it. The first row that fits counts.
constexpr std::array<std::array<std::string_view, 2>, 5> endings{{
    {"Policy::lenient or ReadOptions::lenient reads it", "--lenient reads it"},
    {"as a raw Ed25519 key, with ReadOptions::raw", "with --raw-public Ed25519"},
    {"with ReadOptions::raw", "with --raw-public or --raw-private"},
    {with_ber, "with --ber"},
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

bool advises_ber(std::string_view tree) noexcept { return tree.find(with_ber) != std::string_view::npos; }

std::string explain(const keycodec::Error& error) {
    std::string text = to_string(with_flags(error));
    if (error.code() == ErrorCode::password_required) text += "; give --password-file";
    if (error.code() == ErrorCode::limit && text.find("(Limits::") != std::string::npos) text += "; --limit changes it";
    return text;
}

}  // namespace cli
