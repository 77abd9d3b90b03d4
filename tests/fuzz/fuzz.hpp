// What the fuzz targets share.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <keycodec/keycodec.hpp>

namespace fuzz {

// Each target defines this.
void run(keycodec::ByteView input);

inline void require(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "broken: %s\n", what);
    std::abort();
}

// Slow input is a finding like any other. It is processor time that counts, so a busy machine raises no alarm; the
// second on top of the one that is promised is for the sanitizers.
template <class Work>
void require_quick(const Work& work) {
    const std::clock_t start = std::clock();
    work();
    require(std::clock() - start < 2 * CLOCKS_PER_SEC, "no input takes more than a second");
}

// Low limits leave the time to the parsers, and not to the arithmetic.
inline const keycodec::ReadOptions& options() {
    static const keycodec::ReadOptions low{
        {.rsa_bits = 2048, .group_bits = 2048, .ec_field_bits = 300, .kdf_iterations = 300},
        [] { return std::optional(keycodec::Secret("pw")); }};
    return low;
}

inline void require_printable(std::string_view text) {
    require(keycodec::printable(text) == text, "text is safe to print");
}

}  // namespace fuzz
