project(
  'keycodec', 'c', 'cpp',
  version: '1.3.0',
  meson_version: '>= 1.0.0',
  default_options: ['buildtype=release', 'cpp_std=c++20', 'warning_level=3'],
)

# A part that is left at 'auto' is built here if its packages are there, and not at all in a subproject.
build_tool = get_option('tool').disable_auto_if(meson.is_subproject())
build_tests = get_option('tests').disable_auto_if(meson.is_subproject())

cpp = meson.get_compiler('cpp')
add_project_arguments(cpp.get_supported_arguments('-Wshadow', '-Wconversion'), language: 'cpp')
if cpp.get_id() == 'gcc' and cpp.version().version_compare('< 13')
  add_project_arguments('-Wno-restrict', language: 'cpp')  # GCC bug 105329: false alarms inside std::string
endif

# With these, a program's linker can drop what it does not use of the static library.
add_project_arguments(cpp.get_supported_arguments('-ffunction-sections', '-fdata-sections'), language: ['c', 'cpp'])

# Meson 1.0 gives a subproject its parent's language options. Running out of memory throws, so exceptions stay on.
language = ['cpp_std=c++20', 'cpp_eh=default', 'cpp_rtti=true']

# A target's files are compiled as one unit: the build takes less than half as long, and calls between them are inlined.
one_unit = get_option('separate_units') ? [] : ['unity=on', 'unity_size=1000']

libcrypto = dependency('libcrypto', version: '>= 3.0.0')
threads = dependency('threads')
fs = import('fs')
python = find_program('python3', native: true)

subdir('generated')
subdir('src')
subdir('tools')
subdir('docs')
subdir('tests')
if get_option('fuzzers')
  subdir('tests/fuzz')
endif
