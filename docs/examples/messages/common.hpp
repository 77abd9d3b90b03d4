// Helpers for the OCSP and CMS examples. Any failure throws, which ends the program with a message.
#pragma once

#include <fstream>
#include <iostream>
#include <keycodec/keycodec.hpp>
#include <stdexcept>

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) throw std::runtime_error(otherwise);
}

template <class T>
T must(keycodec::Result<T> result) {
    if (!result) throw std::runtime_error(to_string(result.error()));
    return *std::move(result);
}

inline keycodec::Bytes read_file(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    require(file.is_open(), "can't open " + name);
    return {std::istreambuf_iterator<char>(file), {}};
}
