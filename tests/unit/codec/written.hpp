#pragma once

#include <keycodec/asn1.hpp>

#include "support/testing.hpp"

namespace test {

template <class T>
std::string written(const T& value) {
    const auto der = asn1::encode(value);
    if (der) save_as_seed(*der);
    if (der) BOOST_TEST((must(asn1::decode<T>(*der)) == value));
    return der ? hex_of(*der) : "refused at " + der.error().place().path;
}

template <class T>
std::string refusal(const Bytes& der) {
    const auto value = asn1::decode<T>(der);
    return value ? "ok" : code_of(value) + " at " + value.error().place().path;
}

}  // namespace test
