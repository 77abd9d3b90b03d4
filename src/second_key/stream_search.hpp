// Searches all that is consumed of an Input, whatever its scanner makes of it. It holds only a little of it at a time.
#pragma once

#include "second_key/search.hpp"

namespace keycodec::text {

class Lookout {
public:
    void see(std::string_view bytes);

    // Base64 and its filler, which a scanner has decoded.
    void see_digits(std::string_view bytes, std::size_t line_feeds);

    // What has been found since the last call. This is for between two objects, where no key is half consumed.
    Sightings report();

    // The same at the end of the input.
    Sightings last_report();

    Sought sought;

private:
    void search_up_to(std::size_t end);

    Buffer seen_;
    std::size_t searched_ = 0;
    Position position_;  // of `searched_`
    SshImport import_;
    Sightings found_;
};

}  // namespace keycodec::text
