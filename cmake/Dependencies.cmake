# Finds the libraries, and defines two ways of linking them: gcbp_shared_dependencies and, where the archives
# exist, gcbp_static_dependencies.
include(CheckCXXSourceCompiles)

find_package(Threads REQUIRED)
find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(COIN IMPORTED_TARGET cbc clp)
  pkg_check_modules(JSON IMPORTED_TARGET json-c)
  pkg_check_modules(WORKBOOK minizip expat zlib)
  pkg_check_modules(XLSXWRITER xlsxwriter)
endif()

set(missing "")
if(NOT PKG_CONFIG_FOUND)
  list(APPEND missing "pkg-config")
endif()
if(NOT COIN_FOUND)
  list(APPEND missing "COIN-OR Clp and Cbc")
endif()
if(NOT JSON_FOUND)
  list(APPEND missing "json-c")
endif()
if(NOT WORKBOOK_FOUND)
  list(APPEND missing "minizip, zlib and expat")
endif()
if(NOT XLSXWRITER_FOUND)
  list(APPEND missing "libxlsxwriter")
endif()
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "gcbp cannot be built without: ${missing}. To get what it needs:\n"
                      "  Debian, Ubuntu: apt-get install pkg-config coinor-libcbc-dev libjson-c-dev zlib1g-dev"
                      " libminizip-dev libexpat1-dev libxlsxwriter-dev\n"
                      "  Fedora: dnf install pkgconf-pkg-config coin-or-Cbc-devel json-c-devel zlib-devel"
                      " minizip-compat-devel expat-devel libxlsxwriter-devel\n")
endif()

add_library(gcbp_shared_dependencies INTERFACE)
target_link_libraries(gcbp_shared_dependencies INTERFACE ${COIN_LINK_LIBRARIES} ${JSON_LINK_LIBRARIES})

# Loading the shared libraries takes longer than most solves, so the command links their archives. Debian's
# are not position-independent, which rules them out for libgcbp.so and the Python module.
function(gcbp_find_archives result)
  set(archives "")
  foreach(name ${COIN_STATIC_LIBRARIES} ${JSON_LIBRARIES} ${WORKBOOK_LIBRARIES} gfortran)
    if(NOT name MATCHES "^(m|rt|dl|pthread)$")
      # The subfolders hold the reference LAPACK and BLAS, which start no threads.
      find_library(GCBP_ARCHIVE_${name} lib${name}.a HINTS ${COIN_LIBDIR} ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES}
                   PATH_SUFFIXES lapack blas)
      mark_as_advanced(GCBP_ARCHIVE_${name})
      if(NOT GCBP_ARCHIVE_${name})
        return()
      endif()
      list(APPEND archives ${GCBP_ARCHIVE_${name}})
    endif()
  endforeach()
  # libgfortran needs this one on some processors only.
  find_library(GCBP_ARCHIVE_quadmath libquadmath.a HINTS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
  mark_as_advanced(GCBP_ARCHIVE_quadmath)
  if(GCBP_ARCHIVE_quadmath)
    list(APPEND archives ${GCBP_ARCHIVE_quadmath})
  endif()
  set(${result} -Wl,--start-group ${archives} -Wl,--end-group -static-libstdc++ -static-libgcc -Wl,--gc-sections
      PARENT_SCOPE)
endfunction()

add_library(gcbp_static_dependencies INTERFACE)
if(GCBP_STATIC_COMMAND AND NOT GCBP_SANITIZE)
  gcbp_find_archives(archives)
endif()
if(archives)
  set(CMAKE_REQUIRED_INCLUDES ${COIN_INCLUDE_DIRS})
  set(CMAKE_REQUIRED_LIBRARIES ${archives} Threads::Threads)
  check_cxx_source_compiles("#include <Cbc_C_Interface.h>\nint main() { return Cbc_solve(Cbc_newModel()); }"
                            GCBP_ARCHIVES_LINK)
  unset(CMAKE_REQUIRED_INCLUDES)
  unset(CMAKE_REQUIRED_LIBRARIES)
endif()
if(archives AND GCBP_ARCHIVES_LINK)
  target_link_libraries(gcbp_static_dependencies INTERFACE ${archives})
else()
  target_link_libraries(gcbp_static_dependencies INTERFACE gcbp_shared_dependencies ${WORKBOOK_LINK_LIBRARIES})
endif()
