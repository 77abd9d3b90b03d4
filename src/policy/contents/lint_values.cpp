// What the prose of RFC 5280 asks of an extension's value, beyond its ASN.1.
#include <set>

#include "codec/schema/constraints.hpp"
#include "codec/schema/lookup.hpp"
#include "policy/contents/contents.hpp"
#include "x509/name.hpp"

namespace keycodec::policy {
namespace {

using codec::elements;
using codec::view;

bool is_true(const wire::BOOLEAN_t* flag) noexcept { return flag != nullptr && *flag != 0; }
bool is_directory_name(const wire::GeneralName* name) noexcept {
    return name->present == wire::GeneralName_PR_directoryName;
}
ByteView directory_name(const wire::GeneralName& name) noexcept {
    return codec::original(name.choice.directoryName.choice.rdnSequence);
}

// Visits each element of a list, which may be absent, with its path.
void for_each_element(const auto* list, const Path& path, const auto& visit) {
    std::size_t index = 0;
    for (const auto* element : elements(list)) visit(*element, Path(path, index++));
}

// One method for each extension, in the order of the RFC. `path_` is that of the value.
class ValueLint {
public:
    ValueLint(const FoundExtension& extension, const Path& path, Contents& contents) noexcept
        : extension_(extension), path_(path), contents_(contents) {}

    void authority_key_identifier(const wire::AuthorityKeyIdentifier& value) {
        if (view(value.keyIdentifier).empty())
            contents_.report.add(RuleId::extension_missing, path_,
                                 Citing{is_in_crl() ? "RFC 5280 §5.2.1" : "RFC 5280 §4.2.1.1"},
                                 "authorityKeyIdentifier has no keyIdentifier; give the issuer's");
        if ((value.authorityCertIssuer == nullptr) != (value.authorityCertSerialNumber == nullptr))
            bad_value(path_, Citing{"RFC 5280 §A.2"},
                      "authorityCertIssuer and authorityCertSerialNumber go together; give both, or neither");
    }

    void subject_key_identifier(const wire::OCTET_STRING_t& value) {
        if (view(value).empty()) bad_value(path_, "subjectKeyIdentifier is empty; make it from the key");
    }

    void certificate_policies(const wire::CertificatePolicies& value) {
        std::set<std::string_view> seen;
        for_each_element(&value, path_, [&](const wire::PolicyInformation& policy, const Path& path) {
            const ByteView id = view(policy.policyIdentifier);
            if (!seen.insert(text_of(id)).second)
                bad_value(path, "the policy ", to_dotted(id), " is listed twice; keep one");
            if (oid::any_policy != id) return;
            for_each_element(policy.policyQualifiers, Path(path, "policyQualifiers"),
                             [&](const auto& one, const Path& place) {
                                 const ByteView kind = view(one.policyQualifierId);
                                 if (oid::id_qt_cps != kind && oid::id_qt_unotice != kind)
                                     bad_value(place, "anyPolicy has the qualifier ", to_dotted(kind),
                                               "; keep only a CPS or a user notice");
                             });
        });
    }

    void policy_mappings(const wire::PolicyMappings& value) {
        for_each_element(&value, path_, [&](const auto& mapping, const Path& path) {
            if (oid::any_policy == view(mapping.issuerDomainPolicy) ||
                oid::any_policy == view(mapping.subjectDomainPolicy))
                bad_value(path, "no policy may be mapped to or from anyPolicy; leave this mapping out");
        });
    }

    void subject_directory_attributes(const wire::SubjectDirectoryAttributes& value) {
        for_each_element(&value, path_, [&](const wire::Attribute& attribute, const Path& path) {
            if (elements(&attribute.values).empty())
                bad_value(path, Citing{"RFC 5280 §A.1"}, "the attribute has no value; give one, or leave it out");
        });
    }

    void name_constraints(const wire::NameConstraints& value) {
        if (value.permittedSubtrees == nullptr && value.excludedSubtrees == nullptr)
            bad_value(path_, "nameConstraints is empty; give permitted or excluded subtrees, or leave it out");
        const auto subtree = [&](const wire::GeneralSubtree& one, const Path& path) {
            if (!codec::integer(one.minimum).magnitude().empty())
                bad_value(Path(path, "minimum"), "a subtree may have no minimum but 0; leave it out");
            if (one.maximum != nullptr) bad_value(Path(path, "maximum"), "a subtree may have no maximum; leave it out");
        };
        for_each_element(value.permittedSubtrees, Path(path_, "permittedSubtrees"), subtree);
        for_each_element(value.excludedSubtrees, Path(path_, "excludedSubtrees"), subtree);
    }

    void policy_constraints(const wire::PolicyConstraints& value) {
        if (value.requireExplicitPolicy == nullptr && value.inhibitPolicyMapping == nullptr)
            bad_value(path_, "policyConstraints is empty; give one of its two fields, or leave it out");
    }

    // A CA's purposes limit the certificates below it, and not its own key.
    void ext_key_usage(const wire::ExtKeyUsageSyntax& value) {
        const auto& usage = contents_.object.extensions.usage;
        if (!usage || usage->bits == KeyUsage::none || extension_.holder != Holder::end_entity) return;
        KeyUsage fitting = KeyUsage::none;
        for (const auto* id : elements(&value)) {
            const auto* purpose = find_by_oid(tables::all_key_purposes, view(id));
            if (purpose == nullptr) return;
            fitting = fitting | static_cast<KeyUsage>(purpose->key_usage);
        }
        if (fitting != KeyUsage::none && !has_any(usage->bits, fitting))
            bad_value(path_, "no purpose goes with keyUsage, so the key may be used for nothing; assert ",
                      join(names_of(fitting), " or "));
    }

    void distribution_points(const wire::CRLDistributionPoints& value) {
        for_each_element(&value, path_, [&](const wire::DistributionPoint& point, const Path& path) {
            if (point.distributionPoint == nullptr && point.cRLIssuer == nullptr)
                bad_value(path, "the distribution point has neither a name nor a cRLIssuer; give one of them");
            point_name(point.distributionPoint, path);
            if (is_in_crl() && (point.reasons != nullptr || point.cRLIssuer != nullptr)) {
                bad_value(path, "in a CRL, a distribution point may have only a name; leave reasons and cRLIssuer out");
            } else if (point.cRLIssuer != nullptr) {
                crl_issuer(*point.cRLIssuer, Path(path, "cRLIssuer"));
            }
        });
        if (&extension_.facts == &tables::ext_crl_distribution_points && !elements(&value).empty() &&
            std::ranges::none_of(elements(&value), covers_all_reasons))
            bad_value(path_, "no distribution point covers all reasons; add one without the field reasons");
    }

    void freshest_crl(const wire::CRLDistributionPoints& value) {
        if (is_in_crl() && contents_.scope.is_delta) misplaced("a delta CRL");
        distribution_points(value);
    }

    void info_access(const wire::AuthorityInfoAccessSyntax& value) { access_descriptions(value); }
    void subject_info_access(const wire::SubjectInfoAccessSyntax& value) { access_descriptions(value); }

    void private_key_usage_period(const wire::PrivateKeyUsagePeriod& value) {
        if (value.notBefore == nullptr && value.notAfter == nullptr)
            bad_value(path_, "privateKeyUsagePeriod is empty; give one of its dates, or leave it out");
    }

    void crl_number(const wire::INTEGER_t& value) {
        if (view(value).size() > longest_serial)
            bad_value(path_, Citing{"RFC 5280 §5.2.3"}, "the CRL number has ", view(value).size(),
                      " octets; keep it to ", longest_serial);
    }

    void delta_crl_indicator(const wire::INTEGER_t& base) {
        crl_number(base);
        const auto der = x509::find_extension(contents_.object, tables::ext_crl_number.id);
        const auto own = der.and_then([](ByteView value) { return codec::DerReader(value).read_integer(value); });
        if (own && std::is_gt(compare_signed(view(base), own->contents())))
            bad_value(path_, "the base CRL has a higher number than this one; give that of an earlier CRL");
    }

    void issuing_distribution_point(const wire::IssuingDistributionPoint& value) {
        contents_.scope.is_indirect = is_true(value.indirectCRL);
        contents_.scope.has_some_reasons = value.onlySomeReasons != nullptr;
        const auto limits = std::ranges::count_if(
            std::array{value.onlyContainsUserCerts, value.onlyContainsCACerts, value.onlyContainsAttributeCerts},
            is_true);
        if (limits > 1) bad_value(path_, "the CRL is limited to more than one kind of certificate; keep one");
        if (is_true(value.onlyContainsAttributeCerts))
            bad_value(Path(path_, "onlyContainsAttributeCerts"),
                      "onlyContainsAttributeCerts must be FALSE; leave it out");
        if (limits == 0 && !is_true(value.indirectCRL) && value.distributionPoint == nullptr &&
            value.onlySomeReasons == nullptr)
            bad_value(path_, "issuingDistributionPoint is empty; give one of its fields, or leave it out");
        point_name(value.distributionPoint, path_);
    }

    void reason_code(const wire::INTEGER_t& value) {
        const auto number = codec::integer(value).signed_value();
        const char* name = number ? codec::name_of(codec::type_of<&wire::asn_DEF_CRLReason>(), *number) : nullptr;
        const std::string_view reason = name != nullptr ? name : "";
        if (reason == "removeFromCRL" && !contents_.scope.is_delta)
            bad_value(path_, "removeFromCRL is only for a delta CRL; leave the entry out");
        if (reason == "unspecified" && contents_.scope.has_some_reasons)
            bad_value(path_, Citing{"RFC 5280 §5.2.5"},
                      "the reason is unspecified, in a CRL with onlySomeReasons; give another");
    }

    void invalidity_date(const wire::GeneralizedTime_t& value) {
        if (contains(text_of(view(value)), "."))
            bad_value(path_, "the date has a fraction of a second; leave that out");
    }

    void certificate_issuer(const wire::GeneralNames& value) {
        if (extension_.holder == Holder::crl_entry && !contents_.scope.is_indirect)
            misplaced("a CRL whose issuingDistributionPoint lacks indirectCRL");
        if (std::ranges::none_of(elements(&value), is_directory_name))
            bad_value(path_, "certificateIssuer has no directoryName; add the issuer field of the certificate");
    }

private:
    void bad_value(const Path& path, const auto&... parts) { bad_value(path, extension_.source(), parts...); }
    void bad_value(const Path& path, Citing source, const auto&... parts) {
        contents_.report.add(RuleId::extension_bad_value, path, source, parts...);
    }

    void misplaced(std::string_view where) {
        contents_.report.add(RuleId::extension_misplaced, extension_.path, extension_.source(), extension_.name(),
                             " may not stand in ", where, "; leave it out");
    }

    [[nodiscard]] bool is_in_crl() const noexcept { return extension_.holder == Holder::crl; }

    // Bit 0 is unused, and the eight after it are the reasons.
    static bool covers_all_reasons(const wire::DistributionPoint* point) noexcept {
        const ByteView bits = view(point->reasons);
        return point->reasons == nullptr || (bits.size() > 1 && (bits[0] & 0x7FU) == 0x7F && bits[1] >= 0x80);
    }

    void ldap_uri(const wire::GeneralName& name, x509::LdapTarget target, const Path& path) {
        if (name.present != wire::GeneralName_PR_uniformResourceIdentifier) return;
        const std::string_view uri = text_of(view(name.choice.uniformResourceIdentifier));
        if (const char* fault = x509::ldap_uri_fault(uri, target))
            bad_value(path, "the LDAP URI ", quoted(uri), " ", fault);
    }

    void point_name(const wire::DistributionPointName* name, const Path& owner) {
        if (name == nullptr || name->present != wire::DistributionPointName_PR_fullName) return;
        for_each_element(
            &name->choice.fullName, Path(owner, "distributionPoint.fullName"),
            [&](const wire::GeneralName& one, const Path& path) { ldap_uri(one, x509::LdapTarget::crl, path); });
    }

    void crl_issuer(const wire::GeneralNames& value, const Path& path) {
        const auto names = elements(&value);
        if (names.size() != 1 || !is_directory_name(names[0])) {
            bad_value(path, "cRLIssuer may hold only the issuer field of the CRL; give one directoryName");
        } else if (same_name(directory_name(*names[0]), contents_.object.issuer)) {
            bad_value(path, "cRLIssuer is the certificate's own issuer; leave it out, and name the distribution point");
        }
    }

    void access_descriptions(const auto& value) {
        for_each_element(&value, path_, [&](const wire::AccessDescription& one, const Path& path) {
            const ByteView method = view(one.accessMethod);
            if (oid::id_ad_ca_issuers == method || oid::id_ad_ca_repository == method)
                ldap_uri(one.accessLocation, x509::LdapTarget::certificates, Path(path, "accessLocation"));
            if (is_in_crl() && oid::id_ad_ca_issuers != method)
                bad_value(path, "in a CRL, the only access method is id-ad-caIssuers; leave ", short_name(method),
                          " out");
        });
    }

    const FoundExtension& extension_;
    const Path& path_;
    Contents& contents_;
};

}  // namespace

void lint_value(const FoundExtension& extension, const void* value, const Path& path, Contents& contents) {
    ValueLint lint(extension, path, contents);
    const auto apply = [&]<class Value>(const tables::Extension& facts, void (ValueLint::*rule)(const Value&)) {
        if (&facts == &extension.facts) (lint.*rule)(*static_cast<const Value*>(value));
    };
    apply(tables::ext_authority_key_identifier, &ValueLint::authority_key_identifier);
    apply(tables::ext_subject_key_identifier, &ValueLint::subject_key_identifier);
    apply(tables::ext_certificate_policies, &ValueLint::certificate_policies);
    apply(tables::ext_policy_mappings, &ValueLint::policy_mappings);
    apply(tables::ext_subject_directory_attributes, &ValueLint::subject_directory_attributes);
    apply(tables::ext_name_constraints, &ValueLint::name_constraints);
    apply(tables::ext_policy_constraints, &ValueLint::policy_constraints);
    apply(tables::ext_ext_key_usage, &ValueLint::ext_key_usage);
    apply(tables::ext_crl_distribution_points, &ValueLint::distribution_points);
    apply(tables::ext_freshest_crl, &ValueLint::freshest_crl);
    apply(tables::ext_authority_info_access, &ValueLint::info_access);
    apply(tables::ext_subject_info_access, &ValueLint::subject_info_access);
    apply(tables::ext_private_key_usage_period, &ValueLint::private_key_usage_period);
    apply(tables::ext_crl_number, &ValueLint::crl_number);
    apply(tables::ext_delta_crlindicator, &ValueLint::delta_crl_indicator);
    apply(tables::ext_issuing_distribution_point, &ValueLint::issuing_distribution_point);
    apply(tables::ext_crl_reasons, &ValueLint::reason_code);
    apply(tables::ext_invalidity_date, &ValueLint::invalidity_date);
    apply(tables::ext_certificate_issuer, &ValueLint::certificate_issuer);
}

// RFC 6818 §3 turns RFC 5280's rule round: VisibleString and BMPString are allowed, and IA5String is not.
void lint_notice(const wire::UserNotice& notice, const Path& path, Report& report) {
    if (notice.explicitText != nullptr && notice.explicitText->present == wire::DisplayText_PR_ia5String)
        report.add(RuleId::extension_bad_value, Path(path, "explicitText"), Citing{"RFC 5280 §4.2.1.4, RFC 6818 §3"},
                   "explicitText is an IA5String; make it a UTF8String");
}

}  // namespace keycodec::policy
