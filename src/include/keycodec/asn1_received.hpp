/// Keeps a decoded value together with its original bytes, so that a signature over a part of it can be verified.
#pragma once

#include <keycodec/asn1.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

namespace detail {

// The bytes of one part of a value. A struct and its first member share an address, so the type counts too.
struct Origin {
    const void* address;
    std::uint64_t type;
    ByteView bytes;
};

template <class T>
consteval std::uint64_t hash_of_type() {
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    for (const char c : __PRETTY_FUNCTION__) hash = (hash ^ static_cast<std::uint8_t>(c)) * 0x100000001B3;
    return hash;
}

template <class T>
inline constexpr std::uint64_t type_mark = hash_of_type<T>();

KEYCODEC_API void add_origin(const Cursor& from, const Origin& origin, std::vector<Origin>& origins);
KEYCODEC_API void sort_origins(std::span<Origin> origins) noexcept;
KEYCODEC_API Result<ByteView> find_origin(std::span<const Origin> origins, const void* address, std::uint64_t type);

template <class T>
void locate(const Cursor& from, const T& value, std::vector<Origin>& origins) {
    add_origin(from, {&value, type_mark<T>, from.encoding()}, origins);
    const auto locate_member = [&]<class Field>(std::size_t index, const Field& field) {
        const auto member = from.member(index);
        if constexpr (may_be_absent<Field>) {
            if (member && field) locate(*member, *field, origins);
        } else {
            if (member) locate(*member, field, origins);
        }
    };
    if constexpr (requires { typename T::_underlying; }) {
        locate(from, static_cast<const typename T::_underlying&>(value), origins);
    } else if constexpr (requires { typename T::_variant; }) {
        visit_chosen(value.alternatives, locate_member, AlternativesOf<T>());
    } else if constexpr (is_list<T> && !std::is_same_v<T, std::vector<bool>>) {
        for (std::size_t i = 0; i < value.size(); ++i) locate(from.element(i), value[i], origins);
    } else if constexpr (requires { sizeof(Members<T>); }) {
        Members<T>::for_each(value, locate_member);
    }
    std::size_t index = 0;
    for (const Any& unknown : unknown_in(value))
        add_origin(from, {&unknown, type_mark<Any>, from.unknown(index++)}, origins);
}

}  // namespace detail

/// A decoded T with its own copy of the input, which is wiped when freed. Immutable, cheap to copy and safe to share.
///
///     const auto response = *asn1::Received<ocsp::BasicOCSPResponse>::decode(bytes);
///     const auto signed_part = response.bytes_of(response->tbsResponseData);
template <class T>
class Received {
public:
    /// Reads one value, and fails, as `asn1::decode` does.
    static Result<Received> decode(ByteView bytes, EncodingRules rules = {}, const Limits& limits = {}) {
        auto data = std::make_shared<Data>();
        if (bytes.size() <= limits.object_bytes) bytes = data->bytes = bytes;
        const auto take = [&](const detail::Cursor& from) {
            detail::take(from, data->value);
            if (!from.failed()) detail::locate(from, data->value, data->origins);
        };
        if (auto failure = detail::read(detail::identity_of<T>(), bytes, {limits, rules, true}, take)) return *failure;
        detail::sort_origins(data->origins);
        return Received(std::move(data));
    }

    const T& operator*() const noexcept KEYCODEC_BORROWED { return data_->value; }
    const T* operator->() const noexcept KEYCODEC_BORROWED { return &data_->value; }

    /// Returns the tag, length and contents of `part` as they were received. `part` is the whole value, or a member,
    /// alternative or element at any depth. An EXPLICIT tag that the enclosing type puts on `part` is left off, but an
    /// IMPLICIT tag is included. Fails with `absent` if the member was left out, or if `part` is a copy.
    template <class Part>
    [[nodiscard]] Result<ByteView> bytes_of(const Part& part) const KEYCODEC_BORROWED {
        if constexpr (detail::may_be_absent<Part>) {
            return part ? bytes_of(*part) : Error(ErrorCode::absent, "the member was left out");
        } else {
            return detail::find_origin(data_->origins, &part, detail::type_mark<Part>);
        }
    }

private:
    struct Data {
        Octets bytes;
        T value{};
        std::vector<detail::Origin> origins;
    };

    explicit Received(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
    std::shared_ptr<const Data> data_;
};

}  // namespace keycodec::asn1
#endif
