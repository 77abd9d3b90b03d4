project('service', 'cpp', default_options: 'cpp_std=c++20')

keycodec = dependency('keycodec', version: '>= 1.3')
modules = custom_target(
  output: ['modules.cpp', 'modules.hpp'],
  depfile: 'modules.d',
  command: [
    find_program('keycodec-asn1'), '--output', '@OUTDIR@', '--depfile', '@DEPFILE@',
    '--compatible-with', meson.current_source_dir() / 'released',
    meson.current_source_dir() / 'asn1',
  ],
)
executable('service', 'main.cpp', modules, dependencies: keycodec)
