// Makes a root certificate with a key in a PKCS #11 token: token MODULE LABEL SUBJECT < PUBLIC_KEY
// The key is RSA or EC, in the first token. The PIN is in the environment variable PIN.
#include <dlfcn.h>
#include <p11-kit/pkcs11.h>

#include <array>
#include <iostream>
#include <keycodec/issuing.hpp>
#include <keycodec/keycodec.hpp>

using namespace keycodec;  // NOLINT(google-build-using-namespace)

void require(CK_RV status) {
    if (status != CKR_OK) throw std::runtime_error("PKCS #11 error " + std::to_string(status));
}

// A session with one private key. It lasts until the program ends.
class Token {
public:
    Token(const char* module, std::string label, std::string pin) {
        void* library = ::dlopen(module, RTLD_NOW);
        void* entry = library != nullptr ? ::dlsym(library, "C_GetFunctionList") : nullptr;
        if (entry == nullptr) throw std::runtime_error("this is no PKCS #11 module");
        require(reinterpret_cast<CK_C_GetFunctionList>(entry)(&calls_));
        require(calls_->C_Initialize(nullptr));
        std::array<CK_SLOT_ID, 64> slots{};
        CK_ULONG count = slots.size();
        require(calls_->C_GetSlotList(CK_TRUE, slots.data(), &count));
        require(calls_->C_OpenSession(slots[0], CKF_SERIAL_SESSION, nullptr, nullptr, &session_));
        require(calls_->C_Login(session_, CKU_USER, reinterpret_cast<CK_BYTE*>(pin.data()), pin.size()));
        CK_OBJECT_CLASS kind = CKO_PRIVATE_KEY;
        std::array<CK_ATTRIBUTE, 2> wanted{{{CKA_CLASS, &kind, sizeof kind}, {CKA_LABEL, label.data(), label.size()}}};
        require(calls_->C_FindObjectsInit(session_, wanted.data(), wanted.size()));
        require(calls_->C_FindObjects(session_, &key_, 1, &count));
        require(calls_->C_FindObjectsFinal(session_));
    }

    [[nodiscard]] Bytes sign(CK_MECHANISM_TYPE type, ByteView input) const {
        CK_MECHANISM mechanism{type, nullptr, 0};
        Bytes signature(2048);
        CK_ULONG size = signature.size();
        require(calls_->C_SignInit(session_, &mechanism, key_));
        require(calls_->C_Sign(session_, const_cast<CK_BYTE*>(input.data()), input.size(), signature.data(), &size));
        signature.resize(size);
        return signature;
    }

private:
    CK_FUNCTION_LIST* calls_ = nullptr;
    CK_SESSION_HANDLE session_ = 0;
    CK_OBJECT_HANDLE key_ = 0;
};

// CKM_ECDSA takes a digest, and returns r and s at a fixed width.
Signer ec_signer(const Token& token, const PublicKey& key) {
    const auto sign = [&token](ByteView digest, const SignatureAlgorithm&) { return token.sign(CKM_ECDSA, digest); };
    return {key, sign, Signer::Takes::digest, Signer::Returns::fixed_width};
}

// CKM_SHA256_RSA_PKCS hashes the message itself.
Signer rsa_signer(const Token& token, const PublicKey& key) {
    const auto sign = [&token](ByteView message, const SignatureAlgorithm&) {
        return token.sign(CKM_SHA256_RSA_PKCS, message);
    };
    return Signer(key, sign).with_algorithm(SignatureAlgorithm::find("sha256WithRSAEncryption").value());
}

int main(int count, char** words) try {
    const char* pin = std::getenv("PIN");  // NOLINT(concurrency-mt-unsafe)
    if (count != 4 || pin == nullptr) throw std::runtime_error("usage: PIN=... token MODULE LABEL SUBJECT < KEY");
    const PublicKey key = load_public_key(std::string(std::istreambuf_iterator<char>(std::cin), {})).value();
    const Token token(words[1], words[2], pin);
    const auto now = floor<std::chrono::seconds>(std::chrono::system_clock::now());
    const CertificateDraft draft{.subject = words[3],
                                 .not_before = now,
                                 .not_after = now + std::chrono::days(3650),
                                 .basic_constraints = {.ca = true}};
    std::cout << issue_self_signed(draft, key.rsa() ? rsa_signer(token, key) : ec_signer(token, key)).value().to_pem();
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
