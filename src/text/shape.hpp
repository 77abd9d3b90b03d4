// Tells what a DER or BER object is, from the tags of its first members.
#pragma once

#include <keycodec/options.hpp>

#include "text/form.hpp"

namespace keycodec::text {

// The form that the tags alone show. The start of an object is enough.
std::optional<Form> form_by_tags(ByteView der) noexcept;

// `label` settles what the content leaves open: a SEQUENCE of two or three INTEGERs, or an object too broken to tell.
Result<Form> identify(ByteView der, std::optional<Form> label, const Limits& limits);

}  // namespace keycodec::text
