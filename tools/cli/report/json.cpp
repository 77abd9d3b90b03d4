#include "report/json.hpp"

#include "io/output.hpp"
#include "report/advice.hpp"
#include "text/json_writer.hpp"

namespace cli {
namespace {

// Says which members each kind of value has.
class Line {
public:
    explicit Line(keycodec::Buffer& out) : out_(out), json_(out) { json_.begin_object(); }

    template <class Value>
    void add(std::string_view name, const Value& value) {
        json_.name(name);
        if constexpr (requires { add_members(value); }) {
            write_object(value);
        } else {
            write(value);
        }
    }

    template <class Value>
    void add(std::string_view name, const std::optional<Value>& value) {
        if (value) add(name, *value);
    }

    void add_members(const Record& record) {
        add("file", record.file);
        add("index", record.index);
        if (record.error) add("error", with_flags(*record.error));
        add_unless_empty("kind", record.kind);
        add("subject", record.subject);
        add("issuer", record.issuer);
        add("key", record.key);
        add("signature", record.signature);
        add("key_usage", record.key_usage);
        add("ca", record.ca);
        add_unless_empty("encrypted", record.encrypted);
        add("dialect", record.dialect);
        add("jwk", record.jwk);
        add("ssh", record.ssh);
        add("pkcs12", record.pkcs12);
        if (record.details) add_members(*record.details);
        add("verified", record.verified);
        add("findings", record.findings);
    }

    void end() {
        json_.end_object();
        out_.push_back('\n');
    }

private:
    template <class Value>
    void add_unless_empty(std::string_view name, const Value& value) {
        if (value != Value{}) add(name, value);
    }

    void add_members(const Details& details) {
        add_unless_empty("fingerprint_sha256", details.fingerprint);
        add("version", details.version);
        add_unless_empty("subject_key_id", details.subject_key_id);
        add_unless_empty("serial", details.serial);
        add("not_before", details.not_before);
        add("not_after", details.not_after);
        add("this_update", details.this_update);
        add("next_update", details.next_update);
        add_unless_empty("subject_alt_names", details.alt_names);
        add("subject_alt_names_error", details.alt_names_error);
        if (!details.extensions.empty()) add("extensions", details.extensions);
        add("entries", details.crl);
    }

    void add_members(const keycodec::JwkMembers& jwk) {
        add_unless_empty("kid", jwk.kid);
        add_unless_empty("use", jwk.use);
        add_unless_empty("alg", jwk.alg);
        add("key_ops", jwk.key_ops);
    }

    void add_members(const keycodec::SshEntry& ssh) {
        add("type", ssh.type);
        add_unless_empty("options", ssh.options);
        add_unless_empty("comment", ssh.comment);
    }

    void add_members(const keycodec::Pkcs12Entry& entry) {
        add_unless_empty("name", entry.name);
        add_unless_empty("trusted", entry.trusted);
        add_unless_empty("passed_over", entry.passed_over);
    }

    void add_members(const keycodec::Extension& extension) {
        add("oid", extension.oid);
        add("critical", extension.critical);
    }

    void add_members(const keycodec::CrlEntry& entry) {
        json_.name("serial").hex(entry.serial);
        add("date", entry.date);
        if (const auto reason = reason_of(entry)) add("reason", *reason);
    }

    void add_members(const keycodec::PssParameters& pss) {
        add("hash", pss.hash.name());
        add("mask_hash", pss.mask_hash.name());
        add("salt_length", std::size_t{pss.salt_length});
    }

    void add_members(const KeyFacts& key) {
        add_unless_empty("algorithm", key.algorithm);
        add("oid", key.oid);
        add_unless_empty("curve", key.curve);
        add("bits", key.bits);
        add("security_bits", key.security_bits);
        add_unless_empty("spki_sha256", key.spki_sha256);
        add_unless_empty("key_id", key.key_id);
        add_unless_empty("jwk_thumbprint", key.jwk_thumbprint);
        add_unless_empty("ssh_fingerprint", key.ssh_fingerprint);
        add_unless_empty("inherits_parameters", key.inherits_parameters);
        add("pss", key.pss);
    }

    void add_members(const SignatureFacts& signature) {
        add_unless_empty("algorithm", signature.algorithm);
        add_unless_empty("oid", signature.oid);
        add("pss", signature.pss);
    }

    void add_members(const keycodec::Finding& finding) {
        add("rule", finding.rule);
        add("level", to_string(finding.level));
        add("message", finding.message);
        add("reference", finding.reference);
        add_unless_empty("path", finding.path);
    }

    void add_members(const keycodec::Error& error) {
        add("code", to_string(error.code()));
        add("message", error.message());
        add_unless_empty("path", error.place().path);
        add("offset", error.place().offset);
        add("line", error.place().line);
    }

    void write(bool value) { json_.boolean(value); }
    void write(std::size_t value) { json_.number(value); }
    void write(std::string_view text) { json_.string(text); }
    void write(keycodec::KeyUsage usage) { write(names_of(usage)); }
    void write(keycodec::keynote::Dialect dialect) { write(to_string(dialect)); }
    void write(std::chrono::sys_seconds time) { write(keycodec::to_rfc3339(time)); }
    void write(const keycodec::Extension& extension) { write_object(extension); }
    void write(const keycodec::Finding& finding) { write_object(finding); }

    // The text may be large, so room for the line's end is reserved before it is copied.
    void write(JsonText json) {
        out_.reserve(out_.size() + json.text.size() + 2);
        json_.value(json.text);
    }

    template <std::ranges::range List>
    requires(!std::convertible_to<List, std::string_view>) void write(const List& list) {
        json_.begin_array();
        for (const auto& element : list) write(element);
        json_.end_array();
    }

    void write(const keycodec::Crl& crl) {
        json_.begin_array();
        crl.for_each_entry([&](const keycodec::CrlEntry& entry) { write_object(entry); });
        json_.end_array();
    }

    template <class Value>
    void write_object(const Value& value) {
        json_.begin_object();
        add_members(value);
        json_.end_object();
    }

    keycodec::Buffer& out_;
    keycodec::text::JsonWriter json_;
};

}  // namespace

void append_json(const Record& record, keycodec::Buffer& out) {
    Line line(out);
    line.add_members(record);
    line.end();
}

void print_json(const Record& record) {
    keycodec::Buffer out;
    append_json(record, out);
    print(keycodec::text_of(out.view()));
}

void print_json(std::initializer_list<std::pair<std::string_view, JsonValue>> members) {
    keycodec::Buffer out;
    Line line(out);
    for (const auto& member : members)
        std::visit([&](const auto& value) { line.add(member.first, value); }, member.second);
    line.end();
    print(keycodec::text_of(out.view()));
}

}  // namespace cli
