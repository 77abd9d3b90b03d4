# The generator puts each module's header in asn1/, below this folder of the build. Each includes one of these two.
module_stamps = []
foreach name, stamp : {'modules.hpp': generated[6], 'modules-own.hpp': generated[8]}
  module_stamps += custom_target(
    name,
    input: stamp,
    output: name,
    command: [python, '-c', 'import shutil, sys; shutil.copyfile(*sys.argv[1:])', '@INPUT@', '@OUTPUT@'],
    install: true,
    install_dir: get_option('includedir') / 'keycodec',
  )
endforeach
meson.add_install_script(python, codegen / 'install.py', meson.current_build_dir() / 'asn1', get_option('includedir'))
