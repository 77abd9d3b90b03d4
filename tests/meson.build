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

# Each file is one Boost.Test suite, and one Meson test.
suites = {
  'asn1/ber_test.cpp': 'ber_messages',
  'asn1/json_test.cpp': 'asn1_json',
  'asn1/plain_test.cpp': 'plain_values',
  'asn1/received_test.cpp': 'received',
  'asn1/round_trip_test.cpp': 'round_trips',
  'asn1/sampler_test.cpp': 'sampler',
  'asn1/templates_test.cpp': 'templates',
  'asn1/unknown_test.cpp': 'unknown_members',
  'asn1/values_test.cpp': 'asn1_values',
  'codec/ber_test.cpp': 'ber',
  'codec/der_reader_test.cpp': 'der_reader',
  'codec/differential_test.cpp': 'differential',
  'codec/writer_test.cpp': 'writer',
  'crypto/arithmetic_test.cpp': 'arithmetic',
  'crypto/hosts_test.cpp': 'hosts',
  'crypto/normal_basis_test.cpp': 'normal_bases',
  'crypto/openssl_test.cpp': 'openssl',
  'crypto/post_quantum_test.cpp': 'post_quantum',
  'crypto/weak_rsa_test.cpp': 'weak_keys',
  'formats/assertion_test.cpp': 'assertions',
  'formats/containers_test.cpp': 'containers',
  'formats/jwk_test.cpp': 'jwks',
  'formats/principal_test.cpp': 'principals',
  'intake/agreement_test.cpp': 'agreement',
  'intake/blocklist_test.cpp': 'blocklists',
  'intake/load_test.cpp': 'loading',
  'intake/lookalikes_test.cpp': 'lookalikes',
  'intake/reader_test.cpp': 'files',
  'intake/strays_test.cpp': 'strays',
  'intake/wrappings_test.cpp': 'wrappings',
  'keys/algorithm_test.cpp': 'algorithms',
  'keys/encryption_test.cpp': 'encryption',
  'keys/parameters_test.cpp': 'parameters',
  'keys/private_key_test.cpp': 'private_keys',
  'keys/public_key_test.cpp': 'public_keys',
  'keys/signature_value_test.cpp': 'signature_values',
  'policy/base_standards_test.cpp': 'base_standards',
  'policy/callers_lists_test.cpp': 'callers_lists',
  'policy/curve_rules_test.cpp': 'curve_rules',
  'policy/field_rules_test.cpp': 'field_rules',
  'policy/issuers_test.cpp': 'issuer_sets',
  'policy/kept_keys_test.cpp': 'kept_keys',
  'policy/key_rules_test.cpp': 'key_rules',
  'policy/keynote_rules_test.cpp': 'keynote_signatures',
  'policy/messages_test.cpp': 'messages',
  'policy/private_key_rules_test.cpp': 'private_key_rules',
  'policy/signature_rules_test.cpp': 'signature_rules',
  'policy/signing_test.cpp': 'signing',
  'policy/usage_rules_test.cpp': 'usage_rules',
  'policy/waivers_test.cpp': 'waivers',
  'robustness/limits_test.cpp': 'limits',
  'robustness/mutation_test.cpp': 'mutations',
  'robustness/work_test.cpp': 'work',
  'text/text_test.cpp': 'texts',
  'x509/fields_test.cpp': 'x509_fields',
  'x509/x509_test.cpp': 'x509_objects',
}

# The sampler's types are compiled as a service's are, unless the library has them.
sampler = []
if 'tests/modules' in get_option('modules')
  suites += {'asn1/own_algorithms_test.cpp': 'own_algorithms'}
else
  sampler_files = custom_target(
    input: ['modules/sampler.asn1', 'modules/templates.asn1'],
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
  'unit-tests', suites.keys(), link_with: support, dependencies: [sampler, test_dependencies],
  override_options: test_options,
)
foreach file, suite : suites
  test(suite, unit_tests, args: ['--run_test=' + suite, '--report_level=short'], suite: 'unit', timeout: 300)
endforeach

foreach name : sanitized ? ['threads'] : ['threads', 'memory', 'footprint']
  program = executable(
    name + '-test', 'process' / name + '_test.cpp',
    link_with: support, dependencies: [sampler, test_dependencies], override_options: test_options,
  )
  test(name, program, args: '--report_level=short', suite: 'unit', timeout: 300)
endforeach

# The tool, the examples, the generator and the docs are tested from outside, with Python's unittest.
if have_tool
  service = executable('service', 'uploads/service.cpp', dependencies: keycodec_static_dep, override_options: test_options)
  environment = {
    'KEYCODEC': keycodec_tool.full_path(),
    'KEYCODEC_ASN1': keycodec_asn1.full_path(),
    'KEYCODEC_EXAMPLES': meson.project_build_root() / 'docs',
    'KEYCODEC_SANITIZED': sanitized ? '1' : '',
    'KEYCODEC_SERVICE': service.full_path(),
    'PYTHONDONTWRITEBYTECODE': '1',
  }
  foreach name : [
    'cli.arguments', 'cli.asn1', 'cli.completion', 'cli.convert', 'cli.crl', 'cli.everyday', 'cli.faults',
    'cli.forms', 'cli.hostile', 'cli.pkcs12', 'cli.reports', 'cli.signatures', 'cli.system',
    'generator.library', 'generator.service', 'generator.stages',
    'docs.docs', 'docs.examples', 'docs.messages', 'layout.layers', 'uploads.filled', 'uploads.one_reading',
  ]
    test(
      name, python, args: ['-m', 'unittest', name + '_test'],
      env: environment, workdir: meson.current_source_dir(), depends: [keycodec_tool, examples, service],
      suite: name.split('.')[0], timeout: 300,
    )
  endforeach
endif
