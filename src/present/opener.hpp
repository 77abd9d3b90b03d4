// Finds what an open type or a string holds, by the objects of the program's modules.
#pragma once

#include "codec/values/session.hpp"

namespace keycodec::present {

// For bytes of no known type. It looks at every offset, in strings that are written in pieces too, and for PEM.
bool has_private_key_inside(ByteView bytes);

class Opener {
public:
    // The names and objects of `schema` come before all others.
    // The errors of `open` go through `reword`, if it is given.
    Opener(const codec::Schema& schema, const asn1::detail::Reading& reading, Error (*reword)(const Error&) = nullptr);

    struct Outcome {
        const char* type = nullptr;  // null if nothing says what the value holds
        Failure failure{};           // why it is not of that type
        bool may_be_secret = false;
    };

    // Visits the value inside, with the name of its type. `depth` is how deep `value` stands in the whole.
    using Visit = std::function<void(const char* type, const codec::Cursor& inner)>;
    [[nodiscard]] Outcome open(const codec::Cursor& value, std::size_t depth, const Visit& visit) const;

    // Whether a private key is in the value, or in any that can be opened inside it.
    [[nodiscard]] bool holds_secret(const codec::Cursor& value, std::size_t depth = 0) const;

    [[nodiscard]] const codec::NamedOid* find_oid(ByteView oid) const noexcept;
    [[nodiscard]] const Limits& limits() const noexcept { return reading_.limits; }

private:
    struct Candidate {
        int rank;  // lower is likelier
        codec::NamedType type;
        bool is_guess;  // so that it is no fault if the value is something else
    };

    [[nodiscard]] std::vector<Candidate> candidates(const codec::Cursor& value) const;

    std::vector<const codec::Schema*> schemas_;
    asn1::detail::Reading reading_;
    Error (*reword_)(const Error&);
};

}  // namespace keycodec::present
