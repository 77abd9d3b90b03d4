cmake_minimum_required(VERSION 3.16)
project(consumer CXX)

find_package(keycodec 1.0 REQUIRED)

add_executable(shared ../main.cpp)
target_link_libraries(shared PRIVATE keycodec::keycodec)

add_executable(static ../main.cpp)
target_link_libraries(static PRIVATE keycodec::static)
