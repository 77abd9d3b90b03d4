#include <keycodec/asn1_received.hpp>

#include "codec/values/characters.hpp"
#include "codec/values/oid.hpp"
#include "codec/values/session.hpp"
#include "codec/values/structs.hpp"

namespace keycodec::asn1::detail {
namespace {

[[gnu::cold]] void refuse_over(const Cursor& place, const char* before, std::size_t amount, const char* after,
                               std::size_t most, const char* limit) {
    place.refuse(over_limit(concat(before, amount, after), most, limit).message(), ErrorCode::limit);
}

[[gnu::cold, gnu::noinline]] void refuse_memory(const Cursor& place) {
    place.refuse(codec::too_much_memory, ErrorCode::limit);
}

std::optional<Cursor> member_at(const Cursor& owner, std::size_t index, const void* value) {
    if (value == nullptr) return std::nullopt;
    return std::optional<Cursor>(std::in_place, owner, index, owner.type().members[index], const_cast<void*>(value));
}

std::pair<std::uintptr_t, std::uint64_t> key_of(const Origin& origin) noexcept {
    return {reinterpret_cast<std::uintptr_t>(origin.address), origin.type};
}

}  // namespace

Cursor::Cursor(const codec::WireType& type, void* value, codec::Session& session)
    : type_(&type), value_(value), session_(&session) {
    if (type_->only_a_tag) enter_tags();
}

Cursor::Cursor(const Cursor& parent, std::size_t index, const codec::Member& member, void* value)
    : type_(member.type),
      value_(value),
      session_(parent.session_),
      parent_(&parent),
      index_(index),
      depth_(parent.depth_ + (parent.type_->kind != codec::WireType::Kind::choice || member.explicit_tag ? 1 : 0)),
      has_default_(!member.default_value.empty()) {
    if (type_->only_a_tag) enter_tags();
}

[[gnu::noinline]] void Cursor::enter_tags() {
    while (type_->only_a_tag) {
        const codec::Member& inner = type_->members[0];
        void* slot = codec::at(value_, inner.offset);
        if (inner.pointer && session_->arena != nullptr && *static_cast<void**>(slot) == nullptr)
            *static_cast<void**>(slot) = session_->arena->allocate(inner.type->size);
        value_ = codec::stored_member(*type_, value_, 0);
        type_ = inner.type;
    }
}

void Cursor::refuse(std::string message, ErrorCode code) const {
    if (session_->failure) return;
    std::string path;
    for (const Cursor* step = this; step->parent_ != nullptr; step = step->parent_) {
        const bool is_element = step->parent_->type_->kind == codec::WireType::Kind::list;
        path.insert(0, is_element ? concat("[", step->index_, "]") : concat(".", codec::member_of(*step).name));
    }
    session_->failure.emplace(code, std::move(message), Place{.path = path.substr(path.starts_with('.') ? 1 : 0)});
}

bool Cursor::failed() const noexcept { return session_->failure.has_value(); }

[[gnu::flatten]] std::optional<Cursor> Cursor::member(std::size_t index) const {
    return member_at(*this, index, codec::stored_member(*type_, value_, index));
}

[[gnu::flatten]] std::optional<Cursor> Cursor::member_or_default(std::size_t index) const {
    const void* value = codec::stored_member(*type_, value_, index);
    return member_at(*this, index, value != nullptr ? value : type_->members[index].default_struct);
}

bool Cursor::spend(std::size_t bytes) const {
    constexpr std::size_t beside_each_block = 32;  // the most that an allocator adds
    if (bytes != 0) session_->memory += bytes + beside_each_block;
    if (session_->memory > session_->most_memory) refuse_memory(*this);
    return !session_->failure;
}

std::size_t Cursor::memory_in_use() const noexcept { return session_->memory; }

std::size_t Cursor::count(std::size_t each_size) const {
    const std::size_t elements = codec::stored_elements(value_).size();
    return spend(elements * each_size) ? elements : 0;
}

[[gnu::flatten]] Cursor Cursor::element(std::size_t index) const {
    return {*this, index, type_->members[0], codec::stored_elements(value_)[index]};
}

std::size_t Cursor::count_unknown() const noexcept {
    const auto* unknown = type_->extensible && type_->kind <= codec::WireType::Kind::choice
                              ? codec::ValueNotes(*type_, value_).unknown()
                              : nullptr;
    return unknown != nullptr ? unknown->size() : 0;
}

ByteView Cursor::unknown(std::size_t index) const noexcept {
    return (*codec::ValueNotes(*type_, value_).unknown())[index];
}

ByteView Cursor::encoding() const noexcept {
    if (parent_ == nullptr) return session_->input;
    const codec::WireType& owner = *parent_->type_;
    const void* value = owner.kind == codec::WireType::Kind::list
                            ? codec::stored_elements(parent_->value_)[index_]
                            : codec::stored_member(owner, parent_->value_, index_);
    return session_->reader->encoding_of(codec::member_of(*this), value);
}

ByteView Cursor::octets() const noexcept { return codec::stored_octets(value_); }
ByteView Cursor::octets_to_keep() const { return spend(octets().size()) ? octets() : ByteView(); }

// Named bits have no trailing zeros, even if an extension was written with some.
std::size_t Cursor::bit_count() const noexcept {
    std::size_t count = codec::stored_bit_count(value_);
    while (!type_->terms->names.empty() && count > 0 && (octets()[(count - 1) / 8] & 0x80U >> (count - 1) % 8) == 0)
        --count;
    return count;
}

bool Cursor::boolean() const noexcept { return *static_cast<const wire::BOOLEAN_t*>(value_) != 0; }
std::string Cursor::text() const {
    std::string text = codec::to_utf8(type_->universal, octets());
    spend(text.capacity() > std::string().capacity() ? text.capacity() : 0);
    return text;
}

bool Cursor::may_descend() const {
    const Limits& limits = session_->limits;
    if (depth_ > limits.nesting) refuse_over(*this, "values are nested ", depth_, " deep", limits.nesting, "nesting");
    if (session_->arena->heap_size() > session_->most_memory) refuse_memory(*this);
    return !session_->failure;
}

// Each takes two octets at least, so a value that is far too long is refused before it is built.
bool Cursor::may_add_element() const {
    if (const std::size_t most = session_->limits.object_bytes; ++session_->elements > most / 2)
        refuse_over(*this, "the value has ", 2 * session_->elements, " bytes or more", most, "object_bytes");
    return may_descend();
}

std::optional<Cursor> Cursor::add_member(std::size_t index) const {
    if (!may_descend()) return std::nullopt;
    if (type_->kind == codec::WireType::Kind::choice) codec::store_chosen(*type_, value_, index + 1);
    codec::ValueNotes(*type_, value_).allow_keeping_size();
    const codec::Member& known = type_->members[index];
    if (known.pointer)
        *static_cast<void**>(codec::at(value_, known.offset)) = session_->arena->allocate(known.type->size);
    return member(index);
}

std::optional<Cursor> Cursor::add_element() const {
    if (!may_add_element()) return std::nullopt;
    codec::ValueNotes(*type_, value_).allow_keeping_size();
    const std::size_t index = codec::stored_elements(value_).size();
    void* element = session_->arena->allocate(type_->members[0].type->size);
    *static_cast<void**>(codec::append_slot(value_, *session_->arena)) = element;
    return std::optional<Cursor>(std::in_place, *this, index, type_->members[0], element);
}

void Cursor::leave_out(std::size_t index) const {
    const codec::Member& known = type_->members[index];
    if (!known.optional) refuse(concat("the required field ", known.name, " is missing"));
}

// A copy that lives as long as the value.
std::optional<ByteView> Cursor::keep(ByteView octets) const {
    const std::size_t most = std::min<std::size_t>(session_->limits.object_bytes, INT32_MAX);
    if (octets.size() <= most) return session_->arena->copy(octets);
    refuse_over(*this, "the value has ", octets.size(), " bytes", most, "object_bytes");
    return std::nullopt;
}

// Anything but one whole value with an unknown tag would be read back as other members.
void Cursor::add_unknown(ByteView der) const {
    if (!may_add_element()) return;
    if (codec::Outline(der).size() != der.size())
        return refuse("an unknown member must be the DER of exactly one value");
    if (const codec::Member* known = type_->member_at_marker(der, type_->past_required_additions))
        return refuse(concat("an unknown member has the tag of ", known->name));
    ++session_->unknown_count;
    if (const auto copy = keep(der)) codec::ValueNotes(*type_, value_).add_unknown(*type_, *copy, *session_->arena);
}

void Cursor::set_octets(ByteView octets) const {
    if (type_->kind == codec::WireType::Kind::any && codec::Outline(octets).size() != octets.size())
        return refuse("an ANY must be the DER of exactly one value");
    if (type_->universal == codec::tag::oid && octets.empty()) return refuse("the OBJECT IDENTIFIER is not set");
    if (const auto copy = keep(octets)) codec::store_octets(value_, *copy);
}

void Cursor::set_bits(const Bits& bits) const {
    std::size_t size = bits.size();
    while (!type_->terms->names.empty() && size > 0 && !bits.test(size - 1)) --size;
    set_octets(bits.octets().first(octets_for(size)));
    static_cast<wire::BIT_STRING_t*>(value_)->bits_unused = static_cast<int>(8 * octets_for(size) - size);
}

void Cursor::set_boolean(bool value) const noexcept { *static_cast<wire::BOOLEAN_t*>(value_) = value ? 0xFF : 0; }

void Cursor::set_text(std::string_view text) const {
    if (codec::is_own_encoding(type_->universal, bytes_of(text))) return set_octets(bytes_of(text));
    const auto contents = codec::from_utf8(type_->universal, text);
    if (!contents)
        return refuse(concat("the text is not UTF-8, or has a character that ", codec::tag::name(type_->universal),
                             " can't have"));
    set_octets(contents->view());
}

void take_simple(const Cursor& from, Oid& value) {
    if (!OidFiller::fill(value = Oid(), from.octets()))
        from.refuse(concat("an OBJECT IDENTIFIER of more than ", longest_oid, " octets can't be held"),
                    ErrorCode::unsupported);
    if (OidFiller::is_on_heap(value)) from.spend(sizeof(Oid) + from.octets().size());
}

void take_simple(const Cursor& from, Real& value) { value = Real::from_contents(from.octets_to_keep()).value_or(0.0); }

void take_simple(const Cursor& from, std::int64_t& enumerated) {
    enumerated = IntegerView(from.octets()).signed_value().value_or(0);
}

// The rest finds the bytes that a part of a Received value came as.
// A vector that doubles holds its old elements too while it does so.
void add_origin(const Cursor& from, const Origin& origin, std::vector<Origin>& origins) {
    if (origins.size() < origins.capacity() || from.spend(2 * origins.size() * sizeof origin))
        origins.push_back(origin);
}

void sort_origins(std::span<Origin> origins) noexcept { std::ranges::sort(origins, {}, key_of); }

Result<ByteView> find_origin(std::span<const Origin> origins, const void* address, std::uint64_t type) {
    const auto wanted = key_of({address, type, {}});
    const auto found = std::ranges::lower_bound(origins, wanted, {}, key_of);
    if (found != origins.end() && key_of(*found) == wanted && !found->bytes.empty()) return found->bytes;
    return Error(
        ErrorCode::absent,
        "this came as no bytes of the message: it is a DEFAULT that was left out, or a copy of a part, and not "
        "a reference to it");
}

}  // namespace keycodec::asn1::detail
