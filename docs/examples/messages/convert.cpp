// Converts values of any type whose module is linked in, from standard input: convert TYPE ber|json der|json|tree
// With no arguments, it lists the types. JSON is one value, and BER may be several.
#include <keycodec/asn1_type.hpp>

#include "common.hpp"

using namespace keycodec;  // NOLINT(google-build-using-namespace)

Result<Secret> converted(const asn1::Type& type, ByteView ber, std::string_view to) {
    if (to == "tree") return type.to_tree(ber);
    if (to == "json") return type.to_json(ber);
    return type.to_json(ber).and_then([&](const Secret& json) { return type.from_json(text_of(json.reveal())); });
}

int main(int count, char** words) try {
    if (count == 1) {
        for (const asn1::Type& type : asn1::Type::all()) std::cout << type.module() << '.' << type.name() << '\n';
        return 0;
    }
    const std::string_view from = count == 4 ? words[2] : "";
    const std::string_view to = count == 4 ? words[3] : "";
    require((from == "ber" || from == "json") && (to == "der" || to == "json" || to == "tree"),
            "usage: convert TYPE ber|json der|json|tree");
    const std::string input(std::istreambuf_iterator<char>(std::cin), {});

    const asn1::Type type = asn1::Type::find(words[1]).value().with_rules(asn1::EncodingRules::ber);
    const auto print = [&](const Result<Secret>& value) {
        const Secret output = converted(type, value->reveal(), to).value();
        require(!type.is_secret(value->reveal()), "this can hold a private key, and is not printed");
        std::cout << text_of(output.reveal()) << (to == "json" ? "\n" : "");
    };
    if (from == "json") print(type.from_json(input));
    if (from == "ber") std::ranges::for_each(type.values_in(bytes_of(input)), print);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
