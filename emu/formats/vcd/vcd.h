/* Value Change Dump, as written by Icarus, Verilator, GHDL, nvc, ModelSim, Vivado, Amaranth, Migen, simavr,
 * sigrok and Wokwi. Reals and strings are counted but cannot drive a pin. Extended VCD (ports with
 * strengths) is not read. */
#ifndef VLCD_FORMATS_VCD_VCD_H
#define VLCD_FORMATS_VCD_VCD_H

#include "formats/trace.h"

enum { VCD_MAX_ID = 255 };
#define VCD_DECLARED (UINT64_C(1) << 63)

typedef struct {
    char *id;
    uint32_t source;
} vcd_slot;

typedef struct {
    uint64_t most; /* ticks */
    int64_t multiplier, divisor;
} vcd_tick_scale;

typedef struct {
    vlcd_trace *trace;
    uint64_t line;
    int64_t multiplier; /* a tick is multiplier x 10^scale picoseconds */
    int scale;
    vlcd_time zero;
    vcd_tick_scale ticks;
    uint8_t codes[256];   /* vlcd_level_codes, as this dialect means them */
    bool lone_returns;    /* lines end in CR alone, which the fast path does not count */
    char overwritten;     /* the blank that ended the last word */
    bool last_token_open; /* there was none: the file ended */

    /* Identifiers of one or two characters index a table directly. Each entry is 1 + the source. */
    uint32_t direct[1 << 16];
    uint64_t short_pins[256]; /* what an identifier of one character drives, with VCD_DECLARED */
    vcd_slot *slots;
    size_t slot_count, slot_room;
} vcd_reader;

/* The next word, NUL-terminated and valid until the next call; NULL at the end or on failure. */
char *vlcd_vcd_token(vcd_reader *reader, size_t *length);
/* 1 + the source of an identifier; 0 if it was not declared. */
uint32_t vlcd_vcd_find(const vcd_reader *reader, const char *id, size_t length);
bool vlcd_vcd_fail(const vcd_reader *reader, vlcd_error *error, const char *format, ...) VLCD_PRINTF(3, 4);
bool vlcd_vcd_add_identifier(vcd_reader *reader, const char *id, uint32_t source);
/* Once the signals are tapped. */
void vlcd_vcd_prepare_scan(vcd_reader *reader);
/* Takes the usual records, and stops without side effects at any other. False to stop reading. */
bool vlcd_vcd_scan(vcd_reader *reader);
bool vlcd_vcd_run(vlcd_trace *trace, vlcd_error *error);

static inline bool vcd_is_blank(char c)
{
    return (unsigned char)c <= ' ';
}

/* Restores the blank that was overwritten to end the last word. */
static inline void vcd_put_back(vcd_reader *reader)
{
    if (reader->overwritten)
        *reader->trace->input->next = reader->overwritten;
    reader->overwritten = 0;
}

#endif
