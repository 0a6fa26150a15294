# Everything but main() is a library, so that the fuzzers can link the readers.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM command_sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(gcbp_cli STATIC ${command_sources})
target_include_directories(gcbp_cli PUBLIC .)
target_include_directories(gcbp_cli SYSTEM PRIVATE ${JSON_INCLUDE_DIRS} ${WORKBOOK_INCLUDE_DIRS})
find_package(Iconv REQUIRED)
target_link_libraries(gcbp_cli PUBLIC gcbp_core PRIVATE Iconv::Iconv)
# Only the command reads workbooks. Its static dependencies hold these libraries already.
target_link_libraries(gcbp_cli INTERFACE "$<$<NOT:${wants_archives}>:${WORKBOOK_LINK_LIBRARIES}>")

# write/xlsx.c says why the static command loads this library only when it is needed.
target_include_directories(gcbp_cli SYSTEM PRIVATE ${XLSXWRITER_INCLUDE_DIRS})
list(GET XLSXWRITER_LINK_LIBRARIES 0 xlsxwriter_file)
get_filename_component(xlsxwriter_file ${xlsxwriter_file} REALPATH)
string(REGEX MATCH "libxlsxwriter\\.so\\.[0-9]+" xlsxwriter_name ${xlsxwriter_file})
if(GCBP_STATIC_COMMAND AND NOT GCBP_SANITIZE AND xlsxwriter_name)
  set_source_files_properties(write/xlsx.c PROPERTIES COMPILE_DEFINITIONS GCBP_LOAD_XLSXWRITER="${xlsxwriter_name}")
  target_link_libraries(gcbp_cli PRIVATE ${CMAKE_DL_LIBS})
else()
  target_link_libraries(gcbp_cli PRIVATE ${XLSXWRITER_LINK_LIBRARIES})
endif()

add_executable(gcbp_command main.c)
target_link_libraries(gcbp_command PRIVATE gcbp_cli)
set_target_properties(gcbp_command PROPERTIES OUTPUT_NAME gcbp RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
