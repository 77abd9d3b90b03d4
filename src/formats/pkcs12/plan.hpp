// Decides the order and the aliases of what goes into a PKCS #12 file. The writer follows it, and the tool explains it.
#pragma once

#include <keycodec/pkcs12.hpp>

namespace keycodec::pkcs12 {

struct Entry {
    Certificate certificate;
    std::string alias;
    std::string taken_alias{};  // the one that it came with, if another entry has that
};

struct Plan {
    std::string key_alias;
    std::vector<Entry> chain{};    // the key's certificate, its issuers, and then the rest; empty if none has the key
    std::vector<Entry> trusted{};  // each is an entry of its own to Java
    bool own_is_trusted = false;   // no other certificate had the key
};

Plan plan_for(const Pkcs12Contents& contents);

}  // namespace keycodec::pkcs12
