// What comes before any key derivation: its cost is held against the limits, and then the password is asked for.
#pragma once

#include "core/work.hpp"
#include "crypto/ciphers.hpp"

namespace keycodec::keys {

// Whether the budget has room for it once. This comes before the password is asked for.
Failure admit_derivation(const crypto::Derivation& derivation, const Limits& limits, const Budget& budget);

// Adds it to the budget. This comes before each spelling of the password is tried.
Failure charge_derivation(const crypto::Derivation& derivation, const Limits& limits, Budget& budget);

struct Password {
    struct Spelling {
        Secret text;
        bool unterminated = false;  // as in Derivation
    };

    // The likeliest first, and none twice. For most passwords there is one.
    [[nodiscard]] std::vector<Spelling> all(bool for_pkcs12 = false) const;

    Secret given;
};

// `why` starts the message if there is none.
Result<Password> ask_for_password(const ReadOptions& options, std::string_view why);

}  // namespace keycodec::keys
