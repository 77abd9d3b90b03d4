// Helpers for the examples in this folder. Any failure throws, which ends the program with a message.
#pragma once

#include <fstream>
#include <iostream>
#include <keycodec/keycodec.hpp>
#include <stdexcept>

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) throw std::runtime_error(otherwise);
}

inline keycodec::Bytes read_file(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    require(file.is_open(), "can't open " + name);
    return {std::istreambuf_iterator<char>(file), {}};
}
