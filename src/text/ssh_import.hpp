// Reads a text from its start as `ssh-keygen -i` does. That asks for no BEGIN line: it takes each line for a header or
// for base64, up to a header with the word END.
#pragma once

#include "text/base64.hpp"
#include "text/sighting.hpp"

namespace keycodec::text {

class SshImport {
public:
    void feed(std::string_view text, Sightings& found);
    void finish(Sightings& found);

private:
    void end_line(Sightings& found);
    void give_key(Sightings& found);

    Buffer line_;
    Base64Decoder decoder_;
    Piece key_;
    std::size_t continued_ = 0;  // lines to pass over, for the backslashes before them
    std::size_t lines_ = 1;
    bool after_cr_ = false;
    bool done_ = false;
};

}  // namespace keycodec::text
