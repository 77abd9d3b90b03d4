// Steps through extensions and CRL entries that the reader has accepted. It allocates nothing.
#pragma once

#include "x509/signed_data.hpp"

namespace keycodec::x509 {

class RawExtension {
public:
    explicit RawExtension(const codec::Outline& extension) noexcept : id_(extension.inside()) {}

    [[nodiscard]] ByteView id() const noexcept { return id_.contents(); }

    [[nodiscard]] bool critical() const noexcept {
        const codec::Outline second = id_.next();
        return second.tag() == codec::tag::boolean && second.contents().front() != 0;
    }

    [[nodiscard]] ByteView value() const noexcept {
        const codec::Outline second = id_.next();
        return (second.tag() == codec::tag::boolean ? second.next() : second).contents();
    }

private:
    codec::Outline id_;
};

template <class Visit>
void for_each_extension(const codec::Outline& list, const Visit& visit) {
    for (codec::Outline one = list.inside(); !one.done(); one = one.next()) visit(RawExtension(one));
}

template <class Visit>
void for_each_extension(const SignedData& object, const Visit& visit) {
    for_each_extension(codec::Outline(object.extension_list), visit);
    for (const ByteView list : object.further_lists) for_each_extension(codec::Outline(list), visit);
}

struct RawEntry {
    ByteView serial;
    Date date;
    codec::Outline extensions;  // done() if there are none
};

template <class Visit>
void for_each_entry(const SignedData& crl, const Visit& visit) {
    for (codec::Outline entry = codec::Outline(crl.entries).inside(); !entry.done(); entry = entry.next()) {
        const codec::Outline serial = entry.inside();
        const codec::Outline date = serial.next();
        visit(RawEntry{serial.contents(), Date(date), date.next()});
    }
}

}  // namespace keycodec::x509
