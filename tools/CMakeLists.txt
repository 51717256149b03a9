# What all programs share: options, a run and its reports.
embed(boards *.json)
sources_in(shared_sources board run report command suite)
add_library(vlcd_cli STATIC ${shared_sources} builtin_boards.c)
target_include_directories(vlcd_cli PUBLIC .)
target_link_libraries(vlcd_cli PUBLIC vlcd_tooling)

sources_in(command_sources vlcd)
list(REMOVE_ITEM command_sources vlcd/main.c)
add_library(vlcd_commands STATIC ${command_sources})
target_link_libraries(vlcd_commands PUBLIC vlcd_cli)
add_executable(vlcd vlcd/main.c)
target_link_libraries(vlcd PRIVATE vlcd_commands)

# The viewer's playback needs no window, and is tested without one.
add_library(vlcd_player STATIC view/player.c view/tape.c)
target_include_directories(vlcd_player PUBLIC view)
target_link_libraries(vlcd_player PUBLIC vlcd_cli m)

if(VLCD_VIEWER)
  pkg_check_modules(VLCD_SDL QUIET IMPORTED_TARGET sdl2)
endif()
if(VLCD_VIEWER AND VLCD_SDL_FOUND)
  add_executable(vlcd-view view/canvas.c view/main.c view/scene.c)
  target_link_libraries(vlcd-view PRIVATE vlcd_player PkgConfig::VLCD_SDL)
else()
  message(STATUS "vlcd-view is not built: it needs SDL2")
endif()

# What all processors share.
pkg_check_modules(VLCD_ELF QUIET IMPORTED_TARGET libelf libdw)
if(VLCD_ELF_FOUND)
  sources_in(firmware_sources firmware)
  add_library(vlcd_firmware STATIC ${firmware_sources})
  target_link_libraries(vlcd_firmware PUBLIC vlcd_cli PkgConfig::VLCD_ELF -l:libstdc++.so.6) # for its demangler
endif()

if(VLCD_AVR AND VLCD_ELF_FOUND)
  pkg_check_modules(VLCD_SIMAVR QUIET IMPORTED_TARGET simavr)
endif()
if(VLCD_AVR AND VLCD_SIMAVR_FOUND)
  sources_in(avr_sources avr)
  add_executable(vlcd-avr ${avr_sources})
  target_link_libraries(vlcd-avr PRIVATE vlcd_firmware PkgConfig::VLCD_SIMAVR)
else()
  message(STATUS "vlcd-avr is not built: it needs simavr, libelf and libdw")
endif()
