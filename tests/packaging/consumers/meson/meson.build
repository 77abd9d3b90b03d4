# The test adds subprojects/keycodec.wrap, with the URL of a local repository.
project('consumer', 'cpp')

executable(
  'consumer', '../main.cpp',
  dependencies: dependency('keycodec', fallback: 'keycodec'),
  override_options: 'cpp_std=c++20',
)
