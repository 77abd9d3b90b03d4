# Runs asn1c and the table generator. All that they write goes to the build directory.

install_hint = 'Install asn1c 0.9.28; on Debian 12, `apt-get install asn1c`.'
asn1c = find_program('asn1c', native: true, required: false)
if not asn1c.found()
  error('asn1c was not found. ' + install_hint)
endif

# The DER reader walks this version's descriptor tables, whose layout changed afterwards.
asn1c_banner = run_command(asn1c, '-v', check: false)
asn1c_version = (asn1c_banner.stdout() + asn1c_banner.stderr()).split('\n')[0].strip()
if not asn1c_version.endswith('v0.9.28')
  error('This asn1c says "@0@", and its runtime is not supported. @1@'.format(asn1c_version, install_hint))
endif

codegen = meson.project_source_root() / 'tools' / 'codegen'
own_modules = []
foreach folder : get_option('modules')
  own_modules += meson.global_source_root() / folder
  if not fs.is_dir(own_modules[-1])
    error('The option modules names "@0@", which is no folder.'.format(own_modules[-1]))
  endif
endforeach

# The modules are not listed: the generator reads the folders, and names what it read in the depfile.
generated = custom_target(
  'asn1',
  input: codegen / 'generate.py',
  output: [
    'wire.h', 'wire.hpp', 'tables.hpp', 'terms.hpp', 'every_type.hpp', 'wire.c', 'modules.stamp', 'own.cpp', 'own.stamp',
  ],
  depfile: 'wire.d',
  command: [
    python, '@INPUT@', meson.project_source_root() / 'asn1', '@OUTDIR@', own_modules,
    '--release', meson.project_version(), '--asn1c', asn1c, '--depfile', '@DEPFILE@',
  ],
)
generated_headers = [generated[0], generated[1], generated[2], generated[3], generated[4]]
generated_includes = include_directories('.')
module_includes = include_directories('include')
subdir('include/keycodec')

# Warnings are for our own code.
wire = static_library(
  'wire', generated[0], generated[5],
  c_args: ['-D_DEFAULT_SOURCE', '-w'],
  override_options: ['c_std=gnu11', 'werror=false', 'optimization=1'],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# The types of the option `modules` are compiled apart, so that an edit to them recompiles nothing else.
own = static_library(
  'own', generated[7],
  include_directories: include_directories('../src/include'),
  override_options: language + ['unity=off'],
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

# keycodec-asn1 as it runs from the build, for a parent project and the tests. tools/packaging installs its twin.
keycodec_asn1 = find_program(configure_file(
  input: '../tools/packaging/keycodec-asn1.in',
  output: 'keycodec-asn1',
  configuration: {
    'VERSION': meson.project_version(),
    'GENERATOR': meson.project_source_root() / 'tools',
    'MODULES': meson.project_source_root() / 'asn1',
  },
))
meson.override_find_program('keycodec-asn1', keycodec_asn1)
