#include "json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace cli {
namespace {

// Appends an object's members to a line. Building a tree of nlohmann::json for each line took two fifths of the whole
// run, so the library is given only the hard part: a string that needs escapes, or may not be UTF-8.
class ObjectWriter {
public:
    explicit ObjectWriter(std::string& line) : line_(line) { line_ += '{'; }

    template <class Value>
    ObjectWriter& add(std::string_view name, const Value& value) {
        line_.append(line_.back() == '{' ? "\"" : ",\"").append(name).append("\":");
        write(value);
        return *this;
    }

    template <class Value>
    ObjectWriter& add(std::string_view name, const std::optional<Value>& value) {
        return value ? add(name, *value) : *this;
    }

    template <class Value>
    ObjectWriter& add_unless_empty(std::string_view name, const Value& value) {
        return value == Value{} ? *this : add(name, value);
    }

    ObjectWriter& add(const std::optional<Details>& details) {
        if (!details) return *this;
        add_unless_empty("fingerprint_sha256", details->fingerprint).add("version", details->version);
        add_unless_empty("subject_key_id", details->subject_key_id);
        add_unless_empty("serial", details->serial)
            .add("not_before", details->not_before)
            .add("not_after", details->not_after);
        add("this_update", details->this_update).add("next_update", details->next_update);
        add_unless_empty("subject_alt_names", details->alt_names)
            .add("subject_alt_names_error", details->alt_names_error);
        if (!details->extensions.empty()) add("extensions", details->extensions);
        return add("entries", details->crl);
    }

    void close() { line_ += '}'; }

private:
    void write(bool value) { line_ += value ? "true" : "false"; }
    void write(std::size_t value) { line_ += std::to_string(value); }
    void write(keycodec::KeyUsage usage) { write_list(names_of(usage)); }
    void write(keycodec::keynote::Dialect dialect) { write(to_string(dialect)); }
    void write(std::span<const std::string_view> texts) { write_list(texts); }
    void write(std::chrono::sys_seconds time) { write(keycodec::to_rfc3339(time)); }

    template <class Element>
    void write(const std::vector<Element>& list) {
        write_list(list);
    }

    void write(const keycodec::JwkMembers& jwk) {
        ObjectWriter(line_)
            .add_unless_empty("kid", jwk.kid)
            .add_unless_empty("use", jwk.use)
            .add_unless_empty("alg", jwk.alg)
            .add("key_ops", jwk.key_ops)
            .close();
    }

    void write(const keycodec::SshEntry& ssh) {
        ObjectWriter(line_)
            .add("type", ssh.type)
            .add_unless_empty("options", ssh.options)
            .add_unless_empty("comment", ssh.comment)
            .close();
    }

    void write(const keycodec::Pkcs12Entry& entry) {
        ObjectWriter(line_)
            .add_unless_empty("name", entry.name)
            .add_unless_empty("trusted", entry.trusted)
            .add_unless_empty("passed_over", entry.passed_over)
            .close();
    }

    void write(const keycodec::Extension& extension) {
        ObjectWriter(line_).add("oid", extension.oid).add("critical", extension.critical).close();
    }

    void write(const keycodec::Crl& crl) {
        line_ += '[';
        crl.for_each_entry([&](const keycodec::CrlEntry& entry) {
            if (line_.back() != '[') line_ += ',';
            ObjectWriter(line_)
                .add("serial", keycodec::to_hex(entry.serial))
                .add("date", entry.date)
                .add_unless_empty("reason", reason_of(entry))
                .close();
        });
        line_ += ']';
    }

    void write(std::string_view text) {
        if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
            line_.append(1, '"').append(text).append(1, '"');
        } else {
            line_ += nlohmann::json(text).dump(-1, ' ', keycodec::printable(text) != text,
                                               nlohmann::json::error_handler_t::replace);
        }
    }

    template <class List>
    void write_list(const List& list) {
        line_ += '[';
        for (const auto& element : list) {
            if (line_.back() != '[') line_ += ',';
            write(element);
        }
        line_ += ']';
    }

    void write(const keycodec::PssParameters& pss) {
        ObjectWriter(line_)
            .add("hash", pss.hash.name())
            .add("mask_hash", pss.mask_hash.name())
            .add("salt_length", std::size_t{pss.salt_length})
            .close();
    }

    void write(const KeyFacts& key) {
        ObjectWriter(line_)
            .add_unless_empty("algorithm", key.algorithm)
            .add("oid", key.oid)
            .add_unless_empty("curve", key.curve)
            .add("bits", key.bits)
            .add("security_bits", key.security_bits)
            .add_unless_empty("spki_sha256", key.spki_sha256)
            .add_unless_empty("key_id", key.key_id)
            .add_unless_empty("jwk_thumbprint", key.jwk_thumbprint)
            .add_unless_empty("ssh_fingerprint", key.ssh_fingerprint)
            .add_unless_empty("inherits_parameters", key.inherits_parameters)
            .add("pss", key.pss)
            .close();
    }

    void write(const SignatureFacts& signature) {
        ObjectWriter(line_)
            .add_unless_empty("algorithm", signature.algorithm)
            .add_unless_empty("oid", signature.oid)
            .add("pss", signature.pss)
            .close();
    }

    void write(const keycodec::Finding& finding) {
        ObjectWriter(line_)
            .add("rule", finding.rule)
            .add("level", to_string(finding.level))
            .add("message", finding.message)
            .add("reference", finding.reference)
            .add_unless_empty("path", finding.path)
            .close();
    }

    void write(const keycodec::Error& error) {
        ObjectWriter(line_)
            .add("code", to_string(error.code()))
            .add("message", error.message())
            .add_unless_empty("path", error.place().path)
            .add("offset", error.place().offset)
            .add("line", error.place().line)
            .close();
    }

    std::string& line_;
};

}  // namespace

std::string to_json(const Record& record) {
    std::string line;
    line.reserve(1000);
    ObjectWriter(line)
        .add("file", record.file)
        .add("index", record.index)
        .add("error", record.error)
        .add_unless_empty("kind", record.kind)
        .add("subject", record.subject)
        .add("issuer", record.issuer)
        .add("key", record.key)
        .add("signature", record.signature)
        .add("key_usage", record.key_usage)
        .add("ca", record.ca)
        .add_unless_empty("encrypted", record.encrypted)
        .add("dialect", record.dialect)
        .add("jwk", record.jwk)
        .add("ssh", record.ssh)
        .add("pkcs12", record.pkcs12)
        .add(record.details)
        .add("verified", record.verified)
        .add("findings", record.findings)
        .close();
    return std::move(line) + '\n';
}

std::string error_to_json(std::string_view file, const keycodec::Error& error) {
    return to_json(Record{.file = file, .error = error});
}

std::string to_json(std::initializer_list<std::pair<const char*, JsonValue>> members) {
    std::string line;
    ObjectWriter object(line);
    for (const auto& member : members)
        std::visit([&](const auto& value) { object.add(member.first, value); }, member.second);
    object.close();
    return std::move(line) + '\n';
}

}  // namespace cli
