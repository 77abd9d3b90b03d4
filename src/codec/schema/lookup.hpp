// Looks things up in the tables that are generated from the information objects.
#pragma once

#include <optional>

#include "core/access.hpp"
#include "core/strings.hpp"
#include "tables.hpp"

namespace keycodec {

template <class Entry, std::size_t Size>
[[gnu::always_inline]] inline const Entry* find_by_oid(const std::array<const Entry*, Size>& table,
                                                       ByteView oid) noexcept {
    // Unrolled over a constant table, this becomes a few comparisons with constants.
#pragma GCC unroll 64
    for (const Entry* entry : table) {
        if (entry->id == oid) return entry;
    }
    return nullptr;
}

// Finds an entry by its name or an alias, in any letter case, or by its dotted OID.
template <class Entry, std::size_t Size>
const Entry* find_by_name(const std::array<const Entry*, Size>& table, std::string_view name) noexcept {
    const auto matches = [&](std::string_view known) { return equal_ignoring_case(known, name); };
    for (const Entry* entry : table) {
        if (matches(entry->name) || (entry->dotted_id == name && !name.empty())) return entry;
        if constexpr (requires { entry->aliases; }) {
            if (std::ranges::any_of(entry->aliases, matches)) return entry;
        }
    }
    return nullptr;
}

// For a message about an algorithm or a curve that has no object: "SM2 (1.2.156.10197.1.301)", or else just the OID.
inline std::string name_of_unknown(ByteView oid) {
    const auto* named = find_by_oid(tables::all_unsupporteds, oid);
    return named != nullptr ? concat(named->name, " (", named->dotted_id, ")") : to_dotted(oid);
}

// The same, and then that it "is not supported" or "is not known".
inline std::string refusal_of_unknown(ByteView oid) {
    return name_of_unknown(oid) +
           (find_by_oid(tables::all_unsupporteds, oid) != nullptr ? " is not supported" : " is not known");
}

// The table entry behind a public handle, and the reverse.
template <class Handle>
const auto& entry_of(const Handle& handle) noexcept {
    return *Access::data(handle);
}

template <class Handle, class Entry>
std::optional<Handle> handle_of(const Entry* entry) noexcept {
    return entry != nullptr ? std::optional(Access::make<Handle>(entry)) : std::nullopt;
}

}  // namespace keycodec
