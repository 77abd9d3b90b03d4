if have_tool
  install_man('keycodec.1')
endif

examples = []
if not build_tests.disabled()
  foreach name : ['first', 'intake']
    examples += executable(name, 'examples' / name + '.cpp', dependencies: keycodec_dep, override_options: language)
  endforeach
endif
