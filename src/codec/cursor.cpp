#include "codec/characters.hpp"
#include "codec/contents.hpp"
#include "codec/der_reader.hpp"
#include "codec/session.hpp"
#include "codec/structs.hpp"

namespace keycodec::asn1::detail {

Cursor::Cursor(const codec::Type& type, void* value, codec::Session& session)
    : type_(&type), value_(value), session_(&session) {
    while (type_->terms->only_a_tag) {
        const codec::Member& inner = type_->members[0];
        void* slot = codec::at(value_, inner.offset);
        if (inner.pointer && session.arena != nullptr && *static_cast<void**>(slot) == nullptr)
            *static_cast<void**>(slot) = session.arena->allocate(inner.type->size);
        value_ = codec::stored_member(*type_, value_, 0);
        type_ = inner.type;
    }
}

Cursor Cursor::below(const codec::Type& type, void* value, std::size_t index) const {
    Cursor inner(type, value, *session_);
    inner.parent_ = this;
    inner.index_ = index;
    inner.depth_ = depth_ + (type_->kind != codec::Type::Kind::choice || type_->members[index].explicit_tag ? 1 : 0);
    return inner;
}

void Cursor::refuse(std::string message, ErrorCode code) const {
    if (session_->failure) return;
    std::string path;
    for (const Cursor* step = this; step->parent_ != nullptr; step = step->parent_) {
        const bool is_element = step->parent_->type_->kind == codec::Type::Kind::list;
        path.insert(0, is_element ? concat("[", step->index_, "]") : concat(".", codec::member_of(*step).name));
    }
    session_->failure.emplace(code, std::move(message), Place{.path = path.substr(path.starts_with('.') ? 1 : 0)});
}

bool Cursor::failed() const noexcept { return session_->failure.has_value(); }

std::optional<Cursor> Cursor::member(std::size_t index) const {
    void* value = codec::stored_member(*type_, value_, index);
    const codec::Member& known = type_->members[index];
    return value != nullptr ? std::optional(below(*known.type, value, index)) : std::nullopt;
}

std::size_t Cursor::count(std::size_t each_size) const {
    const std::size_t elements = codec::stored_elements(value_).size();
    session_->memory += elements * each_size;
    if (session_->memory <= codec::DerReader::memory_for(session_->limits.object_bytes)) return elements;
    refuse(codec::DerReader::too_much_memory, ErrorCode::limit);
    return 0;
}

Cursor Cursor::element(std::size_t index) const {
    return below(*type_->members[0].type, codec::stored_elements(value_)[index], index);
}

std::size_t Cursor::count_unknown() const noexcept {
    const auto* unknown = type_->extensible && type_->kind <= codec::Type::Kind::choice
                              ? codec::Unknown::in(codec::context_of(*type_, value_))
                              : nullptr;
    return unknown != nullptr ? unknown->size() : 0;
}

ByteView Cursor::unknown(std::size_t index) const noexcept {
    return (*codec::Unknown::in(codec::context_of(*type_, value_)))[index];
}

ByteView Cursor::encoding() const noexcept {
    if (parent_ == nullptr) return session_->input;
    const codec::Type& owner = *parent_->type_;
    const void* value = owner.kind == codec::Type::Kind::list ? codec::stored_elements(parent_->value_)[index_]
                                                              : codec::stored_member(owner, parent_->value_, index_);
    return session_->reader->encoding_of(codec::member_of(*this), value);
}

ByteView Cursor::octets() const noexcept { return codec::stored_octets(value_); }
std::size_t Cursor::bit_count() const noexcept { return codec::stored_bit_count(value_); }
bool Cursor::boolean() const noexcept { return *static_cast<const wire::BOOLEAN_t*>(value_) != 0; }
std::string Cursor::text() const { return codec::to_utf8(type_->universal, octets()); }

bool Cursor::may_descend() const {
    const std::size_t most = session_->limits.nesting;
    if (depth_ > most)
        refuse(over_limit(concat("values are nested ", depth_, " deep"), most, "nesting").message(), ErrorCode::limit);
    if (session_->arena->heap_size() > codec::DerReader::memory_for(session_->limits.object_bytes))
        refuse(codec::DerReader::too_much_memory, ErrorCode::limit);
    return !session_->failure;
}

// Each takes two octets at least, so a value that is far too long is refused before it is built.
bool Cursor::may_add_element() const {
    const std::size_t most = session_->limits.object_bytes;
    if (++session_->elements > most / 2)
        refuse(over_limit(concat("the value has ", 2 * session_->elements, " bytes or more"), most, "object_bytes")
                   .message(),
               ErrorCode::limit);
    return may_descend();
}

std::optional<Cursor> Cursor::add_member(std::size_t index) const {
    if (!may_descend()) return std::nullopt;
    if (type_->kind == codec::Type::Kind::choice) codec::store_chosen(*type_, value_, index + 1);
    const codec::Member& known = type_->members[index];
    if (known.pointer)
        *static_cast<void**>(codec::at(value_, known.offset)) = session_->arena->allocate(known.type->size);
    return member(index);
}

std::optional<Cursor> Cursor::add_element() const {
    if (!may_add_element()) return std::nullopt;
    void* slot = codec::append_slot(value_, *session_->arena);
    *static_cast<void**>(slot) = session_->arena->allocate(type_->members[0].type->size);
    return element(codec::stored_elements(value_).size() - 1);
}

void Cursor::leave_out(std::size_t index) const {
    const codec::Member& known = type_->members[index];
    if (!known.optional) refuse(concat("the required field ", known.name, " is missing"));
}

// A copy that lives as long as the value.
std::optional<ByteView> Cursor::keep(ByteView octets) const {
    const std::size_t most = std::min<std::size_t>(session_->limits.object_bytes, INT32_MAX);
    if (octets.size() <= most) return session_->arena->copy(octets);
    refuse(over_limit(concat("the value has ", octets.size(), " bytes"), most, "object_bytes").message(),
           ErrorCode::limit);
    return std::nullopt;
}

// Anything but one whole value with an unknown tag would be read back as other members.
void Cursor::add_unknown(ByteView der) const {
    if (!may_add_element()) return;
    if (codec::Outline(der).size() != der.size())
        return refuse("an unknown member must be the DER of exactly one value");
    if (const codec::Member* known = type_->member_at_marker(der))
        return refuse(concat("an unknown member has the tag of ", known->name));
    ++session_->unknown_count;
    if (const auto copy = keep(der)) codec::store_unknown(*type_, value_, *copy, *session_->arena);
}

void Cursor::set_octets(ByteView octets) const {
    if (type_->kind == codec::Type::Kind::any && codec::Outline(octets).size() != octets.size())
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
    const auto contents = codec::from_utf8(type_->universal, text);
    if (!contents)
        return refuse(concat("the text is not UTF-8, or has a character that ", codec::tag::name(type_->universal),
                             " can't have"));
    set_octets(contents->view());
}

void take_simple(const Cursor& from, Oid& value) {
    const auto oid = Oid::from_contents(from.octets());
    if (!oid) from.refuse("an OBJECT IDENTIFIER of more than 63 octets can't be held", ErrorCode::unsupported);
    value = oid.value_or(Oid());
}

void take_simple(const Cursor& from, std::int64_t& enumerated) {
    enumerated = keycodec::Integer(from.octets()).signed_value().value_or(0);
}

}  // namespace keycodec::asn1::detail
