# Against an installed vlcd:  cmake -B build && cmake --build build && ctest --test-dir build
# Or fetching it:             cmake -B build -DVLCD_GIT=URL ...
cmake_minimum_required(VERSION 3.21)
project(lcd_driver C)

if(VLCD_GIT)
  include(FetchContent)
  FetchContent_Declare(vlcd GIT_REPOSITORY ${VLCD_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(vlcd)
else()
  find_package(vlcd REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

foreach(name test_lcd test_lcd_bug)
  add_executable(${name} test_lcd.c lcd.c)
  target_compile_definitions(${name} PRIVATE LCD_ON_HOST)
  target_link_libraries(${name} PRIVATE vlcd::vlcd PkgConfig::CHECK)
endforeach()
target_compile_definitions(test_lcd_bug PRIVATE BUG)

enable_testing()
add_test(NAME lcd COMMAND test_lcd)
