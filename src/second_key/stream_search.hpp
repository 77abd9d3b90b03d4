// Searches every byte that is consumed of an Input, whatever its scanner makes of it. It holds at most 128 KiB of them.
#pragma once

#include "second_key/search.hpp"

namespace keycodec::second_key {

class SecondKeySearch final : public text::Observer {
public:
    void see(std::string_view bytes) override;
    void see_digits(std::string_view bytes, std::size_t line_feeds) override;

    // What has been found since the last call. This is for between two objects, where no key is half consumed.
    SecondKeys take_found();

    // The same at the end of the input.
    SecondKeys take_rest();

    KindsToFind kinds;

private:
    void search_up_to(std::size_t end);

    Buffer seen_;
    std::size_t searched_ = 0;
    Position position_;  // of `searched_`
    SshImport import_;
    SecondKeys found_;
};

}  // namespace keycodec::second_key
