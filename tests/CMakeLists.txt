pkg_check_modules(VLCD_CHECK REQUIRED IMPORTED_TARGET check)
pkg_check_modules(VLCD_TEST_ZIP REQUIRED IMPORTED_TARGET libzip)

# Check's integer assertions convert every operand to intmax_t.
add_compile_options(-Wno-sign-conversion)

add_library(vlcd_fuzz_targets STATIC fuzz/targets.c)
target_link_libraries(vlcd_fuzz_targets PUBLIC vlcd_commands PkgConfig::VLCD_TEST_ZIP)
if(TARGET vlcd_firmware)
  target_link_libraries(vlcd_fuzz_targets PUBLIC vlcd_firmware)
  target_compile_definitions(vlcd_fuzz_targets PRIVATE VLCD_HAVE_AVR)
endif()
if(VLCD_FUZZ)
  add_executable(vlcd-fuzz fuzz/fuzzer.c)
  target_link_libraries(vlcd-fuzz PRIVATE vlcd_fuzz_targets -fsanitize=fuzzer)
endif()

add_library(vlcd_harness STATIC harness.c)
target_include_directories(vlcd_harness PUBLIC . ${PROJECT_SOURCE_DIR}/emu)
target_link_libraries(vlcd_harness PUBLIC vlcd_player PkgConfig::VLCD_CHECK)

sources_in(unit_tests emu view)
list(TRANSFORM unit_tests REPLACE "\\.c$" "")
foreach(path ${unit_tests} fuzz/replay)
  string(REPLACE / _ name test_${path})
  add_executable(${name} ${path}.c)
  target_link_libraries(${name} PRIVATE vlcd_harness)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${path} COMMAND ${name})
endforeach()
target_link_libraries(test_fuzz_replay PRIVATE vlcd_fuzz_targets)
target_compile_definitions(test_fuzz_replay PRIVATE FUZZ_CASES="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/cases"
                                                    FUZZ_SEEDS="${CMAKE_CURRENT_BINARY_DIR}/seeds")

# The host example is built here too, so that the compiler's and the linter's checks reach it.
add_executable(host_example ${PROJECT_SOURCE_DIR}/examples/host/lcd.c ${PROJECT_SOURCE_DIR}/examples/host/test_lcd.c)
target_compile_definitions(host_example PRIVATE LCD_ON_HOST)
target_link_libraries(host_example PRIVATE vlcd::vlcd PkgConfig::VLCD_CHECK)
set_target_properties(host_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME examples/host COMMAND host_example)

# The system's Python comes first: it is the one that has Debian's Pillow and jsonschema.
find_program(VLCD_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME fuzz/seeds COMMAND ${VLCD_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds.py $<TARGET_FILE:vlcd> seeds)
set_tests_properties(fuzz/seeds PROPERTIES FIXTURES_SETUP seeds)
set_tests_properties(fuzz/replay PROPERTIES FIXTURES_REQUIRED seeds)

set(quick_parts captures causes commands details exports files formats fst goldens inference parts scan thresholds wiring)
set(parts ${quick_parts} fst_verilator layout)
if(TARGET vlcd-avr)
  list(APPEND parts avr avr_part operation)
endif()
if(TARGET vlcd-stm32)
  list(APPEND parts stm32 stm32_part)
endif()
if(TARGET vlcd-view)
  list(APPEND parts viewer debugger)
endif()
if(VLCD_INSTALL AND NOT VLCD_SANITIZE)
  list(APPEND parts package)
  if(TARGET vlcd_vpi)
    list(APPEND parts hdl)
  endif()
endif()
foreach(part IN LISTS parts)
  add_test(NAME cli/${part} COMMAND ${VLCD_PYTHON} -B -m unittest test_${part}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  # A sanitizer's own exit status is 1, which tests would take for a finding.
  set_tests_properties(cli/${part} PROPERTIES TIMEOUT 1200
    ENVIRONMENT "VLCD=$<TARGET_FILE:vlcd>;ASAN_OPTIONS=exitcode=99;UBSAN_OPTIONS=exitcode=99;LSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/leaks.txt':print_suppressions=0")
endforeach()

list(TRANSFORM quick_parts PREPEND cli/)
set_tests_properties(${quick_parts} PROPERTIES LABELS quick)
