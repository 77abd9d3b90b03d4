#include "formats/json.hpp"

#include "codec/values/characters.hpp"

// Apart from any RapidJSON that the program has of its own.
#define RAPIDJSON_NAMESPACE keycodec_rapidjson
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

namespace keycodec::formats {
namespace {

namespace rapid = keycodec_rapidjson;

// NOLINTBEGIN(readability-identifier-naming): RapidJSON's names
class Handler : public rapid::BaseReaderHandler<rapid::UTF8<>, Handler> {
public:
    Handler(const Limits& limits, JsonVisitor& visitor) : limits_(limits), visitor_(visitor) {}

    bool Null() { return start(Json::Kind::null, {}); }
    bool Bool(bool value) { return start(Json::Kind::boolean, value ? "true" : "false"); }
    bool RawNumber(const char* text, rapid::SizeType size, bool /*copy*/) {
        return start(Json::Kind::number, {text, size});
    }
    bool String(const char* text, rapid::SizeType size, bool /*copy*/) {
        return is_unicode({text, size}) && start(Json::Kind::string, {text, size});
    }
    bool StartObject() { return open(Json::Kind::object); }
    bool StartArray() { return open(Json::Kind::array); }
    bool EndObject(rapid::SizeType /*count*/) { return close(); }
    bool EndArray(rapid::SizeType /*count*/) { return close(); }

    bool Key(const char* text, rapid::SizeType size, bool /*copy*/) {
        name_ = {text, size};
        return is_unicode(name_);
    }

    Failure failure;

private:
    // RapidJSON refuses the first half of a surrogate pair alone, but not the second.
    static bool is_unicode(std::string_view text) noexcept {
        return !contains(text, "\xED") || codec::count_characters(codec::tag::utf8_string, bytes_of(text));
    }

    bool start(Json::Kind kind, std::string_view text) {
        failure = visitor_.start({kind, std::exchange(name_, {}), text});
        return !failure;
    }

    bool open(Json::Kind kind) {
        // A CHOICE is one more level in JSON than in DER.
        if (++depth_ / 2 <= limits_.nesting) return start(kind, {});
        failure = over_limit(concat("the JSON is nested ", depth_, " deep, which counts as ", depth_ / 2),
                             limits_.nesting, "nesting");
        return false;
    }

    bool close() {
        --depth_;
        failure = visitor_.close();
        return !failure;
    }

    const Limits& limits_;
    JsonVisitor& visitor_;
    std::size_t depth_ = 0;
    std::string_view name_;
};
// NOLINTEND(readability-identifier-naming)

class TreeBuilder final : public JsonVisitor {
public:
    Failure start(const Json& value) override {
        (value.kind >= Json::Kind::array ? open_ : open_.back().items).push_back(value);
        return std::nullopt;
    }

    Failure close() override {
        Json done = std::move(open_.back());
        open_.pop_back();
        if (done.kind == Json::Kind::object) {
            names_.clear();
            for (const Json& member : done.items) names_.push_back(member.name);
            std::ranges::sort(names_);
            if (const auto twice = std::ranges::adjacent_find(names_); twice != names_.end())
                return member_twice(*twice);
        }
        open_.back().items.push_back(std::move(done));
        return std::nullopt;
    }

    Json take() { return std::move(open_.front().items.front()); }

private:
    std::vector<Json> open_ = std::vector<Json>(1);
    std::vector<std::string_view> names_;
};

}  // namespace

void Json::write(keycodec::text::JsonWriter& json) const {
    if (kind == Kind::string) return json.string(text);
    if (kind < Kind::array) return json.value(kind == Kind::null ? "null" : text);
    kind == Kind::object ? json.begin_object() : json.begin_array();
    for (const Json& item : items) item.write(kind == Kind::object ? json.name(item.name) : json);
    kind == Kind::object ? json.end_object() : json.end_array();
}

const Json* Json::find(std::string_view member) const noexcept {
    const auto found = std::ranges::find(items, member, &Json::name);
    return kind == Kind::object && found != items.end() ? &*found : nullptr;
}

std::size_t Json::count() const noexcept {
    std::size_t values = 1;
    for (const Json& item : items) values += item.count();
    return values;
}

Error member_twice(std::string_view name) {
    return malformed("the JSON has the member ", quoted(name), " twice, and readers will differ on which counts");
}

Result<Json> parse_json(Buffer& text, const Limits& limits) {
    TreeBuilder builder;
    if (auto failure = scan_json(text, limits, builder)) return *failure;
    return builder.take();
}

Failure scan_json(Buffer& text, const Limits& limits, JsonVisitor& visitor) {
    if (const std::size_t at = text_of(text.view()).find('\0'); at != std::string_view::npos)
        return Error(ErrorCode::malformed, "the JSON has a NUL character", {.offset = at});
    const std::size_t size = text.size();
    const bool is_typeset =  // asked now, since the parser overwrites the text
        contains(text_of(text.view()), "\u201C") || contains(text_of(text.view()), "\u201D");
    text.reserve(size + 4);
    text.append(std::string_view("\0\0\0\0", 4));  // the check of UTF-8 reads a whole sequence before it judges
    // The handler bounds the recursion. The iterative parser adds to a null pointer, which is undefined.
    constexpr unsigned flags =
        rapid::kParseInsituFlag | rapid::kParseValidateEncodingFlag | rapid::kParseNumbersAsStringsFlag;
    rapid::InsituStringStream stream(reinterpret_cast<char*>(text.data()));
    Handler handler(limits, visitor);
    const rapid::ParseResult outcome = rapid::Reader().Parse<flags>(stream, handler);
    if (!outcome.IsError() || handler.failure) return handler.failure;
    if (is_typeset)
        return Error(ErrorCode::malformed, typographic_quotes, {.offset = std::min(outcome.Offset(), size)});
    if (outcome.Offset() >= size) return Error(ErrorCode::truncated, "the JSON is cut short", {.offset = size});
    std::string why = rapid::GetParseError_En(outcome.Code() == rapid::kParseErrorTermination
                                                  ? rapid::kParseErrorStringUnicodeSurrogateInvalid
                                                  : outcome.Code());
    why.front() = to_lower(why.front());
    why.pop_back();
    return Error(ErrorCode::malformed, "this is not JSON: " + why, {.offset = outcome.Offset()});
}

}  // namespace keycodec::formats
