#include <keycodec/asn1_type.hpp>

#include "formats/asn1/json.hpp"
#include "formats/asn1/tree.hpp"
#include "intake/formats.hpp"
#include "intake/shape.hpp"
#include "text/bare.hpp"
#include "text/pem_scanner.hpp"

namespace keycodec::asn1 {
namespace {

using Values = std::vector<Result<Secret>>;

bool is_run_of_values(std::string_view bytes) noexcept {
    for (ByteView rest = bytes_of(bytes); !rest.empty();) {
        const codec::Outline value(rest);
        if (value.done() || !value.size()) return false;
        rest = rest.subspan(*value.size());
    }
    return !bytes.empty();
}

// What is left after the last whole value goes with it, as trailing data.
Values cut_into_values(ByteView der) {
    Values values;
    do {
        std::size_t size = codec::Outline(der).size().value_or(der.size());
        if (const codec::Outline next(der.subspan(size)); next.done() || !next.size()) size = der.size();
        values.emplace_back(Secret(der.first(size)));
        der = der.subspan(size);
    } while (!der.empty());
    return values;
}

Values blocks_in(text::Input& input, const Limits& limits) {
    const auto any_label = [](std::string_view) { return Failure(); };
    const auto no_larger = [](Buffer& so_far, const Limits& given) -> Failure {
        return over_limit(concat("the value has ", so_far.size(), " bytes or more"), given.object_bytes,
                          "object_bytes");
    };
    text::PemScanner scanner(
        {any_label, [](std::string_view label) { return intake::format_by_label(label) != nullptr; }, no_larger});
    Values values;
    while (auto piece = scanner.next(input, limits)) {
        if (!*piece) {
            values.emplace_back(piece->error());
        } else if ((*piece)->encryption) {
            values.emplace_back(on_line(unsupported("the block is encrypted, and its contents are not DER"),
                                        (*piece)->line.value_or(1)));
        } else {
            values.emplace_back(to_secret(std::move((*piece)->bytes)));
        }
    }
    return values;
}

Result<Secret> render(const codec::NamedType& type, ByteView der, const Limits& limits,
                      const std::function<void(const codec::Cursor&, Buffer&)>& write) {
    Buffer text;
    if (auto failure = codec::read_named(type, der, limits, [&](const codec::Cursor& value) { write(value, text); }))
        return *failure;
    return to_secret(std::move(text));
}

}  // namespace

Result<Type> Type::find(std::string_view name) {
    if (const std::size_t dot = name.find('.'); dot != std::string_view::npos) {
        if (const auto* type = codec::find_named_type(name.substr(0, dot), name.substr(dot + 1))) return Type(*type);
    }
    std::vector<Type> found;
    std::string same;
    std::string alike;
    for (const Type& type : all()) {
        const std::string full = concat(type.module(), ".", type.name());
        if (equal_ignoring_case(type.name(), name) || equal_ignoring_case(full, name)) alike = full;
        if (type.name() != name) continue;
        found.push_back(type);
        same += (same.empty() ? "" : " or ") + full;
    }
    if (found.size() == 1) return found.front();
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
    const intake::Format* format = intake::format_by_tags(der);
    return data_->secret ||
           (format != nullptr && format->secret && !intake::shape::encrypted_key_info(codec::Outline(der)));
}

Values Type::values_in(ByteView input, const Limits& limits) const {
    // Text can be a run of values by chance, but hardly one of this type.
    const auto first = codec::Outline(input).size();
    if (first && is_run_of_values(text_of(input)) &&
        !codec::read_named(*data_, input.first(*first), limits, [](const auto&) {}))
        return cut_into_values(input);
    auto text = std::make_shared<text::Input>(input);
    text::narrow(text);
    text->count_lines('\n');
    Buffer narrowed;
    if (text::unwrap_bare_text(
            text, [](std::string_view) { return true; }, limits)) {
        text->transfer(SIZE_MAX, &narrowed);
        if (auto failure = text->take_failure())
            return is_run_of_values(text_of(input)) ? cut_into_values(input) : Values{*failure};
        return cut_into_values(narrowed.view());
    }
    Values blocks = blocks_in(*text, limits);
    return blocks.empty() ? cut_into_values(input) : blocks;
}

Result<Secret> Type::to_tree(ByteView der, const Limits& limits) const {
    return render(*data_, der, limits,
                  [&](const codec::Cursor& value, Buffer& text) { formats::write_tree(name(), value, limits, text); });
}

Result<Secret> Type::to_json(ByteView der, const Limits& limits) const {
    return render(*data_, der, limits, formats::write_json);
}

Result<Secret> Type::from_json(std::string_view json, const Limits& limits) const {
    constexpr std::size_t wordiness = 8;
    if (json.size() / wordiness > limits.object_bytes)
        return over_limit(concat("an eighth of the JSON has ", json.size() / wordiness, " bytes"), limits.object_bytes,
                          "object_bytes");
    auto input = std::make_shared<text::Input>(bytes_of(json));
    if (json.starts_with("\xEF\xBB\xBF")) text::narrow(input);
    Buffer text(bytes_of(input->peek(0)));
    const auto tree = formats::parse_json(text, limits);
    if (!tree) return tree.error();
    return codec::write_named(*data_, limits, [&](const codec::Cursor& value) { formats::read_json(*tree, value); });
}

}  // namespace keycodec::asn1
