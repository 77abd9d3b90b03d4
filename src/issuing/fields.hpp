// Names the field of a draft that a finding or an error about the written object points to.
#pragma once

#include "issuing/parts.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::issuing {

struct DraftFields {
    // `rule` is empty for an error.
    [[nodiscard]] std::string of(std::string_view path, std::string_view rule = {}) const;

    const x509::Layout& layout;
    const ExtensionList& extensions;
    bool is_self_signed = false;
    std::span<const CrlDraft::Entry> entries{};
};

}  // namespace keycodec::issuing
