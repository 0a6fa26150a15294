find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "gcbp's module cannot be built without the headers of Python 3.11 or later. To get them:\n"
                      "  Debian, Ubuntu: apt-get install python3-dev\n  Fedora: dnf install python3-devel\n")
endif()

Python_add_library(gcbp_python MODULE module.c sizes.c kinds.c packing.c shortest.cpp)
set_target_properties(gcbp_python PROPERTIES OUTPUT_NAME _core SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY gcbp
                                             CXX_STANDARD 17)
target_link_libraries(gcbp_python PRIVATE gcbp_core)
target_link_options(gcbp_python PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS gcbp_python DESTINATION gcbp COMPONENT python)
  install(TARGETS gcbp_command DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
else()
  # With the sources linked in beside the module, this folder of the build can go on PYTHONPATH.
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} gcbp/*.py)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/gcbp)
  foreach(module ${modules})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
  endforeach()
endif()
