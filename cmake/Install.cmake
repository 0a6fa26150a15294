# The shared library, and everything that `make install` puts in place.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Not named gcbp: to Ninja, that is the file of the command.
add_library(gcbp_shared SHARED $<TARGET_OBJECTS:gcbp_core>)
set_target_properties(gcbp_shared PROPERTIES OUTPUT_NAME gcbp EXPORT_NAME gcbp
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINKER_LANGUAGE CXX LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
target_include_directories(gcbp_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gcbp_shared PRIVATE gcbp_shared_dependencies Threads::Threads m)
target_link_options(gcbp_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)

# gcbp.pc finds the prefix from its own place, so the tree may be installed anywhere, or moved.
set(pkgconfig_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH include_from_pkgconfig ${pkgconfig_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/gcbp.pc.in gcbp.pc @ONLY)
write_basic_package_version_file(gcbpConfigVersion.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS gcbp_shared EXPORT gcbp)
install(TARGETS gcbp_command)
install(FILES include/gcbp.h TYPE INCLUDE)
install(FILES docs/gcbp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/gcbp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(EXPORT gcbp NAMESPACE gcbp:: FILE gcbpConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gcbp)
install(FILES ${PROJECT_BINARY_DIR}/gcbpConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/gcbp)

# The licences of the libraries that the command holds. The linker lists its inputs, if it can.
include(CheckLinkerFlag)
set(link_inputs ${PROJECT_BINARY_DIR}/gcbp.inputs)
check_linker_flag(CXX LINKER:--dependency-file=${link_inputs} GCBP_LINKER_LISTS_INPUTS)
if(GCBP_LINKER_LISTS_INPUTS)
  target_link_options(gcbp_command PRIVATE LINKER:--dependency-file=${link_inputs})
else()
  set_target_properties(gcbp_command PROPERTIES GCBP_LINK_STATIC OFF)
endif()
find_file(GCBP_CLP_HEADER ClpSimplex.hpp HINTS ${COIN_INCLUDE_DIRS})
find_file(GCBP_CBC_HEADER CbcModel.hpp HINTS ${COIN_INCLUDE_DIRS})
mark_as_advanced(GCBP_CLP_HEADER GCBP_CBC_HEADER)
configure_file(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake.in Notices.cmake @ONLY)
if(SKBUILD)
  install(SCRIPT ${PROJECT_BINARY_DIR}/Notices.cmake COMPONENT python)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/notices/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses COMPONENT python)
else()
  install(SCRIPT ${PROJECT_BINARY_DIR}/Notices.cmake)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/notices/ TYPE DOC)
  install(FILES LICENSE TYPE DOC)
endif()
