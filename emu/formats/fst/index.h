/* Where the parts of a block of changes lie. */
#ifndef VLCD_FORMATS_FST_INDEX_H
#define VLCD_FORMATS_FST_INDEX_H

#include "formats/fst/fst.h"

typedef struct {
    uint64_t offset, size; /* in the file; a size of 0 if the signal does not change in this block */
} fst_extent;

typedef struct {
    uint64_t first_tick, last_tick, time_count;
    fst_extent frame; /* all values as the block begins */
    uint64_t frame_size;
    fst_packing packing;
    fst_bytes times;    /* each as the ticks since the one before */
    fst_extent *chains; /* for each source; the caller's */
} fst_index;

/* The caller frees `times`. */
bool vlcd_fst_take_index(fst_reader *reader, const fst_block *block, fst_index *index);

#endif
