pkg_check_modules(VLCD_CORE_DEPS REQUIRED libcjson libpng zlib)
if(VLCD_ISAL)
  pkg_check_modules(VLCD_ISAL_DEP QUIET libisal)
endif()
set(core_libraries ${VLCD_CORE_DEPS_LINK_LIBRARIES})
if(VLCD_ISAL AND VLCD_ISAL_DEP_FOUND)
  list(APPEND core_libraries ${VLCD_ISAL_DEP_LINK_LIBRARIES})
  set(isal_flag " -lisal")
  set_source_files_properties(base/inflate.c PROPERTIES COMPILE_DEFINITIONS VLCD_HAVE_ISAL)
endif()
set(VLCD_PC_PRIVATE "-lcjson -lpng -lz -lm${isal_flag}" PARENT_SCOPE)
set_source_files_properties(base/text.c PROPERTIES COMPILE_DEFINITIONS VLCD_VERSION="${PROJECT_VERSION}")

function(embed folder pattern)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/${pattern})
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT builtin_${folder}.c DEPENDS ${files} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/${folder} -DGLOB=${pattern}
            -DNAME=vlcd_builtin_${folder} -DOUTPUT=builtin_${folder}.c -P ${script})
endfunction()
embed(modules *.json)
embed(fonts *.font)

# libvlcd: everything that vlcd.h needs.
add_library(vlcd_objects OBJECT
  base/inflate.c base/input.c base/json.c base/output.c base/text.c base/units.c
  bus/backpack/boards.c bus/backpack/i2c.c bus/bus.c findings/findings.c bus/backpack/expander.c bus/limits.c bus/protocols.c findings/rules.c
  chips/busy.c chips/chip.c chips/t6963c/ram.c chips/t6963c/checks.c module/controllers.c chips/nt7108/nt7108.c chips/st7066u/st7066u.c chips/st7066u/checks.c chips/st7066u/glass.c
  chips/st7066u/timing.c chips/st7066u/words.c chips/t6963c/t6963c.c chips/t6963c/commands.c chips/t6963c/glass.c
  chips/t6963c/words.c
  lcd/host_calls.c lcd/recorder.c
  module/chip_list.c module/layout.c lcd/describe.c lcd/dispatch.c module/fields.c module/values.c module/font.c
  module/glass.c lcd/lcd.c module/load.c module/pin_names.c lcd/diagnosis.c lcd/screen.c
  render/diff.c render/golden.c render/paint.c render/pbm.c render/png.c render/sample.c render/still.c
  formats/vcd/writer.c
  builtin_fonts.c builtin_modules.c)
target_include_directories(vlcd_objects PRIVATE . include)
target_include_directories(vlcd_objects SYSTEM PRIVATE ${VLCD_CORE_DEPS_INCLUDE_DIRS} ${VLCD_ISAL_DEP_INCLUDE_DIRS})

foreach(kind SHARED STATIC)
  string(TOLOWER ${kind} name)
  add_library(vlcd_${name} ${kind} $<TARGET_OBJECTS:vlcd_objects>)
  target_link_libraries(vlcd_${name} PRIVATE ${core_libraries})
  target_include_directories(vlcd_${name} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(vlcd_${name} PROPERTIES OUTPUT_NAME vlcd)
endforeach()
set_target_properties(vlcd_shared PROPERTIES EXPORT_NAME vlcd VERSION 1.0.0 SOVERSION 1)
add_library(vlcd::vlcd ALIAS vlcd_shared)
add_library(vlcd::vlcd_static ALIAS vlcd_static)

# What only the programs need: trace readers, scripts and GIF.
if(VLCD_TOOLS)
  pkg_check_modules(VLCD_ZIP REQUIRED IMPORTED_TARGET libzip)
  find_package(GIF REQUIRED)
  find_package(Threads REQUIRED)
  add_library(vlcd_tooling STATIC
    replay/driver.c replay/script_syntax.c replay/script_expect.c replay/backpack_address.c wiring/map.c replay/replay.c replay/script.c replay/nibble_phase.c
    render/gif.c
    formats/archive.c formats/csv/cells.c formats/csv/layout.c formats/csv/rows.c formats/dsview.c wiring/infer.c
    wiring/names.c wiring/describe.c formats/open.c formats/pump.c formats/rate.c formats/saleae.c formats/script.c formats/signals.c
    formats/sigrok.c formats/steps.c formats/vcd/body.c formats/vcd/header.c wiring/wiring.c wiring/explain.c)
  target_include_directories(vlcd_tooling PRIVATE .)
  target_include_directories(vlcd_tooling SYSTEM PUBLIC ${VLCD_CORE_DEPS_INCLUDE_DIRS})
  target_link_libraries(vlcd_tooling PUBLIC vlcd_static ${core_libraries} Threads::Threads
                                     PRIVATE PkgConfig::VLCD_ZIP GIF::GIF)
endif()
