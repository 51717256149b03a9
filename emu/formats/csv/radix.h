/* Which radix a column's bare numbers are in. */
#ifndef VLCD_FORMATS_CSV_RADIX_H
#define VLCD_FORMATS_CSV_RADIX_H

#include "formats/csv/csv.h"

/* Starts as all zeros. */
typedef struct {
    size_t least, most; /* digits */
    bool letters, beyond_one, padded;
    uint64_t highest[2]; /* as decimal and as hexadecimal */
} csv_digits;

void vlcd_csv_note_digits(csv_digits *digits, const char *cell);
/* From a heading such as "Data[Hex]", or a cell of Vivado's radix row. 0 if it names none. */
int vlcd_csv_named_radix(const char *words);
/* 0 if it is in doubt. `width` is 0 if the heading does not give it. */
int vlcd_csv_shown_radix(const csv_digits *digits, int width, bool never_decimal);

#endif
