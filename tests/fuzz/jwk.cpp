// JWKs and sets. What is read is written, and read back as itself.
#include "fuzz.hpp"

void fuzz::run(keycodec::ByteView input) {
    using namespace keycodec;  // NOLINT(google-build-using-namespace)
    const std::string text(text_of(input));
    if (const auto set = JwkSet::load(text)) static_cast<void>(set->find("a"));
    for (const std::string& json : {text, R"({"keys":[)" + text + "]}"}) {
        for (Reader reader(json, options()); const auto object = reader.next();) {
            if (!*object) require_printable(to_string(object->error()));
            if (!*object || (*object)->jwk() == nullptr) continue;
            for (const Finding& finding : check(**object)) require_printable(finding.message);
            const auto key = (*object)->public_key();
            const auto written = key ? to_jwk(*key, *(*object)->jwk()) : key.error();
            if (!written) continue;
            const Result<Object> again = Reader(*written, options()).next().value();
            require(again && again->as<PublicKey>() != nullptr && same_key(*again->public_key(), *key) &&
                        again->jwk()->kid == (*object)->jwk()->kid,
                    "a public JWK is read back as itself");
        }
    }
}
