// The certificates and CRLs of a PKCS #7 bundle. The bundle's own signatures are not read.
#pragma once

#include "codec/ber.hpp"

namespace keycodec::x509 {

class Bundle {
public:
    // Takes BER, which streaming producers write. Each member keeps its bytes, and must be DER itself.
    static Result<Bundle> read(ByteView ber, const Limits& limits);

    [[nodiscard]] const std::vector<ByteView>& members() const noexcept { return members_; }

private:
    explicit Bundle(codec::BerValue value);

    codec::BerValue value_;
    std::vector<ByteView> members_;
};

}  // namespace keycodec::x509
