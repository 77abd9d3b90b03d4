// What the DER reader let through in a key or a certificate, for the rules and the writers to hear of.
#pragma once

#include <array>

#include "core/errors.hpp"

namespace keycodec::codec {

inline constexpr std::string_view default_is_written = "a field's DEFAULT value is written out; DER leaves it out";

struct Remark {
    enum class Kind : std::uint8_t {
        constraint,    // a value breaks its module's terms
        unsorted_set,  // a SET or SET OF is out of order
        added_member,  // there is a member that the library would not write again
        lenient,       // something was read only because the caller asked for leniency

        // These are only for ReaderOptions::every_remark.
        written_default,
        padded_bits,    // named bits end in a zero
        foreign_value,  // no value of its type, whatever the constraints: a character, an enumerator or a time
    };

    std::string path;
    std::string message;
    Kind kind{};
};

// The first remark of each kind. As a rule there is none, which costs one null pointer.
class Remarks {
public:
    [[nodiscard]] bool empty() const noexcept { return first_ == nullptr; }

    [[nodiscard]] const Remark* find(Remark::Kind kind) const noexcept {
        const auto* remark = first_ ? &(*first_)[static_cast<std::size_t>(kind)] : nullptr;
        return remark != nullptr && *remark ? &**remark : nullptr;
    }

    void add(Remark::Kind kind, const Remark* remark) {
        if (remark == nullptr || find(kind) != nullptr) return;
        auto grown = first_ ? std::make_shared<Kinds>(*first_) : std::make_shared<Kinds>();
        (*grown)[static_cast<std::size_t>(kind)] = *remark;
        first_ = std::move(grown);
    }

    [[gnu::noinline]] void move_to(Remarks& other) {
        for (std::size_t kind = 0; kind < std::tuple_size_v<Kinds>; ++kind)
            other.add(static_cast<Remark::Kind>(kind), find(static_cast<Remark::Kind>(kind)));
        first_.reset();
    }

    // Fails if the value has a member that writing it anew would drop.
    [[nodiscard]] Failure refuse_to_drop() const {
        const Remark* added = find(Remark::Kind::added_member);
        if (added == nullptr) return std::nullopt;
        return Error(ErrorCode::unsupported, added->message + ", and writing the key anew would drop it",
                     {.path = added->path});
    }

private:
    using Kinds = std::array<std::optional<Remark>, 4>;

    std::shared_ptr<const Kinds> first_;
};

}  // namespace keycodec::codec
