// What the modules say about each extension and each attribute of a name, found by its OID in constant time.
#pragma once

#include <bit>

#include "codec/schema/schema.hpp"
#include "tables.hpp"

namespace keycodec::x509 {

template <class Entry>
struct Known {
    const Entry* entry = nullptr;           // null if the OID is in no module
    const codec::WireType* type = nullptr;  // null if its object names none
};

// A hash table with open addressing, which is at most a quarter full.
template <class Entry, std::size_t Count>
class OidIndex {
public:
    OidIndex(const std::array<const Entry*, Count>& table, codec::Descriptor* const Entry::*type) {
        for (const Entry* entry : table) {
            slots_[slot_of(entry->id.contents())] = {
                entry, entry->*type != nullptr ? &codec::type_of(*(entry->*type)) : nullptr};
        }
    }

    // `oid` is not empty.
    const Known<Entry>& operator[](ByteView oid) const noexcept { return slots_[slot_of(oid)]; }

private:
    [[nodiscard]] std::size_t slot_of(ByteView oid) const noexcept {
        std::size_t slot = (oid.back() + 37 * oid.size()) % slots_.size();
        while (slots_[slot].entry != nullptr && slots_[slot].entry->id != oid) slot = (slot + 1) % slots_.size();
        return slot;
    }

    std::array<Known<Entry>, std::bit_ceil(4 * Count)> slots_{};
};

struct Facts {
    OidIndex<tables::Extension, tables::all_extensions.size()> extensions{tables::all_extensions,
                                                                          &tables::Extension::extn_type};
    OidIndex<tables::NameAttribute, tables::all_name_attributes.size()> attributes{tables::all_name_attributes,
                                                                                   &tables::NameAttribute::type};
};

inline const Facts& facts() {
    static const Facts all;
    return all;
}

}  // namespace keycodec::x509
