cmake_minimum_required(VERSION 3.16)
project(from_c C)
set(CMAKE_C_STANDARD 99)
find_package(mkb REQUIRED)

foreach(kind shared static)
  add_executable(program-${kind} main.c refusal.c)
  target_link_libraries(program-${kind} mkb::${kind})
endforeach()
