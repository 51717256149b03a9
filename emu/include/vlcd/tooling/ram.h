/* The chips' RAM as grids of dots, for showing it whether or not the glass does. */
#ifndef VLCD_TOOLING_RAM_H
#define VLCD_TOOLING_RAM_H

#include <vlcd/tooling/inspect.h>

typedef struct {
    const char *name;
    unsigned chip;
    int kind; /* the controller's own */
    int columns, rows;
    int cell_width, cell_height; /* dots */
    bool glyphs;                 /* the cells are characters, not pieces of one picture */
} vlcd_area;

enum { VLCD_MAX_AREAS = 3 * VLCD_MAX_CHIPS };
size_t vlcd_areas_of(const vlcd *lcd, vlcd_area areas[VLCD_MAX_AREAS]);

typedef struct {
    uint32_t address, length; /* as a transfer's `wrote` counts them */
    bool written, on_glass;
    uint8_t rows[11]; /* the left dot is bit cell_width - 1 */
} vlcd_cell;

/* `words`, which may be NULL, gets the address and the value. */
vlcd_cell vlcd_cell_of(const vlcd *lcd, const vlcd_area *area, int column, int row, vlcd_label *words);

#endif
