#include <keycodec/asn1_type.hpp>

#include "codec/schema/linked.hpp"
#include "intake/asn1/text.hpp"
#include "intake/recognise/formats.hpp"
#include "present/present.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::asn1 {
namespace {

bool looks_secret(ByteView der) noexcept {
    const intake::Format* format = intake::format_by_tags(der);
    return format != nullptr && format->secret && !intake::shape::encrypted_key_info(codec::Outline(der));
}

bool is_or_holds_secret(const codec::NamedType& type, const codec::Cursor& value, const present::Opener& opener) {
    const bool is_bytes =
        value.type().kind == codec::WireType::Kind::any || value.type().universal == codec::tag::octet_string;
    return type.secret || (is_bytes && looks_secret(value.octets())) || opener.holds_secret(value);
}

std::string full_name(const Type& type) { return concat(type.module(), ".", type.name()); }

Result<Buffer> der_from_json(const codec::NamedType& type, std::string_view json, const Limits& limits,
                             const codec::Visit& take = {}) {
    constexpr std::size_t wordiness = 8;
    if (json.size() / wordiness > limits.object_bytes)
        return over_limit(concat("the JSON has ", json.size(), " bytes, which count as ", json.size() / wordiness),
                          limits.object_bytes, "object_bytes", {.offset = 0});
    auto input = std::make_shared<text::Input>(bytes_of(json));
    text::narrow(input);
    Buffer text;
    text.reserve(json.size() + 4);
    input->transfer(SIZE_MAX, &text);
    Failure not_json;
    const auto give = [&](const codec::Cursor& value) {
        not_json = present::read_json(text, limits, value);
        if (not_json) value.refuse(not_json->message());
    };
    auto der = codec::write_named(type, limits, give, codec::decoding(EncodingRules::der), take);
    if (der) return der;
    if (not_json && not_json->place().offset) return *not_json;
    const std::string& path = der.error().place().path;
    return moved_to(not_json.value_or(der.error()), path.empty() ? Place{.offset = 0} : Place{.path = path});
}

Result<Secret> render(const codec::NamedType& type, ByteView bytes, const detail::Reading& reading,
                      const std::function<void(const codec::Cursor&, Buffer&)>& write) {
    Buffer text;
    if (auto failure = codec::read_named(type, bytes, reading.limits, codec::decoding(reading.rules),
                                         [&](const codec::Cursor& value) { write(value, text); }))
        return *failure;
    return to_secret(std::move(text));
}

}  // namespace

std::string detail::show(const Identity& type, const Limits& limits, const Visit& give) {
    codec::TypeFinder finder;
    const auto named = finder.find(type);
    if (!named) return named.error().message();
    const present::Opener opener(*(*named)->schema, {limits, EncodingRules::ber});
    Buffer text;
    const auto failure = codec::build_named(**named, limits, give, [&](const codec::Cursor& value) {
        if (!is_or_holds_secret(**named, value, opener)) present::write_tree(type.name, value, opener, text);
    });
    if (failure) return concat(type.name, ": not shown, since ", to_string(*failure));
    if (text.size() == 0) return concat(type.name, ": not shown, since it can hold a private key");
    return std::string(text_of(text.view()).substr(0, text.size() - 1));
}

Result<std::string> detail::write_json(const Identity& type, const Limits& limits, const Visit& give) {
    codec::TypeFinder finder;
    const auto named = finder.find(type);
    if (!named) return named.error();
    const present::Opener opener(*(*named)->schema, {limits, EncodingRules::ber});
    Buffer json;
    const auto write = [&](const codec::Cursor& value) {
        if (!is_or_holds_secret(**named, value, opener)) return present::write_json(value, json);
        value.refuse(concat("this ", type.name, " can hold a private key, and a std::string is not wiped; ",
                            "give the result of encode_secret to asn1::Type::to_json, which returns a Secret"),
                     ErrorCode::unsupported);
    };
    // The value is read back as BER, since an Any in it may hold that.
    const auto der = codec::write_named(**named, limits, give, codec::decoding(EncodingRules::ber), write);
    if (!der) return der.error();
    return std::string(text_of(json.view()));
}

Failure detail::read_json(const Identity& type, std::string_view json, const Limits& limits, const Visit& take) {
    codec::TypeFinder finder;
    const auto der = finder.find(type).and_then(
        [&](const codec::NamedType* named) { return der_from_json(*named, json, limits, take); });
    return der ? Failure() : der.error();
}

Result<Type> Type::find(std::string_view name) {
    if (const std::size_t dot = name.find('.'); dot != std::string_view::npos && dot > 0) {
        const std::string_view module = name.substr(0, dot);
        if (const auto* type = codec::find_named_type(module, name.substr(dot + 1))) return Type(*type);
        for (const codec::Schema* schema : codec::program_schemas()) {
            if (const auto* type = schema->find(module, name.substr(dot + 1))) return Type(*type);
        }
    }
    if (name == "ANY") return Type(*codec::find_named_type("", name));
    std::vector<Type> found;
    std::string alike;
    for (const Type& type : all()) {
        if (equal_ignoring_case(type.name(), name) || equal_ignoring_case(full_name(type), name))
            alike = full_name(type);
        if (type.name() == name) found.push_back(type);
    }
    // What a name means among the library's modules does not change with what else is linked.
    const auto is_linked = [](const Type& type) {
        return codec::find_named_type(type.module(), type.name()) == nullptr;
    };
    if (!std::ranges::all_of(found, is_linked)) std::erase_if(found, is_linked);
    if (found.size() == 1) return found.front();
    std::string same;
    for (const Type& type : found) same += (same.empty() ? "" : " or ") + full_name(type);
    if (!found.empty())
        return Error(ErrorCode::ambiguous, concat("several modules have a type ", name, "; say ", same));
    return Error(ErrorCode::absent,
                 concat("no module has a type ", quoted(name), alike.empty() ? "" : "; there is ", alike));
}

std::vector<Type> Type::all() {
    std::vector<Type> types;
    for (const codec::NamedType* type : codec::listed_types()) types.push_back(Type(*type));
    return types;
}

std::string_view Type::module() const noexcept { return data_->module; }
std::string_view Type::name() const noexcept { return data_->name; }

bool Type::is_secret(ByteView der) const noexcept {
    return is_secret_within(der, {.object_bytes = std::max(der.size(), Limits{}.object_bytes)});
}

bool Type::is_secret_within(ByteView der, const Limits& limits) const noexcept try {
    if (data_->secret || der.empty()) return data_->secret;
    bool found = looks_secret(der);
    const auto search = [&](const codec::Cursor& value) {
        found = present::Opener(*data_->schema, {limits, EncodingRules::ber}).holds_secret(value);
    };
    return found || codec::read_named(*data_, der, limits, codec::decoding(EncodingRules::ber), search) || found;
} catch (const std::bad_alloc&) {
    return true;
}

Result<Secret> Type::to_tree(ByteView der, const Limits& limits) const {
    return intake::to_tree(*this, der, rules_, limits, nullptr);
}

Result<Secret> Type::to_json(ByteView der, const Limits& limits) const {
    return render(*data_, der, {limits, rules_}, present::write_json);
}

Result<Secret> Type::from_json(std::string_view json, const Limits& limits) const {
    auto der = der_from_json(*data_, json, limits);
    if (!der) return der.error();
    return to_secret(std::move(*der));
}

}  // namespace keycodec::asn1

namespace keycodec {

Result<Secret> intake::to_tree(const asn1::Type& type, ByteView bytes, asn1::EncodingRules rules, const Limits& limits,
                               Error (*reword)(const Error& error)) {
    const present::Opener opener(*Access::data(type)->schema, {limits, rules}, reword);
    return asn1::render(*Access::data(type), bytes, {limits, rules}, [&](const codec::Cursor& value, Buffer& text) {
        present::write_tree(type.name(), value, opener, text);
    });
}

}  // namespace keycodec
