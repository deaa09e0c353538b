# The targets mkb::*, for find_package and for add_subdirectory alike.

# STATIC_NAME is a file in the folder LIBRARIES, and so is IMPORT_NAME on Windows. SCOPE is GLOBAL or nothing.
function(_mkb_define_targets)
  cmake_parse_arguments(PARSE_ARGV 0 the ""
    "SCOPE;SHARED;SONAME;LIBRARIES;STATIC_NAME;IMPORT_NAME;HEADERS;FORTRAN" "SYSTEM_LIBRARIES")

  if(NOT TARGET mkb::shared)
    add_library(mkb::shared SHARED IMPORTED ${the_SCOPE})
    set_target_properties(mkb::shared PROPERTIES
      IMPORTED_LOCATION "${the_SHARED}"
      INTERFACE_INCLUDE_DIRECTORIES "${the_HEADERS}")
    if(the_IMPORT_NAME)
      set_target_properties(mkb::shared PROPERTIES IMPORTED_IMPLIB "${the_LIBRARIES}/${the_IMPORT_NAME}")
    else()
      set_target_properties(mkb::shared PROPERTIES IMPORTED_SONAME "${the_SONAME}")
    endif()

    add_library(mkb::static STATIC IMPORTED ${the_SCOPE})
    set_target_properties(mkb::static PROPERTIES
      IMPORTED_LOCATION "${the_LIBRARIES}/${the_STATIC_NAME}"
      INTERFACE_INCLUDE_DIRECTORIES "${the_HEADERS}"
      INTERFACE_LINK_LIBRARIES "${the_SYSTEM_LIBRARIES}")
  endif()

  # Module files differ between compilers, so the project's own compiler builds the binding.
  if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET mkb::fortran_shared)
    file(GLOB sources "${the_FORTRAN}/*.f90")
    foreach(kind shared static)
      set(modules "${CMAKE_CURRENT_BINARY_DIR}/mkb_fortran_${kind}_modules")
      file(MAKE_DIRECTORY "${modules}")
      add_library(mkb_fortran_${kind} STATIC EXCLUDE_FROM_ALL ${sources})
      set_target_properties(mkb_fortran_${kind} PROPERTIES
        Fortran_MODULE_DIRECTORY "${modules}"
        POSITION_INDEPENDENT_CODE ON)
      target_include_directories(mkb_fortran_${kind} INTERFACE "${modules}")
      target_link_libraries(mkb_fortran_${kind} PUBLIC mkb::${kind})
      # Imported and not an alias, so that a library which links it can be exported.
      add_library(mkb::fortran_${kind} INTERFACE IMPORTED GLOBAL)
      set_target_properties(mkb::fortran_${kind} PROPERTIES INTERFACE_LINK_LIBRARIES mkb_fortran_${kind})
    endforeach()
  endif()
endfunction()
