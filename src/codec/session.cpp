#include "codec/session.hpp"

#include "codec/der_reader.hpp"
#include "codec/structs.hpp"
#include "codec/tlv.hpp"
#include "codec/writer.hpp"

namespace keycodec {
namespace codec {
namespace {

bool is_default(const Member& member, const void* value) {
    const Buffer der = encode(*member.type->descriptor, value);
    const ByteView inside = Outline(member.default_value).contents();
    if (member.explicit_tag) return equal(der.view(), inside);
    return member.tag.first == 0 ? equal(der.view(), member.default_value)
                                 : equal(Outline(der.view()).contents(), inside);
}

void drop_defaults(const Type& type, void* value) {
    if (type.kind == Type::Kind::list) {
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

Result<const NamedType*> find_named(const asn1::detail::Identity& wanted) {
    const NamedType* found = wanted.schema != nullptr ? wanted.schema().find(wanted.module, wanted.name)
                                                      : find_named_type(wanted.module, wanted.name);
    if (found != nullptr && found->layout == wanted.layout) return found;
    return unsupported("the header of ", wanted.module, ".", wanted.name,
                       " is of another build than the library; compile against this one");
}

}  // namespace

Failure read_named(const NamedType& type, ByteView der, const Limits& limits, const asn1::detail::Visit& take) {
    if (der.size() > limits.object_bytes)
        return over_limit(concat("the value has ", der.size(), " bytes"), limits.object_bytes, "object_bytes");
    DerReader reader(der, limits);
    reader.be_strict(limits.object_bytes);
    if (type.secret) reader.keep_secret();
    const auto value = reader.read(*type.type, der);
    if (!value) return value.error();
    Session session{limits};
    take(Cursor(*type.type, const_cast<void*>(*value), session));
    return session.failure;
}

// What is written is read back, so that one piece of code holds both directions to the module.
Result<Secret> write_named(const NamedType& type, const Limits& limits, const asn1::detail::Visit& give) {
    const Type& schema = *type.type;
    Arena arena;
    Session session{limits, &arena};
    void* value = arena.allocate(schema.size);
    give(Cursor(schema, value, session));
    if (session.failure) return *session.failure;
    drop_defaults(schema, value);
    Buffer der = encode(*schema.descriptor, value);
    if (const auto failure = read_named(type, der.view(), limits, [](const Cursor& /*value*/) {}))
        return Error(failure->code(), failure->message(), {.path = failure->place().path});
    return to_secret(std::move(der));
}

}  // namespace codec

std::optional<Error> asn1::detail::read(const Identity& type, ByteView der, const Limits& limits, const Visit& take) {
    const auto named = codec::find_named(type);
    return named ? codec::read_named(**named, der, limits, take) : named.error();
}

Result<Secret> asn1::detail::write(const Identity& type, const Limits& limits, const Visit& give) {
    const auto named = codec::find_named(type);
    return named ? codec::write_named(**named, limits, give) : named.error();
}

}  // namespace keycodec
