pkg_check_modules(VLCD_CORE_DEPS REQUIRED libcjson libpng zlib)
if(VLCD_ISAL)
  pkg_check_modules(VLCD_ISAL_DEP QUIET libisal)
endif()
set(core_libraries ${VLCD_CORE_DEPS_LINK_LIBRARIES})
set(core_names cjson png z m)
if(VLCD_ISAL AND VLCD_ISAL_DEP_FOUND)
  list(APPEND core_libraries ${VLCD_ISAL_DEP_LINK_LIBRARIES})
  list(APPEND core_names isal)
  set_source_files_properties(base/inflate.c PROPERTIES COMPILE_DEFINITIONS VLCD_HAVE_ISAL)
endif()
list(JOIN core_names " -l" flags)
set(VLCD_PC_PRIVATE -l${flags} PARENT_SCOPE)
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
sources_in(core_sources base findings bus chips module lcd render)
list(REMOVE_ITEM core_sources render/gif.c)
add_library(vlcd_objects OBJECT ${core_sources} formats/vcd/writer.c builtin_fonts.c builtin_modules.c)
target_include_directories(vlcd_objects PRIVATE . include)
target_include_directories(vlcd_objects SYSTEM PRIVATE ${VLCD_CORE_DEPS_INCLUDE_DIRS} ${VLCD_ISAL_DEP_INCLUDE_DIRS})

foreach(kind SHARED STATIC)
  string(TOLOWER ${kind} name)
  add_library(vlcd_${name} ${kind} $<TARGET_OBJECTS:vlcd_objects>)
  # Once installed, the libraries are found by name, wherever the user's system has them.
  target_link_libraries(vlcd_${name} PRIVATE "$<BUILD_INTERFACE:${core_libraries}>" "$<INSTALL_INTERFACE:${core_names}>")
  target_include_directories(vlcd_${name} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(vlcd_${name} PROPERTIES OUTPUT_NAME vlcd)
endforeach()
set_target_properties(vlcd_shared PROPERTIES EXPORT_NAME vlcd VERSION 1.1.0 SOVERSION 1)
add_library(vlcd::vlcd ALIAS vlcd_shared)
add_library(vlcd::vlcd_static ALIAS vlcd_static)

# What only the programs need: trace readers, scripts and GIF.
if(VLCD_TOOLS)
  pkg_check_modules(VLCD_ZIP REQUIRED IMPORTED_TARGET libzip liblz4)
  find_package(GIF REQUIRED)
  find_package(Threads REQUIRED)
  sources_in(tooling_sources formats wiring replay)
  list(REMOVE_ITEM tooling_sources formats/vcd/writer.c)
  add_library(vlcd_tooling STATIC ${tooling_sources} render/gif.c)
  target_include_directories(vlcd_tooling PRIVATE .)
  target_include_directories(vlcd_tooling SYSTEM PUBLIC ${VLCD_CORE_DEPS_INCLUDE_DIRS})
  target_link_libraries(vlcd_tooling PUBLIC vlcd_static ${core_libraries} Threads::Threads
                                     PRIVATE PkgConfig::VLCD_ZIP GIF::GIF)
endif()
