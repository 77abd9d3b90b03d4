// Cuts a file into the values of an ASN.1 type.
#include <keycodec/asn1_type.hpp>

#include "codec/values/session.hpp"
#include "core/access.hpp"
#include "intake/pieces.hpp"
#include "text/pem/scanner.hpp"
#include "text/wrapping/bare.hpp"
#include "text/wrapping/escapes.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::asn1 {
namespace {

bool is_run_of_values(ByteView rest) noexcept {
    if (rest.empty()) return false;
    while (!rest.empty()) {
        const codec::Outline value(rest);
        if (value.done() || !value.size()) return false;
        rest = rest.subspan(*value.size());
    }
    return true;
}

class ValueFile {
public:
    ValueFile(const std::optional<Type>& type, const std::function<void(const Result<Type::Value>&)>& visit,
              const Limits& limits)
        : type_(type), visit_(visit), options_{.limits = limits} {}

    void read(ByteView input) {
        if (is_whole_values(input)) return cut(input);
        auto text = std::make_shared<text::Input>(input);
        text::narrow(text);
        text->count_lines('\n');
        const std::string_view start = text->peek(text::Input::window).substr(0, text::Input::window);
        if (const intake::Format* format = type_ ? nullptr : intake::format_of_text(start); format != nullptr)
            return visit_(not_asn1());
        const bool is_binary = std::ranges::any_of(start.substr(0, 64), is_control);
        if (const auto escapes = is_binary ? text::Escapes::none : text::find_escapes(start);
            escapes != text::Escapes::none)
            text::unescape(text, escapes);
        const auto anything = [](std::string_view) { return true; };
        if (is_binary ||
            !text::decode_digits(text, text::find_digits(text->peek(text::Input::window), anything), options_.limits)) {
            if (!read_blocks(*text)) cut(input);
            return;
        }
        Buffer bytes;
        text->transfer(SIZE_MAX, &bytes);
        if (const auto failure = text->take_failure()) return starts_as_value(input) ? cut(input) : visit_(*failure);
        text::Input inner(bytes.view());
        if (is_whole_values(bytes.view()) || !read_blocks(inner)) cut(bytes.view());
    }

private:
    static Error not_asn1() {
        return with_hint(unsupported("this form of key is not ASN.1"), Hint::convert_to_asn1, "; ");
    }

    // Whether the input is all binary values. Text can have such framing by chance, so the first must fit its type.
    [[nodiscard]] bool is_whole_values(ByteView input) const {
        if (!is_run_of_values(input)) return false;
        const ByteView first = input.first(codec::Outline(input).size().value_or(0));
        if (!type_) return intake::format_by_tags(first) != nullptr;
        return !codec::read_named(*Access::data(*type_), first, options_.limits, codec::decoding(EncodingRules::ber),
                                  [](const codec::Cursor& /*value*/) {});
    }

    // Whether an input that failed as base64 or hex may be damaged DER. It is then given the reader's error instead.
    [[nodiscard]] bool starts_as_value(ByteView input) const noexcept {
        const std::uint8_t first = type_ ? Access::data(*type_)->type->tag.first : codec::tag::sequence;
        return is_run_of_values(input) || input[0] == first ||
               (input.size() > 1 && input[1] >= 0x80 && input[1] <= 0x84);
    }

    // Hands over each value. Bytes at the end stay on the last one, as trailing data, unless they start with its tag.
    void cut(ByteView der) {
        do {
            std::size_t size = codec::Outline(der).size().value_or(der.size());
            const codec::Outline next(der.subspan(size));
            if (next.done() || (!next.size() && next.tag() != der[0])) size = der.size();
            hand_over(der.first(size), nullptr);
            der = der.subspan(size);
        } while (!der.empty());
    }

    // Returns whether there was a PEM block.
    bool read_blocks(text::Input& input) {
        const auto any_label = [](std::string_view) { return Failure(); };
        const auto no_larger = [](Buffer& so_far, const Limits& given) -> Failure {
            return over_limit(concat("the value has ", so_far.size(), " bytes or more"), given.object_bytes,
                              "object_bytes");
        };
        text::PemScanner scanner({any_label, intake::knows_label, no_larger});
        bool found = false;
        while (auto piece = scanner.next(input, options_.limits)) {
            found = true;
            if (!*piece) {
                visit_(piece->error());
            } else if ((*piece)->encryption) {
                visit_(on_line(unsupported("the block is encrypted, and its contents are not DER"),
                               (*piece)->line.value_or(1)));
            } else {
                if (!type_) intake::drop_trust_data(**piece);
                hand_over((*piece)->bytes.view(), intake::format_by_label((*piece)->label.value_or("")));
            }
        }
        return found;
    }

    void hand_over(ByteView bytes, const intake::Format* label) {
        if (type_) return visit_(Type::Value{*type_, bytes});
        context_.budget.work.renew();
        const auto format = intake::identify(bytes, label, context_);
        if (!format) return visit_(format.error());
        const auto type = (*format)->type.empty() ? not_asn1() : Type::find((*format)->type);
        visit_(type ? Result<Type::Value>({*type, bytes}) : type.error());
    }

    const std::optional<Type>& type_;
    const std::function<void(const Result<Type::Value>&)>& visit_;
    ReadOptions options_;
    formats::ReadContext context_{options_};
};

}  // namespace

void Type::for_each_value(ByteView input, const std::optional<Type>& type,
                          const std::function<void(const Result<Value>&)>& visit, const Limits& limits) {
    ValueFile(type, visit, limits).read(input);
}

std::vector<Result<Secret>> Type::values_in(ByteView input, const Limits& limits) const {
    std::vector<Result<Secret>> values;
    const auto keep = [&](const Result<Value>& value) {
        values.push_back(value ? Result<Secret>(Secret(value->bytes)) : value.error());
    };
    for_each_value(input, *this, keep, limits);
    return values;
}

}  // namespace keycodec::asn1
