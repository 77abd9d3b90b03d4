// The commands about the types of the ASN.1 modules: asn1 types, decode and encode.
#include <keycodec/asn1_type.hpp>

#include "arguments/settings.hpp"
#include "commands/commands.hpp"
#include "core/hint.hpp"
#include "intake/asn1/text.hpp"
#include "io/input.hpp"
#include "io/output.hpp"
#include "report/advice.hpp"
#include "report/human.hpp"
#include "report/json.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::asn1::Type;

Type find_type(const Options& options) {
    const auto type = Type::find(options.type);
    if (type) return *type;
    if (type.error().code() == keycodec::ErrorCode::absent)
        throw no_such("type", options.type, type_names(), "asn1 types");
    throw Stop(type.error().message());
}

keycodec::Result<keycodec::Secret> shown(const Type::Value& value, const Options& options,
                                         const keycodec::Limits& limits) {
    using enum keycodec::asn1::EncodingRules;
    const auto rules = options.ber ? ber : der;
    const Type type = value.type.with_rules(rules);
    auto text = options.json ? type.to_json(value.bytes, limits)
                             : keycodec::intake::to_tree(type, value.bytes, rules, limits, with_flags);
    // A value that can't be read is not shown in any case, and its own error says more.
    if (options.reveal || !(text ? type.is_secret_within(value.bytes, limits) : type.is_secret())) return text;
    return keycodec::Error(keycodec::ErrorCode::unsupported,
                           "this is or can hold a private key, which only --reveal shows");
}

keycodec::Error with_advice(const keycodec::Error& error) {
    const auto code = error.code();
    if (code != keycodec::ErrorCode::unrecognized && code != keycodec::ErrorCode::ambiguous) return error;
    const auto cause = hint_of(error) == keycodec::Hint::other_asn1 ? without_hint(error) : with_flags(error);
    return {code, cause.message() + "; to read it as any type of the modules, or as ANY, give --type", error.place()};
}

Status decode_file(const std::optional<Type>& type, const std::string& file, const Options& options,
                   const keycodec::Limits& limits) {
    Status status = fine;
    std::size_t index = 0;
    const auto show = [&](const keycodec::Result<Type::Value>& value) {
        const auto text = value ? shown(*value, options, limits) : type ? value.error() : with_advice(value.error());
        if (!text) {
            status = unreadable;
            options.json ? print_json(Record{.file = file, .index = index, .error = text.error()})
                         : complain(file, text.error());
        } else if (options.json) {
            const JsonText json{keycodec::text_of(text->reveal())};
            print_json({{"file", file}, {"index", index}, {"type", value->type.name()}, {"value", json}});
        } else {
            if (index > 0 || &file != &options.files.front()) print("\n");
            if (options.files.size() > 1) print(keycodec::printable(file) + ": ");
            print(keycodec::text_of(text->reveal()));
        }
        ++index;
    };
    Type::for_each_value(read_secret(file, limits.crl_bytes).reveal(), type, show, limits);
    return status;
}

}  // namespace

Status asn1_types(const Options& options) {
    for (const Type& type : Type::all()) {
        options.json ? print_json({{"module", type.module()}, {"type", type.name()}})
                     : print(std::string(type.module()) + "." + std::string(type.name()) + "\n");
    }
    return fine;
}

Status asn1_decode(const Options& options) {
    const auto type = options.type.empty() ? std::nullopt : std::optional(find_type(options));
    const Settings settings(options);
    Status status = fine;
    for (const std::string& file : options.files) {
        try {
            status = std::max(status, decode_file(type, file, options, settings.policy.limits));
        } catch (const Stop& stop) {
            if (stop.file().empty()) throw;
            options.json ? print_json(Record{.file = file, .error = stop.error()}) : complain(file, stop.error());
            status = unreadable;
        }
    }
    return status;
}

Status asn1_encode(const Options& options) {
    const Type type = find_type(options);
    const keycodec::Limits limits = Settings(options).policy.limits;
    const std::string& file = options.files[0];
    const auto der =
        or_stop(type.from_json(keycodec::text_of(read_secret(file, limits.crl_bytes).reveal()), limits), file);
    deliver(options, {der.reveal()}, {.binary = true, .secret = type.is_secret_within(der.reveal(), limits)});
    return fine;
}

}  // namespace cli
