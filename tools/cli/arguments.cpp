// The commands, their options and their help.
#include <CLI/CLI.hpp>
#include <keycodec/keycodec.hpp>
#include <sstream>

#include "commands.hpp"
#include "input.hpp"
#include "output.hpp"
#include "targets.hpp"
#include "words.hpp"

namespace cli {
namespace {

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

// Adds one command, and the groups of options that it takes.
class Command {
public:
    Command(CLI::App& parent, Options& options, const char* name, const char* summary, Status (*run)(const Options&))
        : app_(*parent.add_subcommand(name, summary)), options_(options) {
        app_.callback([&options, run] { options.command = run; });
    }

    Command& examples(const std::string& lines) {
        app_.footer("Examples:\n" + lines);
        return *this;
    }

    Command& operands(const char* name, const char* help, int least, int most) {
        app_.add_option(name, options_.files, help)
            ->required(least > 0)
            ->expected(least, most)
            ->type_name("")
            ->transform(unmarked);
        return *this;
    }

    // An empty value is what an unset shell variable gives. It is refused, since it would pass for no option at all.
    template <class Value>
    CLI::Option* value(const char* flag, const char* type, Value& target, const char* help) {
        return value_or_nothing(flag, type, target, help)->check([](const std::string& word) {
            return word.empty() ? "the value is empty" : "";
        });
    }

    // For an option that loses nothing if it is left out.
    template <class Value>
    CLI::Option* value_or_nothing(const char* flag, const char* type, Value& target, const char* help) {
        return app_.add_option(flag, target, help)->type_name(type)->allow_extra_args(false)->transform(unmarked);
    }

    // In decimal, whatever zeros it starts with.
    static CLI::Option* number(CLI::Option* option) {
        return option->transform(CLI::Validator(
            [](std::string& word) {
                if (unmarked(word).empty()) return std::string();
                const std::string given = std::exchange(word, plain_number(word));
                return word.empty() ? given + " is not a whole number of up to ten digits" : "";
            },
            ""));
    }

    CLI::Option* choice(const char* flag, std::string& target, const std::vector<std::string>& choices,
                        const char* help) {
        return value(flag, CLI::detail::join(choices, "|").c_str(), target, help)
            ->transform(CLI::IsMember(choices, CLI::ignore_case).description(""));
    }

    CLI::Option* flag(const char* name, bool& target, const char* help) { return app_.add_flag(name, target, help); }

    Command& json() {
        flag("--json", options_.json, "Print one line of JSON for each object");
        return *this;
    }

    Command& reads_keys() {
        value_or_nothing("--password-file", "FILE", options_.password_file,
                         "Its first line opens encrypted keys; a terminal is asked otherwise");
        flag("--lenient", options_.lenient, "Read some small faults of encoding, such as a padded INTEGER");
        value("--raw-public", "NAME", options_.raw_public,
              "The key is a bare point or string, of this curve or algorithm")
            ->excludes(value("--raw-private", "NAME", options_.raw_private, "The same for a private key"));
        return limits();
    }

    Command& limits() {
        value("--limit", "NAME=N", options_.limits, "Change a limit, by the name that its error gives");
        return *this;
    }

    Command& policy() {
        std::vector<std::string> profiles;
        for (const keycodec::Profile profile : keycodec::profiles()) profiles.emplace_back(to_string(profile));
        choice("--profile", options_.profile, profiles, "Whose rules apply; the default is current");
        value("--allow", "RULE", options_.allow, "Turn a rule off; may be repeated");
        value("--deny", "RULE", options_.deny, "Make a rule an error; may be repeated");
        return *this;
    }

    Command& streams(const char* name = "FILE", const char* help = "What to read") {
        operands(name, help, 1, CLI::detail::expected_max_vector_size).json().reads_keys().policy();
        number(value("-j,--jobs", "N", options_.jobs, "Threads for a large input; the default is one for each core"))
            ->check(CLI::Range(1, 256).description(""));
        return *this;
    }

    Command& judges() {
        flag("-q,--quiet", options_.quiet, "Show only what has a warning or an error");
        return *this;
    }

    Command& issuers(const char* help) {
        value("--issuer", "FILE", options_.issuers, help);
        return *this;
    }

    Command& pss() {
        value_or_nothing("--hash", "NAME", options_.hash, "For RSASSA-PSS; the default is the key's, or SHA-256");
        number(value_or_nothing("--salt-length", "N", options_.salt_length,
                                "For RSASSA-PSS; the default is the key's, or the hash's length"));
        return *this;
    }

    Command& signs(const char* algorithm_help) {
        value("--key", "FILE", options_.key, "The private key")->required();
        value("--algorithm", "NAME", options_.algorithm, algorithm_help)->required();
        return reads_keys().policy().writes();
    }

    Command& dialect(const char* help) {
        choice("--dialect", options_.dialect, {"rfc2792", "libkeynote"}, help);
        return *this;
    }

    Command& writes() {
        value("-o,--output", "FILE", options_.output, "Write here, whole or not at all, instead of to standard output");
        flag("--force", options_.force, "Replace the output file if it exists");
        return *this;
    }

private:
    CLI::App& app_;
    Options& options_;
};

void add_check(CLI::App& app, Options& options) {
    Command command(app, options, "check", "Apply the rules", check);
    command.streams().judges().issuers(
        "Certificates or keys that may have signed it; adds the signature and inheritance");
    Command::number(
        command.value("--min-strength", "BITS", options.min_strength, "Refuse a key with fewer bits of security"));
    command.value("--algorithms", "A,B", options.algorithms, "Refuse a key of any other algorithm");
    command.value("--curves", "A,B", options.curves, "Refuse an EC key on any other curve");
    command.value("--blocklist", "FILE", options.blocklists,
                  "Refuse these keys, or those with these SPKI SHA-256 digests; may be repeated");
    command.value("--kea-params", "FILE", options.kea_params, "The DSA parameters that KEA keys must belong to");
    command.flag("--thorough", options.thorough, "Add primality and subgroup tests");
    command.examples(
        "  keycodec check --quiet /usr/share/ca-certificates/mozilla/*.crt\n"
        "  keycodec check request.csr --profile cabf-tls --blocklist compromised.txt\n"
        "  keycodec check leaf.pem --issuer chain.pem --deny strength.weak-hash");
}

void add_verify(CLI::App& app, Options& options) {
    Command command(app, options, "verify", "Verify a signature; this is not path validation", verify);
    command.streams("FILE", "Certificates, CRLs or requests; with --signature, the signed data").judges();
    command.issuers("Certificates or keys that may have signed it; the default is its own key");
    auto* signature = command.value("--signature", "FILE", options.signature, "A detached signature, in binary");
    auto* key = command.value("--key", "FILE", options.key, "The key of a detached signature")->needs(signature);
    auto* algorithm = command.value("--algorithm", "NAME", options.algorithm, "The algorithm of a detached signature")
                          ->needs(signature);
    signature->needs(key, algorithm);
    command.pss().examples(
        "  keycodec verify leaf.pem --issuer ca.pem\n"
        "  keycodec verify data.bin --key public.pem --signature data.sig --algorithm ecdsa-with-SHA256");
}

void add_convert(CLI::App& app, Options& options) {
    Command command(app, options, "convert", "Write a key in another form, and mend what has one right answer",
                    convert);
    command.operands("FILE", "Keys, or what holds them; all go into one output", 1,
                     CLI::detail::expected_max_vector_size);
    const std::string forms = "One of " + CLI::detail::join(target_names(), ", ");
    command.choice("--to", options.to, target_names(), forms.c_str())->type_name("FORM")->required();
    command.value("--name", "TEXT", options.name, "A PKCS #12 alias, a JWK's kid, or an OpenSSH comment");
    command.flag("--der", options.der, "Write DER instead of PEM");
    command.choice("--point", options.point, {"compressed", "uncompressed"}, "The form of an EC point");
    command.flag("--named-curve", options.named_curve, "Replace an explicit curve with its name");
    command.value("--curve", "NAME", options.curve, "The curve of a key that has none");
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

void add_signature(CLI::App& app, Options& options) {
    Command command(app, options, "signature", "Convert an ECDSA signature between DER and fixed-width r and s",
                    convert_signature);
    command.operands("FILE", "The signature, in binary, in the other form", 1, 1);
    command.choice("--to", options.to, {"raw", "der"}, "The form to write")->required();
    command.value("--curve", "NAME", options.curve, "The curve, whose order gives the width")->required();
    command.writes().examples("  keycodec signature data.sig --to raw --curve P-256 -o data.raw");
}

void add_keynote(CLI::App& app, Options& options) {
    CLI::App& keynote = *app.add_subcommand("keynote", "Verify and sign KeyNote assertions")->require_subcommand(1);
    Command(keynote, options, "verify", "Verify each assertion's signature; Conditions and Licensees are not evaluated",
            keynote_verify)
        .streams()
        .judges()
        .examples("  keycodec keynote verify credentials.kn");
    Command(keynote, options, "sign", "Sign assertions with their Authorizer's key", keynote_sign)
        .operands("FILE", "The assertions", 1, 1)
        .signs("Such as sig-rsa-sha256-base64")
        .dialect("The default is that of the Authorizer's key")
        .examples("  keycodec keynote sign grant.kn --key alice.key --algorithm sig-rsa-sha256-base64");
}

void add_asn1(CLI::App& app, Options& options) {
    CLI::App& asn1 =
        *app.add_subcommand("asn1", "Decode and encode any type of the ASN.1 modules")->require_subcommand(1);
    Command(asn1, options, "types", "List the types", asn1_types).json().examples("  keycodec asn1 types");

    Command decode(asn1, options, "decode", "Show each value as a tree, or as JSON", asn1_decode);
    decode.operands("FILE", "PEM, DER, base64 or hex", 1, CLI::detail::expected_max_vector_size);
    decode.value("--type", "NAME", options.type, "Type or Module.Type; not needed for what `inspect` recognises");
    decode.flag("--ber", options.ber, "Read BER too, such as streamed CMS or LDAP");
    decode.flag("--reveal", options.reveal, "Show a private key too");
    decode.json().limits().examples(
        "  keycodec asn1 decode server.pem\n"
        "  keycodec asn1 decode --type ContentInfo --ber signed.p7m");

    Command encode(asn1, options, "encode", "Write the DER of a value that is given as JSON", asn1_encode);
    encode.operands("FILE", "What `decode --json` gives as \"value\"", 1, 1);
    encode.value("--type", "NAME", options.type, "Type, or Module.Type where that is ambiguous")->required();
    encode.limits().writes().examples(
        R"(  echo '[{"dNSName":"example.com"}]' | keycodec asn1 encode --type GeneralNames - -o names.der)");
}

void add_commands(CLI::App& app, Options& options) {
    Command(app, options, "inspect", "Say what each object is", inspect)
        .streams()
        .examples("  keycodec inspect chain.pem\n  keycodec inspect --json - < key.der");
    add_check(app, options);
    add_verify(app, options);
    Command(app, options, "sign", "Make a detached signature", sign)
        .operands("DATA", "What to sign", 1, 1)
        .signs("See `keycodec algorithms`")
        .pss()
        .examples("  keycodec sign data.bin --key private.pem --algorithm Ed25519 -o data.sig");
    add_convert(app, options);
    Command(app, options, "compare", "Say whether two files hold the same key", compare)
        .operands("FILE",
                  "Two files of any form; the first key in each counts, or the private keys of PKCS #12; only the "
                  "first may be raw",
                  2, 2)
        .json()
        .reads_keys()
        .policy()
        .examples("  keycodec compare server.key server.pem");
    add_signature(app, options);
    Command(app, options, "kea-domain-id", "Print the KEA domain identifier of DSA parameters", kea_domain_id)
        .operands("FILE", "DSA parameters, or a DSA or KEA key", 1, 1)
        .json()
        .reads_keys()
        .policy()
        .examples("  keycodec kea-domain-id dsa-parameters.pem");
    add_keynote(app, options);
    add_asn1(app, options);
    Command(app, options, "rules", "List the rules, or explain one", list_rules)
        .operands("ID", "A rule, or a group such as key-usage", 0, 1)
        .json()
        .policy()
        .examples("  keycodec rules\n  keycodec rules ec.explicit-curve");
    Command(app, options, "algorithms", "List the algorithms and curves", list_algorithms)
        .json()
        .examples("  keycodec algorithms");
}

}  // namespace

Arguments parse_arguments(int count, const char* const* words) {
    Arguments parsed;
    CLI::App app(overview, "keycodec");
    app.set_version_flag("--version", "keycodec " + std::string(keycodec::version()), "Print the version and exit");
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.get_formatter()->label("Positionals", "Arguments");
    app.get_formatter()->label("REQUIRED", "(required)");
    app.group("Commands");
    app.require_subcommand(0, 1);
    add_commands(app, parsed.options);
    app.footer(closing);
    try {
        app.parse(marked_words(count, words));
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
        complain(keycodec::printable(without_marks(error.what())) + "; see `" + command + " --help`");
        parsed.options.command = nullptr;
        parsed.status = unreadable;
    }
    return parsed;
}

}  // namespace cli
