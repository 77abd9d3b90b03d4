# Meson's cmake module would make CMake itself a requirement of every build, and its pkgconfig module names the prefix
# unless the parent project says otherwise. These files find all else from their own place.
relative = run_command(
  python, '-c', 'import os, sys; print(*(os.path.relpath(one, sys.argv[1]) for one in sys.argv[2:]), sep="\\n")',
  get_option('prefix') / get_option('libdir'), get_option('prefix') / get_option('includedir'), get_option('prefix'),
  get_option('prefix') / get_option('bindir'),
  check: true,
).stdout().split('\n')
shared_suffix = host_machine.system() == 'darwin' ? 'dylib' : 'so'
foreach name, folder : {
  'keycodec.pc': 'pkgconfig', 'keycodecConfig.cmake': 'cmake/keycodec', 'keycodecConfigVersion.cmake': 'cmake/keycodec',
}
  configure_file(
    input: name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {
      'VERSION': meson.project_version(),
      'INCLUDEDIR': relative[0],
      'PREFIX': relative[1],
      'BINDIR': relative[2],
      'SHARED_NAME': 'libkeycodec.' + shared_suffix,
      'STATIC_NAME': 'libkeycodec.a',
    },
    install_dir: get_option('libdir') / folder,
  )
endforeach
install_data('keycodecPrecompile.cmake', install_dir: get_option('libdir') / 'cmake' / 'keycodec')

generator_home = get_option('datadir') / 'keycodec'
install_subdir('../codegen', install_dir: generator_home, exclude_files: ['generate.py', 'install.py'])
install_subdir('../../asn1', install_dir: generator_home)
from_bindir = run_command(
  python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / generator_home, get_option('prefix') / get_option('bindir'),
  check: true,
).stdout().strip()
configure_file(
  input: 'keycodec-asn1.in',
  output: 'keycodec-asn1',
  configuration: {'VERSION': meson.project_version(), 'GENERATOR': from_bindir, 'MODULES': from_bindir / 'asn1'},
  install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x',
)
