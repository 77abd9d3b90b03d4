"""What the library's own C++ assumes about some bundled types."""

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
