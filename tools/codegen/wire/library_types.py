"""What the library's own C++ assumes about some bundled types."""
import re
from pathlib import Path

from codegen.model.shapes import Written

# The library writes these types anew from the members that it knows. A value with any other member is marked as it is
# read, and whatever would drop that member refuses.
REWRITTEN = {name: members.split() for name, members in {
    "AlgorithmIdentifier": "algorithm parameters",
    "Attribute": "type values",
    "Characteristic-two": "m basis parameters",
    "Curve": "a b seed",
    "DHParameter": "prime base privateValueLength",
    "DomainParameters": "p g q j validationParms",
    "Dss-Parms": "p q g",
    "ECDSA-Sig-Value": "r s",
    "ECPrivateKey": "version privateKey parameters publicKey",
    "FieldID": "fieldType parameters",
    "KeyNoteDSAKey": "y p q g",
    "KeyNoteRSAKey": "publicExponent modulus",
    "MistaggedAsymmetricKey": "version privateKeyAlgorithm privateKey attributes publicKey",
    "OneAsymmetricKey": "version privateKeyAlgorithm privateKey attributes publicKey",
    "OtherPrimeInfo": "prime exponent coefficient",
    "RSAPrivateKey": "version modulus publicExponent privateExponent prime1 prime2 exponent1 exponent2 coefficient "
                     "otherPrimeInfos",
    "RSAPublicKey": "modulus publicExponent",
    "SpecifiedECDomain": "version fieldID curve base order cofactor",
    "SubjectPublicKeyInfo": "algorithm subjectPublicKey",
    "TraditionalDSAPrivateKey": "version p q g y x",
}.items()}

# These hold a private key, and so does any type with PrivateKey in its name, and any that holds one of them.
SECRET = {"MistaggedAsymmetricKey", "OneAsymmetricKey", "OtherPrimeInfo", "PrivateExponent", "PFX",
          "AuthenticatedSafe", "SafeBag"}
NOT_SECRET = {"EncryptedPrivateKeyInfo", "PrivateKeyUsagePeriod"}

_CATALOGUE = Path(__file__).resolve().parents[3] / "src/policy/catalogue.cpp"


def check_profile_field(field: str, written: Written) -> None:
    """A profile names only rules that exist, and does not take the name of one that is built in."""
    cursor = written.tokens.rewound()
    if field == "&name" and cursor.peek().text.lower() in ('"current"', '"ecc-2008"', '"pkalgs-2000"'):
        cursor.peek().fail(f"there is already a profile {cursor.peek().text}")
    if field in ("&errors", "&warnings", "&waived") and cursor.sees("{"):
        rules = re.findall(r'\{\w+, ("[a-z.-]+")', _CATALOGUE.read_text(encoding="utf-8"))
        for token in cursor.group().separated(","):
            if token.text not in rules:
                token.fail(f"there is no rule {token.text}; `keycodec rules` lists them")
