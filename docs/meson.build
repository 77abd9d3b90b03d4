if have_tool
  install_man('keycodec.1')
endif

install_man('keycodec-asn1.1')

install_data('asn1c-notice.txt', install_dir: get_option('datadir') / 'doc' / 'keycodec')

examples = []
if not build_tests.disabled()
  foreach name : ['first', 'intake', 'jwks']
    examples += executable(name, 'examples' / name + '.cpp', dependencies: keycodec_static_dep, override_options: language)
  endforeach
endif
