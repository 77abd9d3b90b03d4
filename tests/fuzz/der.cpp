// The strict reader against asn1c's decoder and the round trip, for every type of the modules.
#include "fuzz.hpp"
#include "support/differential.hpp"

void fuzz::run(keycodec::ByteView input) {
    for (keycodec::codec::Descriptor* table : keycodec::wire::all_types) {
        require(test::compare_decoders(*table, input) != test::Agreement::differ, table->name);
    }
}
