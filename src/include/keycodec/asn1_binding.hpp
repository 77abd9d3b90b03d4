/// How the types of the modules are filled and read out. Nothing here is for a program to use.
#pragma once

#include <keycodec/asn1_values.hpp>
#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::codec {
struct Type;
struct Session;
class Schema;
}  // namespace keycodec::codec

namespace keycodec::asn1::detail {

struct Identity {
    const char* module = nullptr;
    const char* name = nullptr;
    std::uint32_t layout = 0;                    // tells a header from that of another build
    const codec::Schema& (*schema)() = nullptr;  // null if the library has the module
};

template <class T>
inline constexpr Identity identity{};

template <class T>
struct Members;

// A place in a value that is being read or built.
class KEYCODEC_API Cursor {
public:
    Cursor(const codec::Type& type, void* value, codec::Session& session);

    [[nodiscard]] const codec::Type& type() const noexcept { return *type_; }
    [[nodiscard]] const void* value() const noexcept { return value_; }

    // Fails the whole call, with this place's path.
    void refuse(std::string message, ErrorCode code = ErrorCode::malformed) const;

    // Reading. `each_size` is what the caller will spend on an element.
    [[nodiscard]] std::optional<Cursor> member(std::size_t index) const;
    [[nodiscard]] std::size_t count(std::size_t each_size) const;
    [[nodiscard]] Cursor element(std::size_t index) const;
    [[nodiscard]] ByteView octets() const noexcept;
    [[nodiscard]] std::size_t bit_count() const noexcept;
    [[nodiscard]] bool boolean() const noexcept;
    [[nodiscard]] std::string text() const;

    // Building. A member or an element is none once anything has been refused.
    [[nodiscard]] std::optional<Cursor> add_member(std::size_t index) const;
    [[nodiscard]] std::optional<Cursor> add_element() const;
    void leave_out(std::size_t index) const;
    void set_octets(ByteView octets) const;
    void set_bits(const Bits& bits) const;
    void set_boolean(bool value) const noexcept;
    void set_text(std::string_view text) const;

private:
    [[nodiscard]] Cursor below(const codec::Type& type, void* value, const char* name, std::size_t index) const;
    [[nodiscard]] bool may_descend() const;

    const codec::Type* type_;
    void* value_;
    codec::Session* session_;
    const Cursor* parent_ = nullptr;
    const char* name_ = "";
    std::size_t index_ = 0;
    std::size_t depth_ = 0;
};

using Visit = std::function<void(const Cursor&)>;

KEYCODEC_API std::optional<Error> read(const Identity& type, ByteView der, const Limits& limits, const Visit& take);
KEYCODEC_API Result<Secret> write(const Identity& type, const Limits& limits, const Visit& give);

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
    const auto member = from.member(index);
    if (!member) return;  // a DEFAULT is the field's initial value
    if constexpr (may_be_absent<T>) {
        take(*member, value.emplace());
    } else {
        take(*member, value = T{});  // nothing of a DEFAULT stays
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
    template <class T>
    static void take_all([[maybe_unused]] const Cursor& from, [[maybe_unused]] T& value) {
        [[maybe_unused]] std::size_t index = 0;
        (take_member(from, index++, value.*Fields), ...);
    }

    template <class T>
    static void give_all([[maybe_unused]] const Cursor& to, [[maybe_unused]] const T& value) {
        [[maybe_unused]] std::size_t index = 0;
        (give_member(to, index++, value.*Fields), ...);
    }
};

template <class Variant, std::size_t... Index>
void take_choice(const Cursor& from, Variant& value, std::index_sequence<Index...> /*indexes*/) {
    ((from.member(Index) ? take_member(from, Index, value.template emplace<Index + 1>()) : void()), ...);
}

template <class Variant, std::size_t... Index>
void give_choice(const Cursor& to, const Variant& value, std::index_sequence<Index...> /*indexes*/) {
    if (value.index() == 0) to.refuse("no alternative is chosen");
    ((value.index() == Index + 1 ? give_member(to, Index, std::get<Index + 1>(value)) : void()), ...);
}

KEYCODEC_API void take_simple(const Cursor& from, Oid& value);
KEYCODEC_API void take_simple(const Cursor& from, std::int64_t& enumerated);
inline void take_simple(const Cursor& from, bool& value) { value = from.boolean(); }
inline void take_simple(const Cursor& from, Integer& value) { value = Integer::from_contents(from.octets()); }
inline void take_simple(const Cursor& from, Octets& value) { value = from.octets(); }
inline void take_simple(const Cursor& from, Any& value) { value.der = from.octets(); }
inline void take_simple(const Cursor& from, Bits& value) { value = Bits(from.octets(), from.bit_count()); }
inline void take_simple(const Cursor& from, std::string& value) { value = from.text(); }
inline void take_simple(const Cursor& from, UtcTime& value) { value.text = from.text(); }
inline void take_simple(const Cursor& from, GeneralizedTime& value) { value.text = from.text(); }
inline void take_simple(const Cursor& /*from*/, Null& /*value*/) {}

inline void give_simple(const Cursor& to, const Oid& value) { to.set_octets(value.contents()); }
inline void give_simple(const Cursor& to, bool value) { to.set_boolean(value); }
inline void give_simple(const Cursor& to, const Integer& value) { to.set_octets(value.contents()); }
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
using AlternativesOf = std::make_index_sequence<std::variant_size_v<typename T::Variant> - 1>;

template <class T>
void take(const Cursor& from, T& value) {
    if constexpr (requires { typename T::Underlying; }) {
        take(from, static_cast<typename T::Underlying&>(value));
    } else if constexpr (requires { typename T::Variant; }) {
        take_choice(from, value.alternatives, AlternativesOf<T>());
    } else if constexpr (std::is_enum_v<T>) {
        std::int64_t number = 0;
        take_simple(from, number);
        value = static_cast<T>(number);
    } else if constexpr (is_list<T>) {
        const std::size_t count = from.count(sizeof(typename T::value_type));
        value.clear();
        value.reserve(count);
        for (std::size_t i = 0; i < count; ++i) {
            typename T::value_type element{};
            take(from.element(i), element);
            value.push_back(std::move(element));
        }
    } else if constexpr (requires { sizeof(Members<T>); }) {
        Members<T>::take_all(from, value);
    } else {
        take_simple(from, value);
    }
}

template <class T>
void give(const Cursor& to, const T& value) {
    if constexpr (requires { typename T::Underlying; }) {
        give(to, static_cast<const typename T::Underlying&>(value));
    } else if constexpr (requires { typename T::Variant; }) {
        give_choice(to, value.alternatives, AlternativesOf<T>());
    } else if constexpr (std::is_enum_v<T>) {
        give_simple(to, Integer(static_cast<std::int64_t>(value)));
    } else if constexpr (is_list<T>) {
        for (const auto& one : value) {
            if (const auto element = to.add_element()) give<typename T::value_type>(*element, one);
        }
    } else if constexpr (requires { sizeof(Members<T>); }) {
        Members<T>::give_all(to, value);
    } else {
        give_simple(to, value);
    }
}

template <class T>
Result<T> decode_as(const Identity& type, ByteView der, const Limits& limits) {
    T value{};
    if (auto failure = read(type, der, limits, [&](const Cursor& from) { take(from, value); }))
        return std::move(*failure);
    return value;
}

}  // namespace keycodec::asn1::detail
#endif
