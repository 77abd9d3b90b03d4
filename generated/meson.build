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
generator_files = []
foreach name : ['amalgamate', 'asn1c', 'classes', 'modules', 'tables', 'tokens', 'wire_types']
  generator_files += files(codegen / name + '.py')
endforeach

# The modules are not listed: the generator reads the folder, and names what it read in the depfile.
generated = custom_target(
  'asn1',
  input: codegen / 'generate.py',
  output: ['wire.h', 'wire.hpp', 'tables.hpp', 'wire.c'],
  depfile: 'wire.d',
  depend_files: generator_files,
  command: [
    python, '@INPUT@', meson.project_source_root() / 'asn1', '@OUTDIR@', '--asn1c', asn1c, '--depfile', '@DEPFILE@',
  ],
)
generated_headers = [generated[0], generated[1], generated[2]]
generated_includes = include_directories('.')

# Warnings are for our own code.
wire = static_library(
  'wire', generated,
  include_directories: include_directories('../src'),
  c_args: ['-D_DEFAULT_SOURCE', '-w'],
  override_options: ['c_std=gnu11', 'werror=false'],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
