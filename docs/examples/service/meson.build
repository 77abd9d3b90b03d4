project('service', 'cpp', default_options: 'cpp_std=c++20')

subproject('keycodec', default_options: ['modules=' + meson.current_source_dir() / 'asn1'])
executable('service', 'main.cpp', dependencies: dependency('keycodec'))
