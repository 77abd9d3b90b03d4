#include "report/advice.hpp"

#include "core/hint.hpp"

namespace cli {

using keycodec::ErrorCode;
using keycodec::Hint;

keycodec::Error with_flags(const keycodec::Error& error) {
    switch (hint_of(error)) {
        case Hint::lenient: return reworded(error, "--lenient reads it");
        case Hint::ber: return reworded(error, "with --ber");
        case Hint::raw_key:
            return reworded(error,
                            "with --raw-public or --raw-private; to use it as an issuer or as a second file, first run "
                            "`keycodec convert FILE --raw-public NAME --to spki`");
        case Hint::raw_ed25519_key: return reworded(error, "with `keycodec convert - --raw-public Ed25519 --to spki`");
        case Hint::convert_to_asn1:
            return reworded(error, "`keycodec convert --to spki` or `--to pkcs8` makes one that is");
        case Hint::other_asn1: return reworded(error, "`keycodec asn1 decode FILE --type ANY --ber` shows its tags");
        default: return error;
    }
}

std::string explain(const keycodec::Error& error) {
    std::string text = to_string(with_flags(error));
    if (error.code() == ErrorCode::password_required) text += "; give --password-file";
    if (error.code() == ErrorCode::limit && hint_of(error) != Hint::fixed_limit) text += "; --limit changes it";
    return text;
}

}  // namespace cli
