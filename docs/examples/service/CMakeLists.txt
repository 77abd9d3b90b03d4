cmake_minimum_required(VERSION 3.18)
project(service CXX)

find_package(keycodec 1.3 REQUIRED)
add_executable(service main.cpp)
target_link_libraries(service PRIVATE keycodec::keycodec)
keycodec_add_modules(service asn1 COMPATIBLE_WITH released)
