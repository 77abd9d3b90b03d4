// What the rules about names and extensions share while they go through one certificate, CRL or request.
#pragma once

#include "policy/report.hpp"
#include "x509/extensions.hpp"
#include "x509/facts.hpp"
#include "x509/name_syntax.hpp"

namespace keycodec::policy {

// The bits of Places in asn1/objects/classes.asn1.
enum class Holder : std::uint8_t { end_entity = 1, ca = 2, crl = 4, crl_entry = 8 };

// What a CRL's own extensions say, as far as its entries depend on it. Only the lint fills it.
struct CrlScope {
    bool is_delta = false;
    bool is_indirect = false;
    bool has_some_reasons = false;
};

class Contents {
public:
    Contents(const x509::SignedData& checked, Report& findings)
        : object(checked), report(findings), lints(lints_contents(findings.policy())) {
        start_reader();
    }

    // The struct of a value inside the object, or null if it can't be read. Its faults are left for `take_faults`.
    const void* read(const codec::WireType& type, ByteView der, const Path& path) {
        const void* value = reader_->read_or_null(type, der, path);
        if (value == nullptr) note_failure();
        return value;
    }

    [[nodiscard]] bool has_faults() const noexcept { return !faults_.empty(); }
    std::vector<codec::Remark> take_faults() noexcept { return std::exchange(faults_, {}); }

    // Lets go of the structs that have been read, so that a long list takes no more memory than a short one.
    void forget() {
        if (reader_->memory_in_use() != 0) start_reader();
    }

    const x509::SignedData& object;
    Report& report;
    const x509::Facts& facts = x509::facts();
    const bool lints;  // some rule is on that is off by default
    CrlScope scope;

private:
    void start_reader() {
        reader_.emplace(
            object.der, object.limits,
            codec::ReaderOptions{.allow_small_faults = object.lenient, .keep_unknown = true, .every_remark = &faults_});
    }

    [[gnu::cold]] void note_failure() {
        const Error& failure = reader_->last_failure();
        faults_.push_back({failure.place().path, failure.message(), codec::Remark::Kind::foreign_value});
    }

    std::vector<codec::Remark> faults_;
    std::optional<codec::DerReader> reader_;
};

// An extension that a module defines, at its place in the object.
struct FoundExtension {
    // Such as "nameConstraints".
    [[nodiscard]] std::string name() const;
    [[nodiscard]] Citing source() const noexcept { return {facts.reference}; }

    const tables::Extension& facts;
    bool critical;
    Holder holder;
    const Path& path;
};

// What a module calls the OID, without a start such as "id-ce-". It is dotted if none has it.
std::string short_name(ByteView oid);

// The rules that are on by default.

void report_nul(std::string_view name, const Path& path, Report& report);

// Takes a Name of the subject or the issuer.
void check_name(ByteView der, const Path& path, Contents& contents);

// Whether it is a string with a character that its string type lacks.
bool has_foreign_character(const codec::Outline& value) noexcept;

// These take one attribute, and one RelativeDistinguishedName. An attribute that can't be read is added to
// `unreadable`, and not reported.
void check_attribute(ByteView id, const codec::Outline& value, const Path& path, Contents& contents,
                     std::vector<codec::Remark>& unreadable);
void check_rdn(const codec::Outline& rdn, const Path& path, Contents& contents, std::vector<codec::Remark>& unreadable);

// Reads the value as that type, and goes through it.
void check_value(const FoundExtension& extension, const codec::WireType& type, ByteView der, Contents& contents);

// Takes the lists of the object, or the list of one entry of a CRL.
void check_own_extensions(Contents& contents);
void check_entry_extensions(const codec::Outline& list, const Path& path, Contents& contents);

// The rules that --lint turns on.

inline constexpr std::size_t longest_serial = 20;  // octets, also of a CRL's number

void lint_fields(Contents& contents);
void lint_serial(ByteView serial, const Path& path, Report& report);
void lint_rdn(const codec::Outline& rdn, const Path& path, Contents& contents);
void lint_notice(const wire::UserNotice& notice, const Path& path, Report& report);
void lint_placement(const FoundExtension& extension, Contents& contents);

// `value` is the struct of the extension's type.
void lint_value(const FoundExtension& extension, const void* value, const Path& path, Contents& contents);

// `form` is the name of a GeneralName's alternative. `name` is the contents, or the whole DER of a constructed one.
void lint_general_name(std::string_view form, ByteView name, x509::NameUse use, const Path& path, Report& report);

}  // namespace keycodec::policy
