sources = files(
  'core/buffer.cpp', 'core/result.cpp', 'core/strings.cpp',
  'text/bare.cpp', 'text/base64.cpp', 'text/escapes.cpp', 'text/file.cpp', 'text/filler.cpp', 'text/input.cpp',
  'text/lookout.cpp', 'text/pem_marker.cpp', 'text/pem_scanner.cpp', 'text/pem_writer.cpp', 'text/sighting.cpp',
  'text/ssh_import.cpp', 'text/unicode.cpp', 'text/wide.cpp',
  'codec/asn1_values.cpp', 'codec/ber.cpp', 'codec/ber_forms.cpp', 'codec/characters.cpp', 'codec/constraints.cpp',
  'codec/cursor.cpp', 'codec/der_reader.cpp', 'codec/encoders.cpp', 'codec/oid.cpp', 'codec/origins.cpp',
  'codec/runtime_hooks.cpp', 'codec/schema.cpp', 'codec/session.cpp', 'codec/time.cpp', 'codec/tlv.cpp',
  'codec/writer.cpp',
  'crypto/bcrypt.cpp', 'crypto/ciphers.cpp', 'crypto/digest.cpp', 'crypto/ec_group.cpp', 'crypto/evp_export.cpp',
  'crypto/evp_import.cpp', 'crypto/explicit_curve.cpp', 'crypto/kept.cpp', 'crypto/limbs.cpp', 'crypto/md2.cpp',
  'crypto/message.cpp', 'crypto/normal_curve.cpp', 'crypto/normal_field.cpp', 'crypto/numbers.cpp',
  'crypto/octet_keys.cpp', 'crypto/points.cpp', 'crypto/prime_curve.cpp', 'crypto/rfc8410.cpp',
  'crypto/rsa_completion.cpp', 'crypto/signing.cpp', 'crypto/square_root.cpp', 'crypto/state.cpp',
  'crypto/rsa_padding.cpp', 'crypto/weak_rsa.cpp',
  'keys/domain.cpp', 'keys/encryption.cpp', 'keys/identifier.cpp', 'keys/key_pair.cpp', 'keys/numbers.cpp',
  'keys/openssl.cpp', 'keys/parameters.cpp', 'keys/password.cpp', 'keys/private_key.cpp',
  'keys/private_key_reader.cpp', 'keys/private_key_writer.cpp', 'keys/pss.cpp', 'keys/public_key.cpp',
  'keys/public_key_data.cpp', 'keys/registry.cpp', 'keys/schemes.cpp', 'keys/signature_value.cpp', 'keys/smime.cpp',
  'x509/alt_names.cpp', 'x509/extensions.cpp', 'x509/fields.cpp', 'x509/name.cpp', 'x509/signed_data.cpp',
  'x509/x509.cpp',
  'formats/asn1/extension.cpp', 'formats/asn1/json_reader.cpp', 'formats/asn1/json_writer.cpp',
  'formats/asn1/opener.cpp', 'formats/asn1/secrets.cpp', 'formats/asn1/tree.cpp',
  'formats/chain.cpp', 'formats/json.cpp', 'formats/jwk/key.cpp',
  'formats/jwk/names.cpp', 'formats/jwk/search.cpp',
  'formats/jwk/scanner.cpp', 'formats/jwk/writer.cpp', 'formats/keynote/assertion.cpp',
  'formats/keynote/identifier.cpp', 'formats/keynote/lexer.cpp', 'formats/keynote/principal.cpp',
  'formats/keynote/scanner.cpp', 'formats/object.cpp', 'formats/openssh/blob.cpp', 'formats/openssh/lines.cpp',
  'formats/openssh/private_key.cpp', 'formats/pkcs12.cpp', 'formats/pkcs12_writer.cpp', 'formats/pkcs7.cpp',
  'formats/raw.cpp',
  'policy/blocked_keys.cpp', 'policy/catalogue.cpp', 'policy/check.cpp', 'policy/curve_rules.cpp',
  'policy/detached.cpp', 'policy/field_rules.cpp', 'policy/issuer_index.cpp', 'policy/key_rules.cpp',
  'policy/keynote_rules.cpp',
  'policy/number_rules.cpp', 'policy/private_key_rules.cpp', 'policy/profile_signatures.cpp', 'policy/profiles.cpp',
  'policy/report.cpp', 'policy/signature_rules.cpp', 'policy/signed_object_rules.cpp', 'policy/usage_rules.cpp',
  'policy/weak_key_rules.cpp',
  'intake/asn1_file.cpp', 'intake/asn1_type.cpp', 'intake/blocklist.cpp', 'intake/der_scanner.cpp', 'intake/foreign.cpp',
  'intake/formats.cpp', 'intake/identify.cpp', 'intake/list_entries.cpp', 'intake/load.cpp', 'intake/objects.cpp',
  'intake/pieces.cpp', 'intake/private_der.cpp', 'intake/reader.cpp', 'intake/shape.cpp', 'intake/strays.cpp',
  'intake/version.cpp',
)

public_includes = [include_directories('include'), module_includes]
private_includes = [public_includes, include_directories('.'), generated_includes]

# Header-only, and seen by no public header.
rapidjson = dependency('RapidJSON', include_type: 'system', not_found_message: 'On Debian 12, `apt-get install rapidjson-dev`.')

library_settings = {
  'sources': [sources, generated_headers],
  'objects': [wire.extract_all_objects(recursive: false), own.extract_all_objects(recursive: false)],
  'include_directories': private_includes,
  'dependencies': [libcrypto, rapidjson],
  'gnu_symbol_visibility': 'inlineshidden',
  'override_options': language + one_unit,
  'install': true,
}
library_arguments = [
  '-DKEYCODEC_VERSION="@0@"'.format(meson.project_version()),
  '-DOPENSSL_API_COMPAT=30000', '-DOPENSSL_NO_DEPRECATED',
  cpp.get_supported_arguments('-fno-semantic-interposition'),
]

# The two are compiled apart, since only the shared one exports anything. A parent gets just the one that it links.
wants_static = get_option('default_library') == 'static'
if wants_static or not meson.is_subproject() or not build_tool.disabled() or not build_tests.disabled()
  static_keycodec = static_library('keycodec', cpp_args: library_arguments, pic: true, kwargs: library_settings)
else
  static_keycodec = []
endif
if not wants_static or not meson.is_subproject()
  shared_keycodec = shared_library(
    'keycodec',
    cpp_args: [library_arguments, '-DKEYCODEC_BUILDING_SHARED'],
    link_args: cpp.get_supported_link_arguments(
      '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map', '-Wl,-Bsymbolic-functions',
    ),
    link_depends: 'exports.map',
    version: '3.0.0',  # the first number is the soname's, and changes with the layout of a public struct
    kwargs: library_settings,
  )
endif

keycodec_dep = declare_dependency(
  link_with: wants_static ? static_keycodec : shared_keycodec,
  include_directories: public_includes,
  sources: modules_header,
  dependencies: libcrypto,
)
meson.override_dependency('keycodec', keycodec_dep)

keycodec_static_dep = declare_dependency(
  link_with: static_keycodec,
  include_directories: public_includes,
  sources: modules_header,
  dependencies: libcrypto,
)

# For the tests and fuzzers, which also reach inside.
keycodec_internal_dep = declare_dependency(
  sources: generated_headers,
  include_directories: private_includes,
  dependencies: keycodec_static_dep,
)

install_subdir('include/keycodec', install_dir: get_option('includedir'))

# Meson's cmake module would make CMake itself a requirement of every build, and its pkgconfig module names the prefix
# unless the parent project says otherwise. These files find all else from their own place.
relative = run_command(
  python, '-c', 'import os, sys; print(*(os.path.relpath(one, sys.argv[1]) for one in sys.argv[2:]), sep="\\n")',
  get_option('prefix') / get_option('libdir'), get_option('prefix') / get_option('includedir'), get_option('prefix'),
  get_option('prefix') / get_option('bindir'),
  check: true,
).stdout().split('\n')
shared_suffix = host_machine.system() == 'darwin' ? 'dylib' : 'so'
foreach name, folder : {
  'keycodec.pc': 'pkgconfig', 'keycodecConfig.cmake': 'cmake/keycodec', 'keycodecConfigVersion.cmake': 'cmake/keycodec',
}
  configure_file(
    input: 'packaging' / name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {
      'VERSION': meson.project_version(),
      'INCLUDEDIR': relative[0],
      'PREFIX': relative[1],
      'BINDIR': relative[2],
      'SHARED_NAME': 'libkeycodec.' + shared_suffix,
      'STATIC_NAME': 'libkeycodec.a',
    },
    install_dir: get_option('libdir') / folder,
  )
endforeach

generator_home = get_option('datadir') / 'keycodec'
install_subdir('../tools/codegen', install_dir: generator_home, exclude_files: ['generate.py', 'install.py'])
install_subdir('../asn1', install_dir: generator_home)
from_bindir = run_command(
  python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / generator_home, get_option('prefix') / get_option('bindir'),
  check: true,
).stdout().strip()
configure_file(
  input: 'packaging/keycodec-asn1.in',
  output: 'keycodec-asn1',
  configuration: {'VERSION': meson.project_version(), 'GENERATOR': from_bindir, 'MODULES': from_bindir / 'asn1'},
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
