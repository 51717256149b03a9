# The folder hdl/ of the build: the simulators' plug-ins, and the HDL files that go with them.
set(folder ${PROJECT_BINARY_DIR}/hdl)

add_library(vlcd_hdl STATIC hdl/display.c hdl/options.c hdl/wires.c)
target_link_libraries(vlcd_hdl PUBLIC vlcd_cli)

# It must stay loaded until the process ends, and show none of libvlcd's symbols to a program that has its own.
function(add_plug_in target name source)
  add_library(${target} MODULE ${source})
  target_link_libraries(${target} PRIVATE vlcd_hdl)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder})
endfunction()

# Both kinds of Verilog have the same displays round a core of their own. OPEN is a pin with no wire.
function(join_verilog ending TIME OPEN)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS hdl/core.${ending} hdl/displays.v)
  file(READ hdl/core.${ending} core)
  file(READ hdl/displays.v displays)
  string(REPLACE "  @TIME@\n" "${TIME}" displays "${displays}")
  file(CONFIGURE OUTPUT ${folder}/vlcd.${ending} CONTENT "${core}\n${displays}" @ONLY)
endfunction()

add_plug_in(vlcd_foreign libvlcd-hdl.so hdl/foreign.c)
join_verilog(sv "  timeunit 1ns;\n  timeprecision 1ns;\n" "1'b0")
configure_file(hdl/vlcd.vhd ${folder}/vlcd.vhd COPYONLY)

find_path(VLCD_VPI_INCLUDE vpi_user.h PATH_SUFFIXES iverilog)
if(VLCD_VPI_INCLUDE)
  add_plug_in(vlcd_vpi vlcd.vpi hdl/vpi.c)
  target_include_directories(vlcd_vpi SYSTEM PRIVATE ${VLCD_VPI_INCLUDE})
  join_verilog(v "" "1'bz")
else()
  message(STATUS "vlcd.vpi is not built: it needs Icarus Verilog's headers (iverilog)")
endif()
