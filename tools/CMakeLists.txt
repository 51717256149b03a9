# The command line and the reports, which all three programs share.
add_library(vlcd_cli STATIC
  vlcd/checks.c vlcd/cli.c vlcd/decode.c vlcd/lists.c vlcd/options.c vlcd/report.c vlcd/report_html.c
  vlcd/report_json.c vlcd/report_junit.c vlcd/report_terminal.c vlcd/screen.c vlcd/session.c vlcd/suite.c
  vlcd/test.c vlcd/watch.c vlcd/wave.c)
target_include_directories(vlcd_cli PUBLIC vlcd)
target_link_libraries(vlcd_cli PUBLIC vlcd_tooling)

add_executable(vlcd vlcd/main.c)
target_link_libraries(vlcd PRIVATE vlcd_cli)
