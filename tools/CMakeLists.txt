# The command line and the reports, which all three programs share.
add_library(vlcd_cli STATIC
  vlcd/checks.c vlcd/cli.c vlcd/decode.c vlcd/lists.c vlcd/options.c vlcd/report.c vlcd/report_html.c
  vlcd/report_json.c vlcd/report_junit.c vlcd/report_terminal.c vlcd/screen.c vlcd/session.c vlcd/suite.c
  vlcd/test.c vlcd/watch.c vlcd/wave.c)
target_include_directories(vlcd_cli PUBLIC vlcd)
target_link_libraries(vlcd_cli PUBLIC vlcd_tooling)

add_executable(vlcd vlcd/main.c)
target_link_libraries(vlcd PRIVATE vlcd_cli)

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

if(VLCD_AVR)
  pkg_check_modules(VLCD_SIMAVR QUIET IMPORTED_TARGET simavr libelf libdw)
endif()
if(VLCD_AVR AND VLCD_SIMAVR_FOUND)
  add_library(vlcd_firmware STATIC avr/firmware.c avr/hex.c)
  target_include_directories(vlcd_firmware PUBLIC avr)
  target_link_libraries(vlcd_firmware PUBLIC vlcd_cli PkgConfig::VLCD_SIMAVR)
  add_executable(vlcd-avr avr/calls.c avr/core.c avr/part.c avr/main.c avr/ports.c avr/symbols.c avr/twi.c)
  target_link_libraries(vlcd-avr PRIVATE vlcd_firmware)
else()
  message(STATUS "vlcd-avr is not built: it needs simavr, libelf and libdw")
endif()
