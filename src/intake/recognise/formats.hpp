// The one table of the formats that are read: how each is recognised, read and named.
#pragma once

#include <array>

#include "codec/tlv/tlv.hpp"
#include "codec/values/integer.hpp"
#include "formats/object.hpp"
#include "text/piece.hpp"

namespace keycodec::intake {

using formats::ReadContext;
using formats::StreamPtr;

struct Format {
    // Its PEM labels. The first is the one that is written, and names the format in messages.
    std::array<std::string_view, 4> labels{};
    std::string_view type{};  // for asn1::Type::find; empty if it is not ASN.1

    // A binary format is told by the tags at its start, and a text by its first 64 KiB.
    bool (*has_shape)(const codec::Outline& object) noexcept = nullptr;
    std::string_view magic{};
    bool (*starts_text)(std::string_view start) noexcept = nullptr;

    // One of these: it is one object, a container of several, or a text of several.
    Result<Object> (*read)(text::Piece& piece, ReadContext& context) = nullptr;
    Result<StreamPtr> (*unpack)(text::Piece& piece, ReadContext& context) = nullptr;
    StreamPtr (*scan)(text::Input& input, ReadContext& context) = nullptr;

    std::optional<Form> form{};  // that a caller must allow, beside the one that it is written in
    bool secret = false;
    bool large = false;  // Limits::crl_bytes bounds it, and not Limits::object_bytes
};

std::span<const Format* const> all_formats() noexcept;

// Each gives null if no format fits.
const Format* format_by_label(std::string_view label) noexcept;
const Format* format_by_tags(ByteView der) noexcept;
const Format* format_of_text(std::string_view start) noexcept;

// The format of the `label`, which may be null, settles what the content leaves open: a SEQUENCE of two or three
// INTEGERs, or an object too broken to tell.
Result<const Format*> identify(ByteView der, const Format* label, ReadContext& context);

inline bool knows_label(std::string_view label) noexcept { return format_by_label(label) != nullptr; }

// Fails if the caller does not allow the form.
Failure admit_form(Form form, const ReadOptions& options);

// Tags alone can't tell these formats apart, so `identify` looks at their numbers.
extern const Format rsa_public_key_format, dsa_public_key_format, dsa_private_key_format, dsa_parameters_format,
    x942_parameters_format, pkcs3_parameters_format;

// Fails if an object that starts with `start` may not have `size` bytes.
Failure check_piece_size(ByteView start, std::size_t size, const Limits& limits);

// A large object gets all its room at once, since growing by doubling would take twice the memory. But this
// much of it must have arrived first. Otherwise a header of a few bytes could make us reserve a great deal.
constexpr std::size_t bytes_before_reserving(std::size_t declared_size) noexcept { return declared_size / 8; }

}  // namespace keycodec::intake

// Whether a DER or BER object has the tags of a format. Its start is enough.
namespace keycodec::intake::shape {

bool public_key_info(const codec::Outline& object) noexcept;
bool private_key_info(const codec::Outline& object) noexcept;
bool encrypted_key_info(const codec::Outline& object) noexcept;
bool rsa_private_key(const codec::Outline& object) noexcept;
bool ec_private_key(const codec::Outline& object) noexcept;
bool dsa_private_key(const codec::Outline& object) noexcept;
bool ec_parameters(const codec::Outline& object) noexcept;
bool x942_parameters(const codec::Outline& object) noexcept;
bool pkcs7(const codec::Outline& object) noexcept;
bool pkcs12(const codec::Outline& object) noexcept;

// The INTEGERs from `member` on, up to seven.
struct Numbers {
    explicit Numbers(codec::Outline member) noexcept;

    [[nodiscard]] bool starts_with_version() const noexcept { return leading[0].bits() <= 8; }

    std::array<IntegerView, 7> leading;
    std::size_t count = 0;
    bool more = false;
};

}  // namespace keycodec::intake::shape
