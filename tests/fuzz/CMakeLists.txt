# Each fuzzer starts from seeds/NAME and the words in NAME.dict. ctest runs each briefly; for a long run:
#   build/fuzz/tests/fuzz/fuzz_table -max_total_time=600 -dict=tests/fuzz/table.dict CORPUS tests/fuzz/seeds/table
add_custom_target(fuzzers)
foreach(name table kinds workbook number cost verify proof)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE gcbp_cli)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
  # What a run finds goes into the first folder, which keeps the seeds clean.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
  add_test(NAME fuzz_${name}
           COMMAND fuzz_${name} -max_total_time=3 -seed=1 -dict=${CMAKE_CURRENT_SOURCE_DIR}/${name}.dict
                   corpus/${name} ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name})
endforeach()
target_include_directories(fuzz_proof PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(fuzz_proof SYSTEM PRIVATE ${JSON_INCLUDE_DIRS})
