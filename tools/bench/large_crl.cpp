// Issues a CRL of a million entries. It is a program of its own, so that its peak memory is that of this work.
#include <openssl/evp.h>
#include <sys/resource.h>

#include <cstdio>
#include <keycodec/issuing.hpp>
#include <keycodec/openssl.hpp>

namespace {

constexpr double mebibyte = 1 << 20;

double peak_bytes() {
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    return 1024 * static_cast<double>(usage.ru_maxrss);
}

// Each entry has a serial of 16 octets, and no reason. That makes the CRL small beside its draft.
keycodec::CrlDraft draft_with(std::uint64_t entries, std::chrono::sys_seconds now) {
    keycodec::CrlDraft draft{.this_update = now, .next_update = now + std::chrono::days(7)};
    draft.revoked.reserve(entries);
    std::array<std::uint8_t, 16> serial{0x40};
    for (std::uint64_t i = 0; i < entries; ++i) {
        const auto scattered = std::bit_cast<std::array<std::uint8_t, 8>>(i * 0x9E37'79B9'7F4A'7C15U);
        std::ranges::copy(scattered, serial.begin() + 1);
        draft.revoked.push_back({.serial = keycodec::asn1::Integer::from_contents(serial), .date = now});
    }
    return draft;
}

}  // namespace

int main() try {
    const std::chrono::sys_days now = std::chrono::year(2027) / 1 / 1;
    const keycodec::EvpPkeyPtr generated(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const auto key = keycodec::private_key_from_evp_pkey(*generated).value();
    const keycodec::CertificateDraft root{
        .subject = "CN=Root", .not_before = now, .not_after = now + std::chrono::days(7), .basic_constraints = {true}};
    const auto ca = keycodec::issue_self_signed(root, key).value();

    const keycodec::CrlDraft draft = draft_with(1'000'000, now);
    const double before = peak_bytes();
    const auto started = std::chrono::steady_clock::now();
    const auto size = static_cast<double>(keycodec::issue_crl(draft, ca, key).value().der().size());
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
    std::printf("Issuing a CRL of a million entries, %.1f MiB: %.2f s.\n", size / mebibyte, taken.count());
    std::printf("The process peaks at %.1f times that size, of which the call adds %.1f.\n", peak_bytes() / size,
                (peak_bytes() - before) / size);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
