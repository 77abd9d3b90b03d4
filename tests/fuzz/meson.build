# The library must be built with -fsanitize=fuzzer-no-link too; the script beside this file sets that up.
foreach name : [
  'ber', 'check', 'der', 'encrypted', 'json', 'jwk', 'keynote', 'messages', 'openssh', 'pkcs12', 'stream', 'text',
]
  executable(
    'fuzz-' + name, 'entry.cpp', name + '.cpp',
    include_directories: include_directories('..'),
    dependencies: keycodec_internal_dep,
    link_args: '-fsanitize=fuzzer',
    override_options: language,
  )
endforeach
