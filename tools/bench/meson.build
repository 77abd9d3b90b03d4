# Each peer is used if it is installed.
mbed_tls = [cpp.find_library('mbedx509', required: false), cpp.find_library('mbedcrypto', required: false)]
have_mbed_tls = mbed_tls[0].found() and mbed_tls[1].found()

boringssl_includes = '/usr/include/android'
libraries = '/usr/lib' / run_command(cpp.cmd_array(), '-print-multiarch', check: false).stdout().strip()
boringssl_folder = libraries / 'android'
boringssl_module = []
if fs.exists(boringssl_folder / 'libcrypto.so') and fs.is_dir(boringssl_includes / 'openssl')
  boringssl_module += shared_module(
    'boringssl-peer', 'boringssl_module.cpp',
    cpp_args: ['-isystem', boringssl_includes],
    link_args: boringssl_folder / 'libcrypto.so',
    build_rpath: boringssl_folder,
    override_options: language,
  )
endif

heimdal_codec = cpp.find_library('asn1', dirs: libraries / 'heimdal', required: false)
have_heimdal = heimdal_codec.found() and fs.exists('/usr/include/heimdal/rfc2459_asn1.h')
heimdal = static_library(
  'heimdal-peer', 'heimdal.cpp',
  cpp_args: have_heimdal ? ['-DHAVE_HEIMDAL', '-isystem', '/usr/include/heimdal'] : [],
  dependencies: [keycodec_dep, heimdal_codec],
  override_options: language,
)

executable(
  'keycodec-bench',
  files('inputs.cpp', 'issuing.cpp', 'main.cpp', 'ours.cpp', 'peers.cpp', 'signatures.cpp', 'table.cpp'),
  cpp_args: [
    '-DBORINGSSL_MODULE="@0@"'.format(boringssl_module.length() > 0 ? boringssl_module[0].full_path() : ''),
    have_mbed_tls ? '-DHAVE_MBED_TLS' : [],
  ],
  dependencies: [keycodec_dep, dependency('benchmark', include_type: 'system'), dependency('dl'), threads, mbed_tls],
  link_with: heimdal,
  link_depends: boringssl_module,
  override_options: language + one_unit,
)

executable('large-crl', 'large_crl.cpp', dependencies: keycodec_dep, override_options: language)
