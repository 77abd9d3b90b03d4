boost = dependency('boost', modules: 'unit_test_framework', required: build_tests, include_type: 'system')
if not boost.found()
  subdir_done()
endif

# The tests' own code gains nothing from optimising, and compiles twice as fast without.
test_options = language + one_unit + ['optimization=0']
test_dependencies = [keycodec_internal_dep, boost, threads]
sanitized = get_option('b_sanitize') != 'none'

support = static_library(
  'support', files(
    'support/der.cpp', 'support/objects.cpp', 'support/strict_provider.cpp', 'support/testing.cpp',
    'support/witness.cpp',
  ),
  cpp_args: '-DOPENSSL_SUPPRESS_DEPRECATED',  # seeding OpenSSL takes RAND_set_rand_method
  dependencies: test_dependencies,
  override_options: test_options,
)

# Each file is a Boost.Test suite of the same name, and one Meson test.
unit_files = files(
  'unit/codec/ber_messages_test.cpp', 'unit/codec/ber_test.cpp', 'unit/codec/der_reader_test.cpp',
  'unit/codec/causes_test.cpp', 'unit/codec/differential_test.cpp', 'unit/codec/everyday_test.cpp',
  'unit/codec/language_test.cpp', 'unit/codec/stream_test.cpp', 'unit/codec/versions_test.cpp',
  'unit/policy/contents_test.cpp', 'unit/policy/lint_test.cpp', 'unit/x509/authorising_test.cpp',
  'unit/core/result_test.cpp', 'unit/present/own_types_test.cpp',
  'unit/codec/real_test.cpp', 'unit/codec/plain_test.cpp', 'unit/codec/received_test.cpp',
  'unit/codec/round_trip_test.cpp', 'unit/codec/sampler_test.cpp', 'unit/codec/templates_test.cpp',
  'unit/codec/unknown_test.cpp', 'unit/codec/values_test.cpp', 'unit/codec/writer_test.cpp', 'unit/core/hint_test.cpp',
  'unit/crypto/arithmetic_test.cpp', 'unit/crypto/hosts_test.cpp', 'unit/crypto/normal_basis_test.cpp',
  'unit/crypto/openssl_test.cpp', 'unit/crypto/post_quantum_test.cpp', 'unit/crypto/weak_rsa_test.cpp',
  'unit/formats/assertion_test.cpp', 'unit/formats/containers_test.cpp', 'unit/formats/jwk_test.cpp',
  'unit/formats/principal_test.cpp', 'unit/intake/agreement_test.cpp', 'unit/intake/blocklist_test.cpp',
  'unit/intake/load_test.cpp', 'unit/intake/lookalikes_test.cpp', 'unit/intake/reader_test.cpp',
  'unit/intake/wrappings_test.cpp', 'unit/keys/algorithm_test.cpp', 'unit/keys/encryption_test.cpp',
  'unit/keys/parameters_test.cpp', 'unit/keys/private_key_test.cpp', 'unit/keys/public_key_test.cpp',
  'unit/keys/signature_value_test.cpp', 'unit/policy/base_standards_test.cpp', 'unit/policy/callers_lists_test.cpp',
  'unit/policy/curve_rules_test.cpp', 'unit/policy/field_rules_test.cpp', 'unit/policy/issuers_test.cpp',
  'unit/policy/kept_keys_test.cpp', 'unit/policy/key_rules_test.cpp', 'unit/policy/keynote_rules_test.cpp',
  'unit/policy/messages_test.cpp', 'unit/policy/private_key_rules_test.cpp', 'unit/policy/signature_rules_test.cpp',
  'unit/policy/signing_test.cpp', 'unit/policy/usage_rules_test.cpp', 'unit/policy/waivers_test.cpp',
  'unit/present/json_test.cpp', 'unit/second_key/second_key_test.cpp', 'unit/text/text_test.cpp',
  'unit/x509/fields_test.cpp', 'unit/x509/x509_test.cpp', 'hostile/limits_test.cpp', 'hostile/mutation_test.cpp',
  'hostile/work_test.cpp', 'unit/issuing/drafts_test.cpp', 'unit/issuing/name_text_test.cpp',
  'unit/issuing/random_drafts_test.cpp', 'unit/issuing/refusals_test.cpp', 'unit/issuing/signer_test.cpp',
  'unit/policy/digests_test.cpp',
)

# The sampler's types are compiled as a service's are, unless the library has them.
sampler = []
if 'tests/modules' in get_option('modules')
  unit_files += files('unit/codec/own_algorithms_test.cpp')
else
  sampler_files = custom_target(
    input: ['modules/sampler.asn1', 'modules/templates.asn1', 'modules/x680.asn1'],
    output: ['sampler.cpp', 'sampler.hpp'],
    depfile: 'sampler.d',
    command: [keycodec_asn1, '--output', '@OUTDIR@', '--name', 'sampler', '--depfile', '@DEPFILE@', '@INPUT@'],
  )
  sampler = declare_dependency(
    sources: sampler_files[1],
    link_with: static_library('sampler', sampler_files, dependencies: keycodec_static_dep, override_options: language),
  )
endif
unit_tests = executable(
  'unit-tests', unit_files, link_with: support, dependencies: [sampler, test_dependencies],
  override_options: test_options,
)
foreach file : unit_files
  test(
    fs.stem(file).replace('_test', ''), unit_tests, args: ['--run_test=' + fs.stem(file), '--report_level=short'],
    suite: 'unit', timeout: 300,
  )
endforeach

foreach name : sanitized ? ['threads'] : ['threads', 'memory', 'footprint']
  program = executable(
    name + '-test', 'hostile/process' / name + '_test.cpp',
    link_with: support, dependencies: [sampler, test_dependencies], override_options: test_options,
  )
  test(name, program, args: '--report_level=short', suite: 'unit', timeout: 300)
endforeach

# The tool, the examples, the generator and the docs are tested from outside, with Python's unittest.
if have_tool
  service = executable('service', 'hostile/service.cpp', dependencies: keycodec_static_dep, override_options: test_options)
  issuer = executable('issuer', 'project/issuer.cpp', dependencies: keycodec_static_dep, override_options: test_options)
  environment = {
    'KEYCODEC': keycodec_tool.full_path(),
    'KEYCODEC_ASN1': keycodec_asn1.full_path(),
    'KEYCODEC_BUILD': meson.project_build_root(),
    'KEYCODEC_EXAMPLES': meson.project_build_root() / 'docs',
    'KEYCODEC_ISSUER': issuer.full_path(),
    'KEYCODEC_SANITIZED': sanitized ? '1' : '',
    'KEYCODEC_SERVICE': service.full_path(),
    'PYTHONDONTWRITEBYTECODE': '1',
  }
  foreach name : [
    'cli.arguments', 'cli.asn1', 'cli.completion', 'cli.convert', 'cli.crl', 'cli.everyday', 'cli.faults',
    'cli.forms', 'cli.hostile', 'cli.pkcs12', 'cli.reports', 'cli.signatures', 'cli.system',
    'generator.changes', 'generator.comparing', 'generator.edits', 'generator.language', 'generator.library',
    'generator.names', 'generator.random', 'generator.service', 'generator.stages',
    'project.docs', 'project.examples', 'project.layers', 'project.messages', 'hostile.filled', 'hostile.one_reading',
    'project.issuing', 'project.hardware',
  ]
    test(
      name, python, args: ['-m', 'unittest', name + '_test'],
      env: environment, workdir: meson.current_source_dir(), depends: [keycodec_tool, examples, issuer, service],
      suite: name.split('.')[0], timeout: 300,
    )
  endforeach
endif
