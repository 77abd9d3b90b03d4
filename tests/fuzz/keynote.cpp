// Principals and assertions.
#include "fuzz.hpp"

namespace {

using namespace keycodec::keynote;  // NOLINT(google-build-using-namespace)

void require_round_trip(const Principal& principal) {
    for (const auto& [encoding, dialect] :
         {std::pair(Encoding::hex, Dialect::rfc2792), std::pair(Encoding::base64, Dialect::libkeynote)}) {
        const auto again = Principal::parse(principal.to_string(encoding, dialect));
        fuzz::require(again && *again == principal, "a principal is read back as itself");
    }
}

}  // namespace

void fuzz::run(keycodec::ByteView input) {
    if (const auto principal = Principal::parse(keycodec::text_of(input), options().limits))
        require_round_trip(*principal);
    const auto assertion = Assertion::parse(keycodec::text_of(input), options().limits);
    if (!assertion) return require_printable(assertion.error().message());
    if (const auto authorizer = assertion->authorizer()) require_round_trip(*authorizer);
    const std::string_view covered = assertion->signed_text();
    for (const char* name :
         {"KeyNote-Version", "Local-Constants", "Authorizer", "Licensees", "Conditions", "Comment"}) {
        const auto field = assertion->field(name);
        require(!field || (field->begin() >= covered.begin() && field->end() <= covered.end()),
                "every field is signed");
    }
    for (const keycodec::Finding& finding : verify(*assertion).findings) require_printable(finding.message);
}
