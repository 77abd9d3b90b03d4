#include "codec/values/session.hpp"

#include "codec/read/der_reader.hpp"
#include "codec/tlv/tlv.hpp"
#include "codec/values/structs.hpp"
#include "codec/write/writer.hpp"

namespace keycodec {
namespace codec {
namespace {

bool is_default(const Member& member, const void* value) {
    if (member.type->kind == WireType::Kind::boolean)
        return (*static_cast<const wire::BOOLEAN_t*>(value) != 0) == (member.default_value.back() != 0);
    const Buffer der = encode(*member.type->descriptor, value);
    const ByteView inside = Outline(member.default_value).contents();
    if (member.explicit_tag) return equal(der.view(), inside);
    return member.tag.first == 0 ? equal(der.view(), member.default_value)
                                 : equal(Outline(der.view()).contents(), inside);
}

void drop_defaults(const WireType& type, void* value) {
    if (!type.has_defaults) return;
    if (type.kind == WireType::Kind::list) {
        for (void* element : stored_elements(value)) drop_defaults(*type.members[0].type, element);
        return;
    }
    for (std::size_t i = 0; i < type.members.size(); ++i) {
        const Member& member = type.members[i];
        void* held = stored_member(type, value, i);
        if (held == nullptr) continue;
        drop_defaults(*member.type, held);
        if (!member.default_value.empty() && is_default(member, held))
            *static_cast<void**>(at(value, member.offset)) = nullptr;
    }
}

Result<const void*> read_within(const Limits& limits, DerReader& reader, const NamedType& type, ByteView bytes) {
    const Failure too_large = check_object_size(bytes.size(), limits, "the value");
    return too_large ? *too_large : reader.read(*type.type, bytes);
}

ReaderOptions options_for(const NamedType& type, ReaderOptions options) noexcept {
    options.hide_bytes = type.secret;
    return options;
}

std::unique_ptr<DerReader> reader_for(const NamedType& type, ByteView bytes, const Limits& limits,
                                      const ReaderOptions& options) {
    return std::make_unique<DerReader>(bytes, limits, options_for(type, options));
}

// The advice is given only if BER gets past the fault.
[[gnu::cold]] Error with_advice(const Error& error, const NamedType& type, ByteView bytes, const Limits& limits) {
    if (error.code() != ErrorCode::not_der && error.code() != ErrorCode::malformed) return error;
    const auto reader = reader_for(type, bytes, limits, decoding(asn1::EncodingRules::ber));
    if (const auto again = read_within(limits, *reader, type, bytes); !again) {
        const bool same = again.error().code() == error.code() && again.error().place().offset == error.place().offset;
        if (same || error.code() != ErrorCode::not_der) return error;
    }
    return with_hint(error, Hint::ber, "; read it as BER, ");
}

Failure lend(const DerReader& reader, const NamedType& type, const void* value, ByteView bytes, const Limits& limits,
             const Visit& take) {
    Session session{.limits = limits, .reader = &reader, .input = bytes, .memory = reader.memory_in_use()};
    take(Cursor(*type.type, const_cast<void*>(value), session));
    return session.failure;
}

// `reader` is an optional or a pointer. It is released before a second one looks for advice.
Failure read_with(auto& reader, const NamedType& type, ByteView bytes, const Limits& limits, const Visit& take) {
    const auto value = read_within(limits, *reader, type, bytes);
    if (!value && reader->options().allow_ber) return value.error();
    if (!value) {
        reader.reset();
        return with_advice(value.error(), type, bytes, limits);
    }
    return lend(*reader, type, *value, bytes, limits, take);
}

Result<Buffer> write_identified(const asn1::detail::Identity& type, const Limits& limits, const Visit& give,
                                const ReaderOptions& options = decoding(asn1::EncodingRules::der)) {
    TypeFinder finder;
    const auto named = finder.find(type);
    return named ? write_named(**named, limits, give, options) : named.error();
}

}  // namespace

Result<const NamedType*> TypeFinder::find(const asn1::detail::Identity& wanted) {
    if (wanted.element != nullptr) {
        const auto element = find(*wanted.element);
        return element ? &lists_.emplace_front(**element, wanted.name).named() : element;
    }
    const auto in = [&](const Schema& schema) { return schema.find(wanted.module, wanted.name, wanted.layout); };
    if (const NamedType* found = in(wanted.schema != nullptr ? wanted.schema() : bundled_schema())) return found;
    if (const NamedType* found = wanted.schema == nullptr ? in(own_schema()) : nullptr) return found;
    return unsupported("the header of ", wanted.module, ".", wanted.name,
                       " is of another build than the library; compile against this one");
}

Failure read_named(const NamedType& type, ByteView bytes, const Limits& limits, ReaderOptions options,
                   const Visit& take) {
    auto reader = reader_for(type, bytes, limits, options);  // on the heap, since `take` may call this again
    return read_with(reader, type, bytes, limits, take);
}

Failure build_named(const NamedType& type, const Limits& limits, const Visit& give, const Visit& take) {
    Arena arena;
    Session session{.limits = limits, .arena = &arena};
    void* value = arena.allocate(type.type->size);
    give(Cursor(*type.type, value, session));
    if (!session.failure) take(Cursor(*type.type, value, session));
    return session.failure;
}

Result<Buffer> write_named(const NamedType& type, const Limits& limits, const Visit& give, const ReaderOptions& options,
                           const Visit& take) {
    const WireType& schema = *type.type;
    Arena arena;
    Session session{.limits = limits, .arena = &arena};
    void* value = arena.allocate(schema.size);
    give(Cursor(schema, value, session));
    if (session.failure) return *session.failure;
    drop_defaults(schema, value);
    Buffer der = encode(*schema.descriptor, value);
    const auto reader = reader_for(type, der.view(), limits, options);
    const auto read = read_within(limits, *reader, type, der.view());
    if (!read) return moved_to(read.error(), {.path = read.error().place().path});
    if (reader->unknown_count() != session.unknown_count)
        return malformed("an unknown alternative has the tag of a member that can stand in its place");
    if (auto failure = take ? lend(*reader, type, *read, der.view(), limits, take) : std::nullopt) return *failure;
    return der;
}

}  // namespace codec

std::optional<Error> asn1::detail::read(const Identity& type, ByteView bytes, const Reading& reading,
                                        const Visit& take) {
    codec::TypeFinder finder;
    const auto named = finder.find(type);
    if (!named) return named.error();
    codec::ReaderOptions options = codec::options_for(**named, codec::decoding(reading.rules));
    options.keep_encodings = reading.keeps_encodings;
    // Unlike `read_named`, this is not called again by `take`. So its reader can be on the stack, which is quicker.
    std::optional<codec::DerReader> reader(std::in_place, bytes, reading.limits, options);
    return codec::read_with(reader, **named, bytes, reading.limits, take);
}

Result<Bytes> asn1::detail::write(const Identity& type, const Limits& limits, const Visit& give) {
    const auto der = codec::write_identified(type, limits, give);
    if (!der) return der.error();
    return to_bytes(*der);
}

Result<Secret> asn1::detail::write_secret(const Identity& type, const Limits& limits, const Visit& give) {
    auto der = codec::write_identified(type, limits, give);
    if (!der) return der.error();
    return to_secret(std::move(*der));
}

// The value is read back as BER, since an Any in it may hold that.
std::optional<Error> asn1::detail::find_later_part(const Identity& type, const Limits& limits, const Visit& give) {
    codec::ReaderOptions options = codec::decoding(EncodingRules::ber);
    options.refuse_later_versions = true;
    const auto der = codec::write_identified(type, limits, give, options);
    return der ? Failure() : der.error();
}

std::span<const codec::NamedNumber> asn1::detail::enumerators(const Identity& type) {
    const auto named = codec::TypeFinder().find(type);
    if (!named) return {};
    const codec::WireType* inner = (*named)->type;
    while (inner->only_a_tag) inner = inner->members[0].type;
    return inner->terms->names;
}

}  // namespace keycodec
