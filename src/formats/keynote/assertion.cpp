#include "formats/keynote/assertion.hpp"

#include "formats/keynote/identifier.hpp"

namespace keycodec::keynote {
namespace {

Error fail(std::size_t line, std::string message) { return {ErrorCode::malformed, std::move(message), {.line = line}}; }

std::string_view name_of(FieldName name) noexcept { return field_names[static_cast<std::size_t>(name)]; }

// Takes the text line by line, and notes where each field lies.
class Splitter {
public:
    explicit Splitter(AssertionData& data) noexcept : data_(data) {}

    Failure add(std::string_view line, std::size_t number) {
        if (contains(line, {"\0", 1})) return fail(number, "the assertion holds a NUL character");
        const std::string_view content = trim(line);
        if (content.empty()) {
            ended_ = current_ != nullptr;
            return std::nullopt;
        }
        if (content.starts_with('#') && (current_ == nullptr || ended_)) return std::nullopt;
        if (ended_) return fail(number, "more text follows the blank line that ends the assertion");
        if (line.front() != ' ' && line.front() != '\t' && line.front() != '#') {
            if (auto failure = start_field(line, number)) return failure;
        } else if (current_ == nullptr) {
            return fail(number, "this line is indented, but continues no field");
        } else {
            current_->value = {current_->value.begin(), line.end()};
        }
        if (!data_[FieldName::signature]) data_.signed_text = {first_keyword_, line.end()};
        return std::nullopt;
    }

private:
    Failure start_field(std::string_view line, std::size_t number) {
        const auto name = field_at(line);
        if (!name) return fail(number, "this line starts no field of KeyNote; if it continues one, indent it");
        auto& field = data_.fields[static_cast<std::size_t>(*name)];
        if (field)
            return fail(number,
                        concat("the ", name_of(*name), " field is repeated; the first is on line ", field->line));
        if (data_[FieldName::signature])
            return fail(number,
                        concat("the ", name_of(*name), " field follows the Signature, which does not cover it"));
        if (*name == FieldName::version && current_ != nullptr)
            return fail(number, "KeyNote-Version must be the first field");
        if (current_ == nullptr) first_keyword_ = line.begin();
        current_ = &field.emplace(Field{line.substr(name_of(*name).size() + 1), number});
        return std::nullopt;
    }

    AssertionData& data_;
    Field* current_ = nullptr;
    std::string_view::iterator first_keyword_{};
    bool ended_ = false;
};

// Reads the insides of the fields that keys and signatures depend on.
class FieldReader {
public:
    FieldReader(AssertionData& data, const ReadOptions& options) noexcept : data_(data), options_(options) {}

    Failure read() {
        using Step = Failure (FieldReader::*)(Lexer&);
        // Licensees and Conditions are not evaluated, but a string left open in one would hide the next field from
        // a reader that does evaluate them.
        constexpr std::array<std::pair<FieldName, Step>, 6> steps{
            {{FieldName::version, &FieldReader::read_version},
             {FieldName::local_constants, &FieldReader::read_constants},
             {FieldName::authorizer, &FieldReader::read_authorizer},
             {FieldName::licensees, nullptr},
             {FieldName::conditions, nullptr},
             {FieldName::signature, &FieldReader::read_signature}}};
        for (const auto& [name, step] : steps) {
            const auto& field = data_[name];
            if (!field) continue;
            Lexer lexer(field->value, field->line, options_.limits);
            const auto failure = step != nullptr ? (this->*step)(lexer) : lexer.skip_all();
            if (!failure) continue;
            return moved_to(*failure,
                            {.path = std::string(name_of(name)), .line = failure->place().line.value_or(field->line)});
        }
        return std::nullopt;
    }

private:
    Failure read_version(Lexer& lexer) {  // NOLINT(readability-convert-member-functions-to-static): one of the steps
        Buffer version;
        if (!lexer.sees('"')) {
            version.append(lexer.take_word());
        } else if (auto failure = lexer.take_string(version)) {
            return failure;
        }
        return text_of(version.view()) == "2" && lexer.at_end() ? Failure()
                                                                : unsupported("only version 2 of KeyNote is known");
    }

    Failure read_constants(Lexer& lexer) {
        while (!lexer.at_end()) {
            const std::string_view name = lexer.take_word();
            if (name.empty() || is_digit(name.front()) || !lexer.take('='))
                return lexer.fail("expected NAME = \"value\"");
            if (data_.constants.contains(name))
                return lexer.fail(concat("the constant ", quoted(name), " is repeated"));
            Buffer value;
            do {
                if (auto failure = lexer.take_string(value)) return failure;
            } while (lexer.take('.'));
            data_.constants.emplace(name, text_of(value.view()));
        }
        return std::nullopt;
    }

    Failure read_authorizer(Lexer& lexer) {
        const auto value = lexer.take_whole_expression(data_.constants);
        if (!value) return value.error();
        const std::optional<Buffer>& resolved = *value;
        if (!resolved) return std::nullopt;
        const std::string_view identifier = text_of(resolved->view());
        auto principal = parse_principal(identifier, options_, data_.remarks);
        if (!principal) return principal.error();
        data_.authorizer = std::move(*principal);
        data_.authorizer_is_certificate = starts_ignoring_case(identifier, "x509-");
        return std::nullopt;
    }

    // It may be empty, in an assertion that is still to be signed.
    Failure read_signature(Lexer& lexer) {
        if (lexer.at_end()) return std::nullopt;
        const auto value = lexer.take_whole_expression(data_.constants);
        if (!value) return value.error();
        const std::optional<Buffer>& resolved = *value;
        if (!resolved) return malformed("the Signature uses a name that the assertion does not define");
        data_.signature = text_of(resolved->view());
        return std::nullopt;
    }

    AssertionData& data_;
    const ReadOptions& options_;
};

}  // namespace

std::optional<FieldName> field_at(std::string_view line) noexcept {
    for (std::size_t i = 0; i < field_names.size(); ++i) {
        const std::string_view name = field_names[i];
        if (starts_ignoring_case(line, name) && line.substr(name.size()).starts_with(':'))
            return static_cast<FieldName>(i);
    }
    return std::nullopt;
}

Result<Assertion> parse_assertion(std::string_view text, std::size_t first_line, const ReadOptions& options) {
    if (auto failure = check_object_size(text.size(), options.limits, "the assertion"))
        return on_line(*failure, first_line);
    auto data = std::make_shared<AssertionData>();
    data->text = text;
    Splitter splitter(*data);
    std::size_t number = first_line;
    for (std::string_view rest = data->text; !rest.empty(); ++number) {
        const std::string_view line = first_line_of(rest);
        if (auto failure = splitter.add(line, number)) return *failure;
        rest.remove_prefix(line.size());
    }
    if (!(*data)[FieldName::authorizer])
        return fail(first_line, "the assertion has no Authorizer field; a blank line ends an assertion");
    if (auto failure = FieldReader(*data, options).read()) return *failure;
    return Access::make<Assertion>(std::move(data));
}

Result<Assertion> Assertion::parse(std::string_view text, const Limits& limits) {
    return without_hint(parse_assertion(text, 1, {limits}));
}

std::string_view Assertion::text() const noexcept { return data_->text; }
std::string_view Assertion::signed_text() const noexcept { return data_->signed_text; }
std::optional<Principal> Assertion::authorizer() const { return data_->authorizer; }

std::optional<std::string_view> Assertion::field(std::string_view name) const noexcept {
    for (std::size_t i = 0; i < field_names.size(); ++i) {
        const auto& field = data_->fields[i];
        if (field && equal_ignoring_case(field_names[i], name)) return field->value;
    }
    return std::nullopt;
}

std::optional<std::string_view> Assertion::constant(std::string_view name) const noexcept {
    const auto found = data_->constants.find(name);
    return found != data_->constants.end() ? std::optional<std::string_view>(found->second) : std::nullopt;
}

std::string_view Assertion::signature_algorithm() const noexcept {
    return std::string_view(data_->signature).substr(0, data_->signature.find(':'));
}

}  // namespace keycodec::keynote
