#include "json.hpp"

#include <nlohmann/json.hpp>

namespace cli {
namespace {

using Json = nlohmann::ordered_json;

// Room for all of an object's members spares copying the earlier ones each time it grows.
Json object(std::size_t members) {
    Json value = Json::object();
    value.get_ref<Json::object_t&>().reserve(members);
    return value;
}

template <class Value>
void set(Json& json, const char* name, Value&& value) {
    json.get_ref<Json::object_t&>().emplace_back(name, std::forward<Value>(value));
}

template <class Value>
void set_if(Json& json, const char* name, const std::optional<Value>& value) {
    if (value) set(json, name, *value);
}

void set_if(Json& json, const char* name, std::string_view text) {
    if (!text.empty()) set(json, name, text);
}

void set_pss(Json& json, const std::optional<keycodec::PssParameters>& pss) {
    if (pss)
        set(json, "pss",
            Json{{"hash", pss->hash.name()}, {"mask_hash", pss->mask_hash.name()}, {"salt_length", pss->salt_length}});
}

Json json_of(const KeyFacts& key) {
    Json json = object(8);
    set_if(json, "algorithm", key.algorithm);
    set(json, "oid", key.oid);
    set_if(json, "curve", key.curve);
    set_if(json, "bits", key.bits);
    set_if(json, "security_bits", key.security_bits);
    set_if(json, "spki_sha256", key.spki_sha256);
    if (key.inherits_parameters) set(json, "inherits_parameters", true);
    set_pss(json, key.pss);
    return json;
}

Json json_of(const SignatureFacts& signature) {
    Json json = object(3);
    set_if(json, "algorithm", signature.algorithm);
    set_if(json, "oid", signature.oid);
    set_pss(json, signature.pss);
    return json;
}

Json json_of(const keycodec::Findings& findings) {
    Json list = Json::array();
    for (const keycodec::Finding& finding : findings) {
        Json json = object(5);
        set(json, "rule", finding.rule);
        set(json, "level", to_string(finding.level));
        set(json, "message", finding.message);
        set(json, "reference", finding.reference);
        set_if(json, "path", finding.path);
        list.push_back(std::move(json));
    }
    return list;
}

Json json_of(const keycodec::Error& error) {
    Json json = object(5);
    set(json, "code", to_string(error.code()));
    set(json, "message", error.message());
    set_if(json, "path", error.place().path);
    set_if(json, "offset", error.place().offset);
    set_if(json, "line", error.place().line);
    return json;
}

// Only a file's name can be other than UTF-8.
std::string line_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace

std::string to_json(const Record& record) {
    Json json = object(14);
    set(json, "file", record.file);
    set(json, "index", record.index);
    if (record.error) set(json, "error", json_of(*record.error));
    set_if(json, "kind", record.kind);
    set_if(json, "subject", record.subject);
    set_if(json, "issuer", record.issuer);
    if (record.key) set(json, "key", json_of(*record.key));
    if (record.signature) set(json, "signature", json_of(*record.signature));
    if (record.key_usage) set(json, "key_usage", names_of(*record.key_usage));
    set_if(json, "ca", record.ca);
    if (record.encrypted) set(json, "encrypted", true);
    if (record.dialect) set(json, "dialect", to_string(*record.dialect));
    set_if(json, "verified", record.verified);
    if (record.findings) set(json, "findings", json_of(*record.findings));
    return line_of(json);
}

std::string error_to_json(std::string_view file, const keycodec::Error& error) {
    return to_json(Record{.file = file, .error = error});
}

std::string to_json(std::initializer_list<std::pair<const char*, JsonValue>> members) {
    Json json = object(members.size());
    for (const auto& member : members) {
        const auto add = [&](const auto& value) {
            if constexpr (requires { value.empty(); }) {
                if (value.empty()) return;
            }
            set(json, member.first, value);
        };
        std::visit(add, member.second);
    }
    return line_of(json);
}

}  // namespace cli
