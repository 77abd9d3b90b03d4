# The library is two units, to keep two cores busy. The first has all that checking a certificate calls, so that those
# calls are inlined. Any other new file goes into the second. The first must have the most files, since Meson cuts
# the list by their number.
first_unit = files(
  'core/buffer.cpp', 'core/result.cpp', 'core/strings.cpp', 'text/base64.cpp', 'text/input.cpp', 'text/json_writer.cpp',
  'text/pem/marker.cpp', 'text/pem/scanner.cpp', 'text/unicode.cpp', 'text/wrapping/bare.cpp',
  'codec/read/der_reader.cpp', 'codec/schema/constraints.cpp', 'codec/schema/schema.cpp', 'codec/tlv/tlv.cpp',
  'codec/values/asn1_values.cpp', 'codec/values/characters.cpp', 'codec/values/cursor.cpp', 'codec/values/oid.cpp',
  'codec/values/digits.cpp', 'codec/values/real.cpp', 'codec/read/disorder.cpp',
  'codec/values/session.cpp', 'codec/values/time.cpp', 'crypto/curves/points.cpp', 'crypto/curves/prime_curve.cpp',
  'crypto/curves/rfc8410.cpp', 'crypto/digest.cpp', 'crypto/limbs.cpp', 'crypto/numbers.cpp', 'crypto/octet_keys.cpp',
  'crypto/openssl/state.cpp', 'crypto/rsa/fermat.cpp', 'crypto/rsa/roots.cpp', 'crypto/rsa/small_factors.cpp',
  'crypto/rsa/weak_keys.cpp', 'keys/algorithms/identifier.cpp', 'keys/algorithms/pss.cpp',
  'keys/algorithms/registry.cpp', 'keys/algorithms/signature_value.cpp', 'keys/domain.cpp', 'keys/numbers.cpp',
  'keys/parameters.cpp', 'keys/public/data.cpp', 'keys/public/public_key.cpp', 'x509/alt_names.cpp',
  'x509/extensions.cpp', 'x509/name.cpp', 'x509/signed_data.cpp', 'x509/x509.cpp', 'formats/object.cpp',
  'second_key/search.cpp', 'second_key/ssh_import.cpp', 'second_key/stream_search.cpp',
  'second_key/unexplained_keys.cpp', 'policy/catalogue.cpp', 'policy/check.cpp', 'policy/profiles.cpp',
  'policy/report.cpp', 'policy/rules/curve_rules.cpp', 'policy/rules/key_rules.cpp',
  'policy/rules/number_rules.cpp', 'policy/rules/signed_object_rules.cpp', 'policy/rules/usage_rules.cpp',
  'policy/rules/weak_key_rules.cpp', 'policy/signatures/issuer_index.cpp', 'policy/signatures/profile_signatures.cpp',
  'policy/signatures/signature_rules.cpp', 'intake/der_scanner.cpp', 'intake/load.cpp', 'intake/objects.cpp',
  'intake/pieces.cpp', 'intake/reader.cpp', 'intake/recognise/formats.cpp', 'intake/recognise/identify.cpp',
  'intake/recognise/input.cpp', 'intake/recognise/shape.cpp', 'intake/recognise/unread_formats.cpp',
  'intake/version.cpp', 'policy/contents/extensions.cpp', 'policy/contents/fields.cpp', 'policy/contents/names.cpp',
  'policy/contents/values.cpp',
)
second_unit = files(
  'text/file.cpp', 'text/pem/writer.cpp', 'text/wrapping/escapes.cpp', 'text/wrapping/wide.cpp', 'codec/read/ber.cpp',
  'codec/write/encoders.cpp', 'codec/write/writer.cpp', 'crypto/curves/ec_group.cpp',
  'crypto/curves/explicit_curve.cpp', 'crypto/curves/normal_curve.cpp', 'crypto/curves/normal_field.cpp',
  'crypto/curves/square_root.cpp', 'crypto/md2.cpp', 'crypto/message.cpp', 'crypto/openssl/evp_export.cpp',
  'crypto/openssl/evp_import.cpp', 'crypto/openssl/key_cache.cpp', 'crypto/password/bcrypt.cpp',
  'crypto/password/ciphers.cpp', 'crypto/rsa/completion.cpp', 'crypto/rsa/padding.cpp', 'crypto/signing.cpp',
  'keys/algorithms/smime.cpp', 'keys/openssl.cpp', 'keys/private/encryption.cpp', 'keys/private/key_pair.cpp',
  'keys/private/password.cpp', 'keys/private/private_key.cpp', 'keys/private/reader.cpp', 'keys/private/schemes.cpp',
  'keys/private/writer.cpp', 'x509/chain.cpp', 'formats/json.cpp', 'formats/jwk/key.cpp', 'formats/jwk/names.cpp',
  'formats/jwk/scanner.cpp', 'formats/jwk/writer.cpp', 'formats/keynote/assertion.cpp',
  'formats/keynote/identifier.cpp', 'formats/keynote/lexer.cpp', 'formats/keynote/principal.cpp',
  'formats/keynote/scanner.cpp', 'formats/openssh/blob.cpp', 'formats/openssh/lines.cpp',
  'formats/openssh/private_key.cpp', 'formats/pkcs12/plan.cpp', 'formats/pkcs12/reader.cpp',
  'formats/pkcs12/writer.cpp', 'formats/pkcs7.cpp', 'formats/raw.cpp', 'second_key/jwk_members.cpp',
  'present/extension.cpp', 'present/json_reader.cpp', 'present/json_writer.cpp', 'present/opener.cpp',
  'present/secrets.cpp', 'present/tree.cpp', 'policy/rules/blocked_keys.cpp', 'policy/rules/keynote_rules.cpp',
  'policy/rules/private_key_rules.cpp', 'policy/signatures/detached.cpp', 'intake/asn1/file.cpp',
  'intake/asn1/type.cpp', 'intake/blocklist/blocklist.cpp', 'intake/blocklist/entries.cpp',
  'intake/blocklist/prose.cpp', 'codec/read/stream.cpp', 'codec/schema/linked.cpp', 'x509/name_syntax.cpp',
  'x509/serial_index.cpp', 'policy/contents/lint_fields.cpp', 'policy/contents/lint_names.cpp',
  'policy/contents/lint_values.cpp', 'text/wrapping/raw.cpp',
)
# Only these include the modules' public headers, which are slow to compile. So they are a unit of their own.
issuing_unit = files(
  'issuing/conversions.cpp', 'issuing/drafts.cpp', 'issuing/fields.cpp', 'issuing/job.cpp', 'issuing/names.cpp',
  'issuing/parts.cpp', 'issuing/signer.cpp',
)
two_units = get_option('separate_units') ? [] : ['unity=on', 'unity_size=@0@'.format(first_unit.length())]

public_includes = [include_directories('include'), module_includes]
private_includes = [public_includes, include_directories('.'), generated_includes]

# Header-only, and seen by no public header.
rapidjson = dependency('RapidJSON', include_type: 'system', not_found_message: 'On Debian 12, `apt-get install rapidjson-dev`.')

common_settings = {
  'include_directories': private_includes,
  'dependencies': [libcrypto, rapidjson],
  'gnu_symbol_visibility': 'inlineshidden',
}
library_settings = common_settings + {
  'sources': [first_unit, second_unit, generated_headers],
  'override_options': language + two_units,
  'install': true,
}
issuing_settings = common_settings + {
  'sources': [issuing_unit, generated_headers, module_stamps[0]],  # only the bundled modules' stamp
  'override_options': language + one_unit,
  'pic': true,
}
generated_objects = [wire.extract_all_objects(recursive: false), own.extract_all_objects(recursive: false)]
library_arguments = [
  '-DKEYCODEC_VERSION="@0@"'.format(meson.project_version()),
  '-DOPENSSL_API_COMPAT=30000', '-DOPENSSL_NO_DEPRECATED',
  cpp.get_supported_arguments('-fno-semantic-interposition'),
]

# The two are compiled apart, since only the shared one exports anything. A parent gets just the one that it links.
wants_static = get_option('default_library') == 'static'
if wants_static or not meson.is_subproject() or not build_tool.disabled() or not build_tests.disabled()
  issuing = static_library('issuing', cpp_args: library_arguments, kwargs: issuing_settings)
  static_keycodec = static_library(
    'keycodec',
    cpp_args: library_arguments,
    objects: [generated_objects, issuing.extract_all_objects(recursive: false)],
    pic: true,
    kwargs: library_settings,
  )
else
  static_keycodec = []
endif
if not wants_static or not meson.is_subproject()
  shared_arguments = [library_arguments, '-DKEYCODEC_BUILDING_SHARED']
  issuing = static_library('issuing-shared', cpp_args: shared_arguments, kwargs: issuing_settings)
  shared_keycodec = shared_library(
    'keycodec',
    cpp_args: shared_arguments,
    objects: [generated_objects, issuing.extract_all_objects(recursive: false)],
    link_args: cpp.get_supported_link_arguments(
      '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map', '-Wl,-Bsymbolic-functions',
    ),
    link_depends: 'exports.map',
    version: '4.0.0',  # the first number is the soname's, and changes with the layout of a public struct
    kwargs: library_settings,
  )
endif

keycodec_dep = declare_dependency(
  link_with: wants_static ? static_keycodec : shared_keycodec,
  include_directories: public_includes,
  sources: module_stamps,
  dependencies: libcrypto,
)
meson.override_dependency('keycodec', keycodec_dep)

keycodec_static_dep = declare_dependency(
  link_with: static_keycodec,
  include_directories: public_includes,
  sources: module_stamps,
  dependencies: libcrypto,
)

# For the tests and fuzzers, which also reach inside.
keycodec_internal_dep = declare_dependency(
  sources: generated_headers,
  include_directories: private_includes,
  dependencies: keycodec_static_dep,
)

install_subdir('include/keycodec', install_dir: get_option('includedir'))
