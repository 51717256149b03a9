/* The whole port of the driver to libvlcd. Macros, so that a finding names the driver's own line. */
#include <vlcd/vlcd.h>

extern vlcd *board;
static const vlcd_pin board_pins[] = {VLCD_RS, VLCD_E, VLCD_DB4, VLCD_DB5, VLCD_DB6, VLCD_DB7};

#define gpio_write(pin, high)                                                                                \
    (vlcd_set_source(board, __FILE__, __LINE__),                                                             \
     vlcd_set_pin(board, board_pins[pin], (high) ? VLCD_HIGH : VLCD_LOW),                                    \
     vlcd_advance(board, 125 * VLCD_NS)) /* what a port write takes on the target */
#define delay_us(us) vlcd_advance(board, (us)*VLCD_US)
