# Builds the hosts in this folder against an installed libsgnb:
#
#     cmake -S . -B out -DCMAKE_PREFIX_PATH=/where/it/is/installed && cmake --build out
cmake_minimum_required(VERSION 3.12)
project(hosts C)

find_package(sgnb 1.0 REQUIRED)

add_executable(own_loop own_loop.c)
target_link_libraries(own_loop PRIVATE sgnb::sgnb m)

option(WITH_FORTRAN "Build the Fortran host too" OFF)
if(WITH_FORTRAN)
    enable_language(Fortran)
    add_executable(line_soliton line_soliton.f90 ${sgnb_FORTRAN_SOURCE})
    target_link_libraries(line_soliton PRIVATE sgnb::sgnb)
endif()
