// The commands, their options and their help.
#include <sstream>

#include "arguments/command.hpp"
#include "commands/commands.hpp"
#include "convert/targets.hpp"
#include "io/input.hpp"
#include "io/output.hpp"

namespace cli {
namespace {

constexpr auto curve_names = names_in<keycodec::Curve>;
constexpr auto signature_names = names_in<keycodec::SignatureAlgorithm>;

constexpr const char* overview = R"(Decodes, checks, verifies and converts the keys and signatures of X.509 and KeyNote.
It is not a path validator: it knows nothing of trust, dates, revocation or name constraints.
)";

constexpr const char* closing =
    R"(Each FILE is PEM, DER, base64, hex, JWK, OpenSSH, PKCS #12 or KeyNote, and may hold many objects; - is standard input.
Exit status: 0 fine; 1 an error finding, a failed signature or different keys; 2 unreadable input or wrong usage.

Examples:
  keycodec inspect server.pem
  keycodec check --min-strength 128 request.csr
  keycodec check leaf.pem --issuer chain.pem
  keycodec compare server.key server.pem
  keycodec convert old.key --to pkcs8 -o new.key

`keycodec COMMAND --help` has each command's options.)";

void add_check(Parent& tool) {
    Options& options = tool.options;
    Command command(tool, "check", "Apply the rules", check);
    command.streams().judges().issuers(
        "Certificates or keys that may have signed it; adds the signature and inheritance");
    Command::number(
        command.value("--min-strength", "BITS", options.min_strength, "Refuse a key with fewer bits of security"));
    command.value("--algorithms", "A,B", options.algorithms, "Refuse a key of any other algorithm",
                  names_in<keycodec::KeyAlgorithm>);
    command.value("--curves", "A,B", options.curves, "Refuse an EC key on any other curve", curve_names);
    command.value("--blocklist", "FILE", options.blocklists,
                  "Refuse these keys, or those with these SPKI SHA-256 digests");
    command.value("--kea-params", "FILE", options.kea_params, "The DSA parameters that KEA keys must belong to");
    command.flag("--thorough", options.thorough, "Add primality and subgroup tests");
    command.lints();
    command.examples(
        "  keycodec check --quiet /usr/share/ca-certificates/mozilla/*.crt\n"
        "  keycodec check request.csr --profile cabf-tls --blocklist compromised.txt\n"
        "  keycodec check new.pem --lint --issuer ca.pem\n"
        "  keycodec check leaf.pem --issuer chain.pem --deny strength.weak-hash");
}

void add_verify(Parent& tool) {
    Options& options = tool.options;
    Command command(tool, "verify", "Verify a signature; this is not path validation", verify);
    command.streams("FILE", "Certificates, CRLs or requests; with --signature, the signed data").judges();
    command.issuers("Certificates or keys that may have signed it; the default is its own key");
    auto* signature = command.value("--signature", "FILE", options.signature, "A detached signature, in binary");
    auto* key = command.value("--key", "FILE", options.key, "The key of a detached signature")->needs(signature);
    auto* algorithm =
        command
            .value("--algorithm", "NAME", options.algorithm, "The algorithm of a detached signature", signature_names)
            ->needs(signature);
    signature->needs(key, algorithm);
    command.flag("--digest", options.digest, "FILE is the digest of the signed data, in binary")->needs(signature);
    command.pss().examples(
        "  keycodec verify leaf.pem --issuer ca.pem\n"
        "  keycodec verify data.bin --key public.pem --signature data.sig --algorithm ecdsa-with-SHA256");
}

void add_sign(Parent& tool) {
    Command command(tool, "sign", "Make a detached signature", sign);
    command.operands("DATA", "What to sign", 1, 1).signs("See `keycodec algorithms`", signature_names);
    command.flag("--digest", tool.options.digest, "DATA is the digest of what to sign, in binary");
    command.pss().examples("  keycodec sign data.bin --key private.pem --algorithm Ed25519 -o data.sig");
}

void add_convert(Parent& tool) {
    Options& options = tool.options;
    Command command(tool, "convert", "Write a key in another form, and mend what has one right answer", convert);
    command.operands("FILE", "Keys, or what holds them; all go into one output", 1,
                     CLI::detail::expected_max_vector_size);
    const std::string forms = "One of " + CLI::detail::join(target_names(), ", ");
    command.choice("--to", "form", options.to, target_names(), forms.c_str())->type_name("FORM")->required();
    command.value("--name", "TEXT", options.name, "A PKCS #12 alias, a JWK's kid, or an OpenSSH comment");
    command.flag("--der", options.der, "Write DER instead of PEM");
    command.choice("--point", "form of a point", options.point, {"compressed", "uncompressed"},
                   "The form of an EC point");
    command.flag("--named-curve", options.named_curve, "Replace an explicit curve with its name");
    command.value("--curve", "NAME", options.curve, "The curve of a key that has none", curve_names);
    command.flag("--encrypt", options.encrypt, "Encrypt PKCS #8 or an OpenSSH key, with AES-256");
    command.value("--new-password-file", "FILE", options.new_password_file,
                  "For --encrypt and PKCS #12; the default is --password-file");
    command.dialect("The order of a KeyNote RSA key's numbers; the default is rfc2792");
    command.issuers("Issuers, to complete a certificate's key that inherits its parameters, or to add to PKCS #12");
    command.reads_keys().policy().writes().examples(
        "  keycodec convert server.pem --to spki\n"
        "  keycodec convert id_ed25519.pub --to jwk\n"
        "  keycodec convert key.pem cert.pem chain.pem --to pkcs12 --name server -o server.p12\n"
        "  keycodec convert old.key --to pkcs8 --named-curve --encrypt -o new.key");
}

void add_signature(Parent& tool) {
    Options& options = tool.options;
    Command command(tool, "signature", "Convert an ECDSA signature between DER and fixed-width r and s",
                    convert_signature);
    command.operands("FILE", "The signature in the other form, as binary, base64, base64url or hex", 1, 1);
    command.choice("--to", "form", options.to, {"raw", "der"}, "The form to write")->required();
    command.value("--curve", "NAME", options.curve, "The curve, whose order gives the width", curve_names)->required();
    command.writes().examples("  keycodec signature data.sig --to raw --curve P-256 -o data.raw");
}

void add_keynote(Parent& tool) {
    Parent keynote = tool.add_group("keynote", "Verify and sign KeyNote assertions");
    Command(keynote, "verify", "Verify each assertion's signature; Conditions and Licensees are not evaluated",
            keynote_verify)
        .streams()
        .judges()
        .examples("  keycodec keynote verify credentials.kn");
    Command(keynote, "sign", "Sign assertions with their Authorizer's key", keynote_sign)
        .operands("FILE", "The assertions", 1, 1)
        .signs("Such as sig-rsa-sha256-base64", nullptr)
        .dialect("The default is that of the Authorizer's key")
        .examples("  keycodec keynote sign grant.kn --key alice.key --algorithm sig-rsa-sha256-base64");
}

void add_asn1(Parent& tool) {
    Options& options = tool.options;
    Parent asn1 = tool.add_group("asn1", "Decode and encode any type of the ASN.1 modules");
    Command(asn1, "types", "List the types", asn1_types).json().examples("  keycodec asn1 types");

    Command decode(asn1, "decode", "Show each value as a tree, or as JSON", asn1_decode);
    decode.operands("FILE", "PEM, DER, base64 or hex", 1, CLI::detail::expected_max_vector_size);
    decode.value("--type", "NAME", options.type, "Type or Module.Type; not needed for what `inspect` recognises",
                 type_names);
    decode.flag("--ber", options.ber, "Read BER too, such as streamed CMS or LDAP");
    decode.flag("--reveal", options.reveal, "Show a private key too");
    decode.json().limits().examples(
        "  keycodec asn1 decode server.pem\n"
        "  keycodec asn1 decode --type ContentInfo --ber signed.p7m");

    Command encode(asn1, "encode", "Write the DER of a value that is given as JSON", asn1_encode);
    encode.operands("FILE", "What `decode --json` gives as \"value\"", 1, 1);
    encode.value("--type", "NAME", options.type, "Type, or Module.Type where that is ambiguous", type_names)
        ->required();
    encode.limits().writes().examples(
        R"(  echo '[{"dNSName":"example.com"}]' | keycodec asn1 encode --type GeneralNames - -o names.der)");
}

void add_commands(Parent& tool) {
    Command(tool, "inspect", "Say what each object is", inspect)
        .streams()
        .examples("  keycodec inspect chain.pem\n  keycodec inspect --json - < key.der");
    add_check(tool);
    add_verify(tool);
    add_sign(tool);
    add_convert(tool);
    Command(tool, "compare", "Say whether two files hold the same key", compare)
        .operands("FILE",
                  "Two files of any form; the first key in each counts, or the private keys of PKCS #12; only the "
                  "first may be raw",
                  2, 2)
        .json()
        .reads_keys()
        .policy()
        .examples("  keycodec compare server.key server.pem");
    add_signature(tool);
    Command(tool, "kea-domain-id", "Print the KEA domain identifier of DSA parameters", kea_domain_id)
        .operands("FILE", "DSA parameters, or a DSA or KEA key", 1, 1)
        .json()
        .reads_keys()
        .policy()
        .examples("  keycodec kea-domain-id dsa-parameters.pem");
    add_keynote(tool);
    add_asn1(tool);
    Command(tool, "rules", "List the rules, or explain one", list_rules)
        .operands("ID", "A rule, or a group such as key-usage", 0, 1, {.names = rule_and_group_names})
        .json()
        .policy()
        .lints()
        .examples("  keycodec rules\n  keycodec rules ec.explicit-curve");
    Command(tool, "algorithms", "List the algorithms and curves", list_algorithms)
        .json()
        .examples("  keycodec algorithms");
}

}  // namespace

Arguments parse_arguments(int count, const char* const* words) {
    Arguments parsed;
    CLI::App app(overview, "keycodec");
    Grammar grammar;
    grammar.add_option("--version", "Print the version and exit");
    app.set_version_flag("--version", "keycodec " + std::string(keycodec::version()), grammar.options.back().help);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.get_formatter()->label("Positionals", "Arguments");
    app.get_formatter()->label("REQUIRED", "(required)");
    app.group("Commands");
    app.require_subcommand(0, 1);
    Parent tool{app, grammar, parsed.options};
    add_commands(tool);
    app.footer(closing);
    const Names given(words + std::min(count, 1), words + count);
    if (!given.empty() && given.front() == "__complete") {  // for the scripts of tools/completion alone
        const auto offers = completions(grammar, {given.begin() + 1, given.end()});
        print(offers.value_or(""));
        return {.options = {}, .status = offers ? fine : refused};
    }
    try {
        app.parse(marked_words(count, words));
        if (has_false_output(grammar, given)) throw CLI::ValidationError("the option is -o or --output");
        if (names_standard_input_twice(parsed.options))
            throw CLI::ValidationError("standard input is named more than once, and can be read only once");
        if (parsed.options.command == nullptr) {
            tell(app.help());
            parsed.status = unreadable;
        }
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text, text);
        print(text.str());
        parsed.options.command = nullptr;
    } catch (const CLI::ParseError& error) {
        std::string command = "keycodec";
        for (const CLI::App* level = &app; !level->get_subcommands().empty();) {
            level = level->get_subcommands().front();
            command += " " + level->get_name();
        }
        const std::string message = find_unknown_word(grammar, given).value_or(without_marks(error.what()));
        complain(keycodec::printable(message) + "; see `" + command + " --help`");
        parsed.options.command = nullptr;
        parsed.status = unreadable;
    }
    return parsed;
}

}  // namespace cli
