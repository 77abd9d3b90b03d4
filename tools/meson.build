cli11 = dependency('CLI11', required: build_tool, include_type: 'system')
have_tool = cli11.found()

if have_tool
  keycodec_tool = executable(
    'keycodec',
    files(
      'cli/advice.cpp', 'cli/arguments.cpp', 'cli/asn1.cpp', 'cli/catalogues.cpp', 'cli/compare.cpp',
      'cli/containers.cpp', 'cli/convert.cpp', 'cli/description.cpp', 'cli/descriptor.cpp', 'cli/grammar.cpp',
      'cli/human.cpp', 'cli/input.cpp', 'cli/json.cpp', 'cli/main.cpp', 'cli/mending.cpp', 'cli/names.cpp',
      'cli/output.cpp', 'cli/password.cpp', 'cli/pipeline.cpp', 'cli/record.cpp', 'cli/settings.cpp',
      'cli/signatures.cpp', 'cli/spool.cpp', 'cli/survey.cpp', 'cli/targets.cpp', 'cli/words.cpp',
    ),
    dependencies: [keycodec_static_dep, cli11, threads],
    include_directories: '../src',  # for the wiped buffer and the JSON writer
    override_options: language + one_unit,
    install: true,
  )
  install_data(
    'completion/keycodec.bash',
    rename: 'keycodec', install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
  install_data('completion/_keycodec', install_dir: get_option('datadir') / 'zsh' / 'site-functions')
endif

if get_option('benchmarks')
  subdir('bench')
endif
