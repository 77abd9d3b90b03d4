// OpenSSH's lines; and under the base64, which a fuzzer can't see through, its public and private keys.
#include "formats/openssh/blob.hpp"
#include "fuzz.hpp"
#include "text/pem/writer.hpp"

void fuzz::run(keycodec::ByteView input) {
    using namespace keycodec;  // NOLINT(google-build-using-namespace)
    SshEntry entry;
    if (const auto key = openssh::read_blob(input, options(), entry)) {
        const std::string line = *to_openssh(entry);
        const Result<Object> again = Reader(line, options()).next().value();
        require(again && same_key(*again->public_key(), *key), "a line is read back as its key");
    }
    for (const std::string& text : {std::string(text_of(input)), text::to_pem("OPENSSH PRIVATE KEY", input)}) {
        for (Reader reader(text, options()); const auto object = reader.next();) {
            if (!*object) require_printable(to_string(object->error()));
            if (!*object || (*object)->ssh() == nullptr) continue;
            static_cast<void>(check(**object));
            const auto line = to_openssh(*(*object)->ssh());
            require(!line || line->find_first_of("\r\n") == line->size() - 1, "an entry is written on one line");
        }
    }
}
