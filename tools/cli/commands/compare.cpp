// The commands that answer one question about a key: compare and kea-domain-id.
#include "arguments/settings.hpp"
#include "commands/commands.hpp"
#include "io/input.hpp"
#include "io/output.hpp"
#include "report/human.hpp"
#include "report/json.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// A private key that contradicts itself would not work with the certificate that its public part matches.
PublicKey key_in(const Object& object, const std::string& file, const Policy& policy) {
    if (const auto* key = object.as<PrivateKey>()) {
        for (const Finding& finding : keycodec::check(*key, policy)) {
            if (finding.rule == "private-key.mismatch") throw Stop(file, {ErrorCode::rejected, to_string(finding)});
        }
    }
    return or_stop(object.public_key(), file);
}

bool are_same(const Object& a, const Object& b, const Options& options, const Policy& policy) {
    const auto* binary_a = a.as<keynote::Principal>();
    const auto* binary_b = b.as<keynote::Principal>();
    if (binary_a != nullptr || binary_b != nullptr)
        return binary_a != nullptr && binary_b != nullptr && *binary_a == *binary_b;
    if (a.kind() == Object::Kind::parameters && b.kind() == a.kind())
        return same_domain(*a.as<KeyInfo>(), *b.as<KeyInfo>());
    const PublicKey first = key_in(a, options.files[0], policy);
    return same_key(first, key_in(b, options.files[1], policy));
}

std::string line_about(const Object& object, const std::string& file) {
    Record record;
    describe(object, record);
    const std::string fingerprint = record.key ? record.key->spki_sha256.substr(0, 16) : "";
    return "  " + padded(record.kind, 13) + padded(record.key ? short_name(*record.key) : "", 14) +
           padded(fingerprint, 18) + printable(file) + "\n";
}

}  // namespace

Status compare(const Options& options) {
    refuse_denials(options);
    const Settings settings(options);
    const auto firsts = first_objects(options.files[0], settings.operand_read_options);
    const auto seconds = first_objects(options.files[1], settings.read_options);
    const auto [a, b, same] = [&] {
        for (const Object& first : firsts) {
            for (const Object& second : seconds) {
                if (are_same(first, second, options, settings.policy)) return std::tuple(first, second, true);
            }
        }
        return std::tuple(firsts.front(), seconds.front(), false);
    }();
    if (options.json) {
        print_json({{"a", options.files[0]}, {"b", options.files[1]}, {"same", same}});
    } else {
        print(coloured(same ? Level::off : Level::error, same ? "the same" : "different") + "\n" +
              line_about(a, options.files[0]) + line_about(b, options.files[1]));
    }
    return same ? fine : refused;
}

Status kea_domain_id(const Options& options) {
    refuse_denials(options);
    const std::string& file = options.files[0];
    const std::string id = to_hex(or_stop(read_domain(file, Settings(options).read_options).kea_domain_id(), file));
    options.json ? print_json({{"file", options.files[0]}, {"kea_domain_id", id}}) : print(id + "\n");
    return fine;
}

}  // namespace cli
