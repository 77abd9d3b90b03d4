// The program of docs/getting-started.md: tour KEY CERTIFICATE CA CRL
#include <algorithm>
#include <fstream>
#include <iostream>
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>
#include <keycodec/keycodec.hpp>
#include <sstream>

namespace {

namespace pkix = keycodec::asn1::PKIX1Implicit_2009;

std::string contents_of(const char* path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error(std::string("cannot open ") + path);
    return (std::ostringstream() << file.rdbuf()).str();
}

std::string date(std::optional<std::chrono::sys_seconds> time) {
    return time ? keycodec::to_rfc3339(*time) : "unknown";
}

void take_in_key(const std::string& upload) {
    keycodec::Policy policy;
    policy.min_strength = 112;
    const keycodec::PublicKey key = keycodec::load_public_key(upload, policy).value();
    std::cout << "key: " << key.algorithm()->name() << '\n' << key.to_pem();
}

void read_certificate(const keycodec::Certificate& certificate) {
    std::cout << "subject: " << certificate.subject() << '\n';
    for (const keycodec::AltName& name : certificate.subject_alt_names().value())
        std::cout << "name: " << keycodec::printable(to_string(name)) << '\n';
    std::cout << "valid: " << date(certificate.not_before()) << " to " << date(certificate.not_after()) << '\n';

    const auto purposes = certificate.extension(pkix::ext_ExtKeyUsage);
    if (!purposes && purposes.error().code() == keycodec::ErrorCode::absent) return;
    for (const keycodec::asn1::Oid& purpose : purposes.value())
        std::cout << "purpose: " << purpose << ' ' << purpose.name() << '\n';
}

void look_up(const keycodec::Certificate& certificate, const keycodec::Crl& crl) {
    if (!keycodec::same_name(crl.raw_issuer(), certificate.raw_issuer()))
        throw std::runtime_error("the CRL is of another issuer: " + crl.issuer());

    std::string status = "not listed";
    if (const auto entry = crl.find_entry(certificate.serial())) {
        status = "revoked at " + date(entry->date);
        const auto value = keycodec::find_extension(entry->extensions, pkix::id_ce_cRLReasons);
        const auto reason = value ? keycodec::asn1::decode<pkix::CRLReason>(*value) : value.error();
        if (reason) status.append(", ").append(keycodec::asn1::name_of(*reason));
    }
    std::cout << "serial " << keycodec::to_hex(certificate.serial()) << ": " << status << '\n';
    std::cout << "next CRL: " << (crl.next_update() ? date(crl.next_update()) : "not announced") << '\n';
}

}  // namespace

int main(int count, char** words) try {
    if (count != 5) throw std::runtime_error("usage: tour KEY CERTIFICATE CA CRL");
    take_in_key(contents_of(words[1]));

    const keycodec::Policy policy;
    const keycodec::Issuers issuers({keycodec::load_certificate(contents_of(words[3])).value()});
    const auto certificate = keycodec::load_certificate(contents_of(words[2]), policy, issuers).value();
    const auto crl = keycodec::load_crl(contents_of(words[4]), policy, issuers).value();

    read_certificate(certificate);
    look_up(certificate, crl);
    return 0;
} catch (const std::exception& error) {
    std::cerr << "refused: " << error.what() << '\n';
    return 1;
}
