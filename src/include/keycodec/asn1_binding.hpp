/// Copies values between the generated types and the codec. Everything here is for the library's use only.
#pragma once

#include <keycodec/asn1_unit.hpp>
#include <keycodec/asn1_values.hpp>
#include <keycodec/options.hpp>
#include <tuple>

#if KEYCODEC_HAS_CXX20
namespace keycodec {
class SignedObject;
}

namespace keycodec::codec {
struct Member;
struct WireType;
struct Session;
}  // namespace keycodec::codec

namespace keycodec::asn1::detail {

struct Identity {
    const char* module = nullptr;  // empty for a plain value
    const char* name = nullptr;
    std::uint32_t layout = 0;                    // tells a header from that of another build
    const codec::Schema& (*schema)() = nullptr;  // null if the library has the module
    const Identity* element = nullptr;           // for a list that has no name
};

template <class T>
inline constexpr Identity identity{};

// clang-format off
template <> inline constexpr Identity identity<bool>{"", "BOOLEAN"};
template <> inline constexpr Identity identity<Integer>{"", "INTEGER"};
template <> inline constexpr Identity identity<Real>{"", "REAL"};
template <> inline constexpr Identity identity<Bits>{"", "BIT STRING"};
template <> inline constexpr Identity identity<Octets>{"", "OCTET STRING"};
template <> inline constexpr Identity identity<Null>{"", "NULL"};
template <> inline constexpr Identity identity<Oid>{"", "OBJECT IDENTIFIER"};
template <> inline constexpr Identity identity<std::string>{"", "UTF8String"};
template <> inline constexpr Identity identity<UtcTime>{"", "UTCTime"};
template <> inline constexpr Identity identity<GeneralizedTime>{"", "GeneralizedTime"};
template <> inline constexpr Identity identity<Any>{"", "ANY"};
// clang-format on

template <class T>
constexpr const Identity& identity_of() noexcept {
    static_assert(identity<T>.name != nullptr, "T must be a type of a module, a plain value, or a list of those");
    return identity<T>;
}

template <class T>
inline constexpr Identity identity<std::vector<T>>{"", "SEQUENCE OF", 0, nullptr, &identity_of<T>()};
template <class T>
inline constexpr Identity identity<SetOf<T>>{"", "SET OF", 0, nullptr, &identity_of<T>()};

template <class T>
struct Members;

// A place in a value that is being read or built.
class KEYCODEC_API Cursor {
public:
    Cursor(const codec::WireType& type, void* value, codec::Session& session);
    Cursor(const Cursor& parent, std::size_t index, const codec::Member& member, void* value);

    [[nodiscard]] const codec::WireType& type() const noexcept { return *type_; }
    [[nodiscard]] const void* value() const noexcept { return value_; }

    // What holds this value, and which of its members or elements this is. Null for the whole value.
    [[nodiscard]] const Cursor* parent() const noexcept { return parent_; }
    [[nodiscard]] std::size_t index() const noexcept { return index_; }
    [[nodiscard]] bool has_default() const noexcept { return has_default_; }

    // Fails the whole call, with this place's path.
    void refuse(std::string message, ErrorCode code = ErrorCode::malformed) const;
    [[nodiscard]] bool failed() const noexcept;

    // Counts one allocation against the limit on memory. Returns false once the call has failed.
    bool spend(std::size_t bytes) const;  // NOLINT(modernize-use-nodiscard): the failure is kept
    [[nodiscard]] std::size_t memory_in_use() const noexcept;

    // Reading. `count` spends `each_size` for each element, and `octets_to_keep` and `text` spend for their copy.
    [[nodiscard]] std::optional<Cursor> member(std::size_t index) const;
    [[nodiscard]] std::optional<Cursor> member_or_default(std::size_t index) const;
    [[nodiscard]] ByteView octets_to_keep() const;
    [[nodiscard]] std::size_t count(std::size_t each_size) const;
    [[nodiscard]] Cursor element(std::size_t index) const;
    [[nodiscard]] std::size_t count_unknown() const noexcept;
    [[nodiscard]] ByteView unknown(std::size_t index) const noexcept;
    [[nodiscard]] ByteView encoding() const noexcept;  // only with Reading::keeps_encodings
    [[nodiscard]] ByteView octets() const noexcept;
    [[nodiscard]] std::size_t bit_count() const noexcept;
    [[nodiscard]] bool boolean() const noexcept;
    [[nodiscard]] std::string text() const;

    // Building. A member or an element is none once anything has been refused.
    [[nodiscard]] std::optional<Cursor> add_member(std::size_t index) const;
    [[nodiscard]] std::optional<Cursor> add_element() const;
    void add_unknown(ByteView der) const;
    void leave_out(std::size_t index) const;
    void set_octets(ByteView octets) const;
    void set_bits(const Bits& bits) const;
    void set_boolean(bool value) const noexcept;
    void set_text(std::string_view text) const;

private:
    void enter_tags();
    [[nodiscard]] bool may_descend() const;
    [[nodiscard]] bool may_add_element() const;
    [[nodiscard]] std::optional<ByteView> keep(ByteView octets) const;

    const codec::WireType* type_;
    void* value_;
    codec::Session* session_;
    const Cursor* parent_ = nullptr;
    std::size_t index_ = 0;
    std::uint32_t depth_ = 0;
    bool has_default_ = false;
};

using Visit = std::function<void(const Cursor&)>;

struct Reading {
    const Limits& limits;
    EncodingRules rules = EncodingRules::der;
    bool keeps_encodings = false;
};

KEYCODEC_API std::optional<Error> read(const Identity& type, ByteView bytes, const Reading& reading, const Visit& take);
KEYCODEC_API Result<Bytes> write(const Identity& type, const Limits& limits, const Visit& give);
KEYCODEC_API Result<Secret> write_secret(const Identity& type, const Limits& limits, const Visit& give);
KEYCODEC_API std::string show(const Identity& type, const Limits& limits, const Visit& give);
KEYCODEC_API Result<std::string> write_json(const Identity& type, const Limits& limits, const Visit& give);
KEYCODEC_API std::optional<Error> read_json(const Identity& type, std::string_view json, const Limits& limits,
                                            const Visit& take);
KEYCODEC_API std::optional<Error> find_later_part(const Identity& type, const Limits& limits, const Visit& give);
KEYCODEC_API std::span<const codec::NamedNumber> enumerators(const Identity& type);

// The `enum class` that T is, or that it adds a tag or a constraint to.
template <class T>
constexpr auto enumeration_in() noexcept {
    if constexpr (requires { typename T::_underlying; }) {
        return enumeration_in<typename T::_underlying>();
    } else {
        return std::type_identity<T>();
    }
}

template <class T>
using EnumerationIn = typename decltype(enumeration_in<T>())::type;

template <class T>
concept Enumeration = std::is_enum_v<EnumerationIn<T>> && identity<T>
.name != nullptr;

template <class T>
void take(const Cursor& from, T& value);

template <class T>
void give(const Cursor& to, const T& value);

template <class T>
inline constexpr bool may_be_absent = false;
template <class T>
inline constexpr bool may_be_absent<std::optional<T>> = true;
template <class T>
inline constexpr bool may_be_absent<Box<T>> = true;

template <class T>
void take_member(const Cursor& from, std::size_t index, T& value) {
    // A DEFAULT is the field's initial value. If that may own memory, it is read all the same, to be counted.
    const auto member = std::is_trivially_copyable_v<T> ? from.member(index) : from.member_or_default(index);
    if (!member) return;
    if constexpr (may_be_absent<T>) {
        const bool is_box = std::is_same_v<T, Box<std::remove_reference_t<decltype(*value)>>>;
        if (!is_box || from.spend(sizeof *value)) take(*member, value.emplace());
    } else {
        if (member->has_default()) value = T{};
        take(*member, value);
    }
}

template <class T>
void give_member(const Cursor& to, std::size_t index, const T& value) {
    if constexpr (may_be_absent<T>) {
        value ? give_member(to, index, *value) : to.leave_out(index);
    } else if (const auto member = to.add_member(index)) {
        give(*member, value);
    }
}

template <auto... Fields>
struct List {
    template <class T, class Visit>
    static void for_each([[maybe_unused]] T& value, [[maybe_unused]] const Visit& visit) {
        [[maybe_unused]] std::size_t index = 0;
        (visit(index++, value.*Fields), ...);
    }
};

// For a struct with an extension marker. A structured binding gets the module's members, and not `Unknown`.
template <auto Unknown, auto... Fields>
struct ExtensibleList : List<Fields...> {
    static constexpr auto unknown = Unknown;
    static constexpr auto fields = std::make_tuple(Fields...);
    using Size = std::integral_constant<std::size_t, sizeof...(Fields)>;
};

template <class T>
constexpr auto fields_of() noexcept {
    if constexpr (requires { typename T::_underlying; }) {
        return fields_of<typename T::_underlying>();
    } else if constexpr (requires { Members<T>::fields; }) {
        return Members<T>::fields;
    } else {
        return std::tuple();
    }
}

template <std::size_t Index, class T, class Fields = decltype(fields_of<std::remove_cvref_t<T>>()),
          std::enable_if_t<(Index < std::tuple_size_v<Fields>), int> = 0>
auto&& get(T&& value) noexcept {
    return std::forward<T>(value).*std::get<Index>(fields_of<std::remove_cvref_t<T>>());
}

template <std::size_t Index, class T>
using Field = std::remove_reference<decltype(detail::get<Index>(std::declval<T>()))>;

template <class T>
std::span<const Any> unknown_in([[maybe_unused]] const T& value) noexcept {
    if constexpr (requires { Members<T>::unknown; }) {
        return value.*Members<T>::unknown;
    } else if constexpr (
        requires { typename T::_extensible; } && !requires { typename T::_underlying; }) {
        const auto& unknown = static_cast<const typename T::_extensible&>(value).unknown_alternative;
        if (unknown && value.alternatives.index() == 0) return {&*unknown, 1};
    }
    return {};
}

template <class Variant, std::size_t... Index>
void take_choice(const Cursor& from, Variant& value, std::index_sequence<Index...> /*indexes*/) {
    ((from.member(Index) ? take_member(from, Index, value.template emplace<Index + 1>()) : void()), ...);
}

template <class Variant, class Visit, std::size_t... Index>
void visit_chosen(const Variant& value, const Visit& visit, std::index_sequence<Index...> /*indexes*/) {
    ((value.index() == Index + 1 ? visit(Index, std::get<Index + 1>(value)) : void()), ...);
}

KEYCODEC_API void take_simple(const Cursor& from, Oid& value);
KEYCODEC_API void take_simple(const Cursor& from, Real& value);
KEYCODEC_API void take_simple(const Cursor& from, std::int64_t& enumerated);
inline void take_simple(const Cursor& from, bool& value) { value = from.boolean(); }
inline void take_simple(const Cursor& from, Integer& value) { value = Integer::from_contents(from.octets_to_keep()); }
inline void take_simple(const Cursor& from, Octets& value) { value = from.octets_to_keep(); }
inline void take_simple(const Cursor& from, Any& value) { value.der = from.octets_to_keep(); }
inline void take_simple(const Cursor& from, Bits& value) { value = Bits(from.octets_to_keep(), from.bit_count()); }
inline void take_simple(const Cursor& from, std::string& value) { value = from.text(); }
inline void take_simple(const Cursor& from, UtcTime& value) { value.text = from.text(); }
inline void take_simple(const Cursor& from, GeneralizedTime& value) { value.text = from.text(); }
inline void take_simple(const Cursor& /*from*/, Null& /*value*/) {}

inline void give_simple(const Cursor& to, const Oid& value) { to.set_octets(value.contents()); }
inline void give_simple(const Cursor& to, bool value) { to.set_boolean(value); }
inline void give_simple(const Cursor& to, const Integer& value) { to.set_octets(value.contents()); }
inline void give_simple(const Cursor& to, const Real& value) { to.set_octets(value.contents()); }
inline void give_simple(const Cursor& to, const Octets& value) { to.set_octets(value); }
inline void give_simple(const Cursor& to, const Any& value) { to.set_octets(value.der); }
inline void give_simple(const Cursor& to, const Bits& value) { to.set_bits(value); }
inline void give_simple(const Cursor& to, const std::string& value) { to.set_text(value); }
inline void give_simple(const Cursor& to, const UtcTime& value) { to.set_text(value.text); }
inline void give_simple(const Cursor& to, const GeneralizedTime& value) { to.set_text(value.text); }
inline void give_simple(const Cursor& /*to*/, const Null& /*value*/) {}

template <class T>
inline constexpr bool is_list = false;
template <class T>
inline constexpr bool is_list<std::vector<T>> = true;

template <class T>
using AlternativesOf = std::make_index_sequence<std::variant_size_v<typename T::_variant> - 1>;

template <class T>
void take(const Cursor& from, T& value) {
    if constexpr (requires { typename T::_underlying; }) {
        take(from, static_cast<typename T::_underlying&>(value));
    } else if constexpr (requires { typename T::_variant; }) {
        take_choice(from, value.alternatives, AlternativesOf<T>());
        if constexpr (requires { typename T::_extensible; }) {
            if (from.count_unknown() > 0 && from.spend(from.unknown(0).size()))
                static_cast<typename T::_extensible&>(value).unknown_alternative = Any{from.unknown(0)};
        }
    } else if constexpr (std::is_enum_v<T>) {
        std::int64_t number = 0;
        take_simple(from, number);
        value = static_cast<T>(number);
    } else if constexpr (std::is_same_v<T, std::vector<bool>>) {
        value.resize(from.count(1));
        for (std::size_t i = 0; i < value.size(); ++i) value[i] = from.element(i).boolean();
    } else if constexpr (is_list<T>) {
        const std::size_t count = from.count(sizeof(typename T::value_type));
        value.reserve(count);
        for (std::size_t i = 0; i < count && !from.failed(); ++i) take(from.element(i), value.emplace_back());
    } else if constexpr (requires { sizeof(Members<T>); }) {
        Members<T>::for_each(value, [&](std::size_t index, auto& field) { take_member(from, index, field); });
        if constexpr (requires { Members<T>::unknown; }) {
            (value.*Members<T>::unknown).reserve(from.count_unknown());
            for (std::size_t i = 0; i < from.count_unknown() && from.spend(sizeof(Any) + from.unknown(i).size()); ++i)
                (value.*Members<T>::unknown).push_back({from.unknown(i)});
        }
    } else {
        take_simple(from, value);
    }
}

template <class T>
void give(const Cursor& to, const T& value) {
    const auto give_field = [&](std::size_t index, const auto& field) { give_member(to, index, field); };
    if constexpr (requires { typename T::_underlying; }) {
        give(to, static_cast<const typename T::_underlying&>(value));
    } else if constexpr (requires { typename T::_variant; }) {
        if (value.alternatives.index() == 0 && unknown_in(value).empty()) to.refuse("no alternative is chosen");
        visit_chosen(value.alternatives, give_field, AlternativesOf<T>());
    } else if constexpr (std::is_enum_v<T>) {
        give_simple(to, Integer(static_cast<std::int64_t>(value)));
    } else if constexpr (is_list<T>) {
        for (const auto& one : value) {
            if (const auto element = to.add_element()) give<typename T::value_type>(*element, one);
        }
    } else if constexpr (requires { sizeof(Members<T>); }) {
        Members<T>::for_each(value, give_field);
    } else {
        give_simple(to, value);
    }
    for (const Any& unknown : unknown_in(value)) to.add_unknown(unknown.der);
}

template <class T>
Visit giver(const T& value) {
    return [&value](const Cursor& to) { give(to, value); };
}

// `source` shows a value to the visitor that it is given, or fails.
template <class T, class Source>
Result<T> taken_from(const Source& source) {
    Result<T> value = T{};
    if (auto failure = source([&](const Cursor& from) { take(from, *value); })) value = std::move(*failure);
    return value;
}

template <class T>
Result<T> decode_as(const Identity& type, ByteView bytes, EncodingRules rules, const Limits& limits) {
    return taken_from<T>([&](const Visit& fill) { return read(type, bytes, {limits, rules}, fill); });
}

KEYCODEC_API std::optional<Error> read_extension(const SignedObject& object, const Oid& oid, const Identity& type,
                                                 const Limits& limits, const Visit& take);

template <class T>
Result<T> extension_as(const SignedObject& object, const Oid& oid, const Identity& type, const Limits& limits) {
    return taken_from<T>([&](const Visit& fill) { return read_extension(object, oid, type, limits, fill); });
}

template <class T>
Result<T> extension_as(const SignedObject& object, const Oid& oid, const Limits& limits) {
    return extension_as<T>(object, oid, identity_of<T>(), limits);
}

}  // namespace keycodec::asn1::detail
#endif
