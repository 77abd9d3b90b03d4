// Cuts an input that is DER or PEM into pieces, and reads each with the format that it turns out to have.
#pragma once

#include "intake/recognise/formats.hpp"
#include "text/piece.hpp"

namespace keycodec::intake {

StreamPtr scan_der(text::Input& input, ReadContext& context);
StreamPtr scan_pem(text::Input& input, ReadContext& context);

// In a TRUSTED CERTIFICATE, OpenSSL's trust settings follow the certificate as one more SEQUENCE.
// Returns how far they limit the trust in it.
Object::TrustLimit drop_trust_data(text::Piece& piece);

// Cuts DER objects out of a binary input.
class DerScanner {
public:
    text::Scanned next(text::Input& input, const Limits& limits);

private:
    bool lost_ = false;  // where the next object would start is not known
};

}  // namespace keycodec::intake
