# The generator puts each module's header in asn1/, below this folder of the build. They all include this one.
modules_header = custom_target(
  'modules.hpp',
  input: generated[6],
  output: 'modules.hpp',
  command: [python, '-c', 'import shutil, sys; shutil.copyfile(*sys.argv[1:])', '@INPUT@', '@OUTPUT@'],
  install: true,
  install_dir: get_option('includedir') / 'keycodec',
)
meson.add_install_script(python, codegen / 'install.py', meson.current_build_dir() / 'asn1', get_option('includedir'))
