/* Screens as files and pictures, and their comparison with goldens. */
#ifndef VLCD_TOOLING_PICTURE_H
#define VLCD_TOOLING_PICTURE_H

#include <vlcd/tooling/inspect.h>

enum { VLCD_MAX_SCALE = 32 };

typedef struct {
    int width, height;
    uint8_t *pixels;
    uint32_t palette[256]; /* 0xRRGGBB */
} vlcd_picture;

/* Draws one module at one scale, which is the dot pitch in pixels. */
typedef struct vlcd_painter vlcd_painter;
int vlcd_default_scale(const vlcd *lcd);
/* A scale of 0 is the default. */
vlcd_painter *vlcd_painter_new(const vlcd *lcd, int scale, vlcd_error *error);
void vlcd_painter_free(vlcd_painter *painter);
void vlcd_picture_size(const vlcd *lcd, int scale, int *width, int *height);
/* How dark each dot of a frame gets, from 0 to 255, once the glass has settled. */
void vlcd_shade(const vlcd *lcd, const vlcd_frame *frame, uint8_t *shades);
/* Each picture is valid until the painter's next use. */
const vlcd_picture *vlcd_paint_shades(vlcd_painter *painter, const uint8_t *shades, bool lit);
const vlcd_picture *vlcd_paint(vlcd_painter *painter, const vlcd_frame *frame);
bool vlcd_dot_under(const vlcd_painter *painter, int pixel_x, int pixel_y, int *x, int *y);

/* Follows the scan with the liquid crystal's response times. It must be freed before its module. */
typedef struct vlcd_eye vlcd_eye;
vlcd_eye *vlcd_eye_new(vlcd *lcd);
void vlcd_eye_free(vlcd_eye *eye);
/* Each gives the shades: those of a still of the present, from which it then goes on; or those at `time`,
 * which is no earlier than the module's. */
const uint8_t *vlcd_eye_settle(vlcd_eye *eye);
const uint8_t *vlcd_eye_look(vlcd_eye *eye, vlcd_time time);
/* Whether the shades go on changing with no more traffic: for a while, or for ever. */
bool vlcd_eye_moves(const vlcd_eye *eye);
bool vlcd_eye_blinks(vlcd_eye *eye);

/* The scan, averaged over up to VLCD_LONGEST_EXPOSURE. It too must be freed before its module. */
typedef struct vlcd_exposure vlcd_exposure;
vlcd_exposure *vlcd_exposure_new(vlcd *lcd, vlcd_time length);
void vlcd_exposure_free(vlcd_exposure *exposure);
/* A PNG of the time up to now. */
bool vlcd_exposure_write(vlcd_exposure *exposure, int scale, FILE *out, vlcd_error *error);

/* The 5x10 rows of an ASCII character, for captions; bit 4 is the left dot. */
typedef struct {
    uint8_t rows[128][10];
} vlcd_lettering;
bool vlcd_lettering_load(vlcd_lettering *lettering, vlcd_error *error);

typedef enum { VLCD_AS_TEXT, VLCD_AS_DOTS, VLCD_AS_PNG } vlcd_still;
bool vlcd_still_of_path(const char *path, vlcd_still *kind, vlcd_error *error);
/* Whether the module can have such a golden. */
bool vlcd_still_suits(const vlcd *lcd, vlcd_still kind, const char *path, vlcd_error *error);
bool vlcd_still_write(vlcd *lcd, vlcd_still kind, int scale, FILE *out, vlcd_error *error);
bool vlcd_still_save(vlcd *lcd, vlcd_still kind, int scale, const char *path, vlcd_error *error);
/* With `frame`, the file also carries the exact dots. */
bool vlcd_png_write(const vlcd *lcd, const vlcd_picture *picture, const vlcd_frame *frame, FILE *out,
                    vlcd_error *error);

/* In dots. */
typedef struct {
    int x, y, width, height;
} vlcd_box;

typedef struct vlcd_golden vlcd_golden;
/* A golden of the wrong size loads, and never matches. */
vlcd_golden *vlcd_golden_load(const vlcd *lcd, const char *path, vlcd_error *error);
void vlcd_golden_free(vlcd_golden *golden);
void vlcd_golden_ignore(vlcd_golden *golden, vlcd_box box);
/* On false, `difference` (which may be NULL) says what differs and who wrote it. */
bool vlcd_golden_matches(vlcd_golden *golden, vlcd *lcd, vlcd_error *difference);
/* Expected, actual and their difference, side by side. */
bool vlcd_golden_write_diff(vlcd_golden *golden, vlcd *lcd, int scale, FILE *out, vlcd_error *error);

typedef struct vlcd_gif vlcd_gif;
vlcd_gif *vlcd_gif_open(const char *path, vlcd_error *error);
/* Shows `picture` from `time` until the next that differs. */
void vlcd_gif_add(vlcd_gif *gif, const vlcd_picture *picture, vlcd_time time);
/* Each frees it. */
bool vlcd_gif_commit(vlcd_gif *gif, vlcd_time end, vlcd_error *error);
void vlcd_gif_discard(vlcd_gif *gif);

#endif
