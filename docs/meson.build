if have_tool
  install_man('keycodec.1')
endif

install_man('keycodec-asn1.1')

install_data('asn1c-notice.txt', install_dir: get_option('datadir') / 'doc' / 'keycodec')

examples = []
if not build_tests.disabled()
  foreach name : ['authorise', 'ca/ca', 'drafts', 'explain', 'first', 'grants', 'intake', 'jwks', 'tour/tour', 'values']
    examples += executable(
      fs.name(name), 'examples' / name + '.cpp',
      dependencies: keycodec_static_dep, override_options: language + ['optimization=0'],
    )
  endforeach
  pkcs11 = dependency('p11-kit-1', required: build_tests, include_type: 'system')
  if pkcs11.found()
    examples += executable(
      'token', 'examples/token.cpp',
      dependencies: [keycodec_static_dep, pkcs11.partial_dependency(compile_args: true), dependency('dl')],
      override_options: language + ['optimization=0'],
    )
  endif
  example_modules = custom_target(
    input: files(
      'examples/messages/asn1/cms.asn1', 'examples/messages/asn1/ldap.asn1', 'examples/messages/asn1/ocsp.asn1',
      'examples/messages/asn1/permits.asn1',
    ),
    output: ['modules.cpp', 'modules.hpp'],
    depfile: 'modules.d',
    command: [keycodec_asn1, '--output', '@OUTDIR@', '--depfile', '@DEPFILE@', '@INPUT@'],
  )
  foreach name : ['cms', 'convert', 'ldap', 'ocsp', 'permits', 'responder']
    examples += executable(
      name, 'examples/messages' / name + '.cpp', example_modules,
      dependencies: keycodec_static_dep, override_options: language + ['optimization=0'],
    )
  endforeach
endif
