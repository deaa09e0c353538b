cmake_minimum_required(VERSION 3.16)
project(around_mkb C Fortran)

if(FETCH)
  include(FetchContent)
  FetchContent_Declare(mkb SOURCE_DIR "${CHECKOUT}")
  FetchContent_MakeAvailable(mkb)
else()
  add_subdirectory("${CHECKOUT}" mkb EXCLUDE_FROM_ALL)
endif()

foreach(kind shared static)
  add_executable(first-${kind} "${CHECKOUT}/c_examples/first.c")
  target_link_libraries(first-${kind} mkb::${kind})
endforeach()

add_executable(legacy EXCLUDE_FROM_ALL "${CHECKOUT}/tests/install/fortran/legacy.f")
target_link_libraries(legacy mkb::fortran_shared)
