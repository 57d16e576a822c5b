# The rest of the CMake package: versions, components, the static library and a moved installation.
# PLACE is the prefix, and COMPANIONS lists those that it holds.
cmake_minimum_required(VERSION 3.19)
project(package C)

foreach(request "2.0" "0.9" "1.999" "0.1...<1.0" "1;COMPONENTS;absent")
    find_package(sgnb ${request} QUIET PATHS ${PLACE} NO_DEFAULT_PATH)
    if(sgnb_FOUND)
        message(FATAL_ERROR "find_package(sgnb ${request}) should have failed")
    endif()
endforeach()
foreach(request "1" "0.9...<2" "1;OPTIONAL_COMPONENTS;absent" "1;COMPONENTS;${COMPANIONS}")
    find_package(sgnb ${request} REQUIRED PATHS ${PLACE} NO_DEFAULT_PATH)
endforeach()

get_filename_component(PLACE ${PLACE} REALPATH)
if(NOT sgnb_FORTRAN_SOURCE STREQUAL "${PLACE}/include/sgnb.f90")
    message(FATAL_ERROR "${sgnb_FORTRAN_SOURCE} is not in ${PLACE}")
endif()

add_executable(static ../../../examples/hosts/own_loop.c)
target_link_libraries(static PRIVATE sgnb::static)

add_executable(companions companions.c)
target_link_libraries(companions PRIVATE sgnb::sgnb)
foreach(name ${COMPANIONS})
    target_link_libraries(companions PRIVATE sgnb::${name})
    target_compile_definitions(companions PRIVATE WITH_${name})
endforeach()
