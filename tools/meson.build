cli11 = dependency('CLI11', required: build_tool, include_type: 'system')
have_tool = cli11.found()

if have_tool
  keycodec_tool = executable(
    'keycodec',
    files(
      'cli/arguments/arguments.cpp', 'cli/arguments/grammar.cpp', 'cli/arguments/names.cpp',
      'cli/arguments/settings.cpp', 'cli/arguments/words.cpp', 'cli/commands/asn1.cpp', 'cli/commands/catalogues.cpp',
      'cli/commands/compare.cpp', 'cli/commands/objects.cpp', 'cli/commands/pipeline.cpp',
      'cli/commands/signatures.cpp', 'cli/convert/containers.cpp', 'cli/convert/convert.cpp', 'cli/convert/mending.cpp',
      'cli/convert/targets.cpp', 'cli/io/descriptor.cpp', 'cli/io/input.cpp', 'cli/io/output.cpp',
      'cli/io/password.cpp', 'cli/io/spool.cpp', 'cli/main.cpp', 'cli/report/advice.cpp', 'cli/report/description.cpp',
      'cli/report/human.cpp', 'cli/report/json.cpp', 'cli/report/record.cpp',
    ),
    dependencies: [keycodec_static_dep, cli11, threads],
    include_directories: ['cli', '../src'],  # the second is for the few internal headers that it shares
    override_options: language + one_unit,
    install: true,
  )
  install_data(
    'completion/keycodec.bash',
    rename: 'keycodec', install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
  install_data('completion/_keycodec', install_dir: get_option('datadir') / 'zsh' / 'site-functions')
endif

subdir('packaging')

if get_option('benchmarks')
  subdir('bench')
endif
