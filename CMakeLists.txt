# Builds the C library through cargo, for add_subdirectory and FetchContent, or on its own to install it.
# It defines the targets that find_package(mkb) does. docs/install.md shows each use.
cmake_minimum_required(VERSION 3.16...3.31)

file(STRINGS Cargo.toml VERSION REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
project(mkb VERSION ${VERSION} LANGUAGES C)

find_program(MKB_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT MKB_CARGO)
  message(FATAL_ERROR "Building mkb needs Rust, and cargo was not found. MKB_CARGO may give its path.")
endif()
set(MKB_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "The folder that cargo builds in")
set(MKB_RUST_TARGET "" CACHE STRING "Rust's name for the target, if that is not Rust's default")
if(CMAKE_CROSSCOMPILING AND NOT MKB_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile mkb, set MKB_RUST_TARGET, such as to aarch64-unknown-linux-gnu.")
endif()

# For each system: what cargo calls the shared library, what programs load, and what the static library needs.
set(STATIC_NAME libmkb.a)
set(IMPORT_NAME "")
set(SONAME "")
set(link_flags "")
if(WIN32)
  set(cargo_name mkb.dll)
  set(shared_name mkb.dll)
  if(MINGW)
    set(IMPORT_NAME libmkb.dll.a)
  else()
    set(IMPORT_NAME mkb.dll.lib)
    set(STATIC_NAME mkb.lib)
  endif()
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(cargo_name libmkb.dylib)
  set(shared_name libmkb.0.dylib)
  set(SONAME @rpath/${shared_name})
  set(link_flags -C link-arg=-Wl,-install_name,${SONAME})
  set(system_libraries iconv)
else()
  set(cargo_name libmkb.so)
  set(shared_name libmkb.so.0)
  set(SONAME ${shared_name})
  set(link_flags -C link-arg=-Wl,-soname,${SONAME})
  set(system_libraries pthread m ${CMAKE_DL_LIBS})
endif()

set(cargo_flags --locked --profile dist --target-dir "${MKB_CARGO_TARGET_DIR}" --lib --no-default-features
  --features packed)
if(MKB_RUST_TARGET)
  list(APPEND cargo_flags --target ${MKB_RUST_TARGET})
endif()
if(CMAKE_CROSSCOMPILING AND NOT MSVC)
  list(APPEND link_flags -C "linker=${CMAKE_C_COMPILER}")
endif()

set(built "${MKB_CARGO_TARGET_DIR}/${MKB_RUST_TARGET}/dist")
set(libraries "${PROJECT_BINARY_DIR}/lib")
set(linked ${STATIC_NAME} ${IMPORT_NAME})
list(TRANSFORM linked PREPEND "${built}/" OUTPUT_VARIABLE linked_from_cargo)
list(TRANSFORM linked PREPEND "${libraries}/")
file(MAKE_DIRECTORY "${libraries}")

# It always runs, since only cargo knows what is out of date.
add_custom_target(mkb_cargo ALL
  COMMAND "${MKB_CARGO}" rustc ${cargo_flags} --crate-type cdylib,staticlib -- ${link_flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${cargo_name}" "${libraries}/${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${linked_from_cargo} "${libraries}"
  BYPRODUCTS "${libraries}/${shared_name}" ${linked}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(packaging/mkb-targets.cmake)
_mkb_define_targets(SCOPE GLOBAL
  SHARED "${libraries}/${shared_name}" SONAME "${SONAME}"
  LIBRARIES "${libraries}" STATIC_NAME ${STATIC_NAME} IMPORT_NAME "${IMPORT_NAME}"
  SYSTEM_LIBRARIES ${system_libraries}
  HEADERS "${PROJECT_SOURCE_DIR}/include" FORTRAN "${PROJECT_SOURCE_DIR}/bindings/fortran")
add_dependencies(mkb::shared mkb_cargo)
add_dependencies(mkb::static mkb_cargo)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  include(packaging/install.cmake)
endif()
