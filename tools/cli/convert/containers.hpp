// What `convert` holds back for PKCS #12: the objects of a file that it writes, and of one that it reads.
#pragma once

#include <keycodec/keycodec.hpp>

namespace cli {

class Pkcs12Builder {
public:
    void add_certificate(const keycodec::Certificate& certificate, const keycodec::Pkcs12Entry* entry);
    // Returns false for a repeat of the key that it has.
    bool set_key(const keycodec::PrivateKey& key, const keycodec::Pkcs12Entry* entry);

    [[nodiscard]] bool has_key() const noexcept { return contents_.key.has_value(); }
    [[nodiscard]] bool empty() const noexcept { return !has_key() && contents_.certificates.empty(); }

    // What may surprise the user in the file that `write` makes with this name.
    [[nodiscard]] std::vector<std::string> notes(const std::string& name) const;

    // `name` takes the place of the names that came, unless it is empty.
    keycodec::Result<keycodec::Bytes> write(const std::string& name, bool legacy, const keycodec::Secret& password);

private:
    keycodec::Pkcs12Contents contents_;
};

// Moves the certificates that one file pairs with its keys to the front of its objects.
void put_paired_first(std::vector<keycodec::Object>& objects);

// The certificates among the objects of one file: each key's chain, and then the rest, which may get a note.
std::vector<keycodec::Certificate> chains_of(const std::vector<keycodec::Object>& objects,
                                             std::vector<std::string>& notes);

}  // namespace cli
