#include "view/window/font.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

enum { SLOTS = 512 };

struct font {
    TTF_Font *face;
    font_cell cell;
    uint32_t characters[SLOTS];
    uint8_t glyphs[];
};

static TTF_Font *open_face(int pixels)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)"DejaVu Sans Mono,monospace"), *found = NULL;
    FcChar8 *path;
    FcResult result;
    if (wanted && FcConfigSubstitute(NULL, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        found = FcFontMatch(NULL, wanted, &result);
    }
    TTF_Font *face = found && FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch && !TTF_Init()
                         ? TTF_OpenFont((const char *)path, pixels)
                         : NULL;
    if (found)
        FcPatternDestroy(found);
    if (wanted)
        FcPatternDestroy(wanted);
    return face;
}

font *font_open(int pixels, font_cell *cell, vlcd_error *error)
{
    TTF_Font *face = open_face(pixels);
    if (!face || TTF_GlyphMetrics32(face, '0', NULL, NULL, NULL, NULL, &cell->advance) || cell->advance < 1) {
        vlcd_set_error(error,
                       "the window needs a monospaced font; install one (apt install fonts-dejavu-core)");
        return NULL;
    }
    cell->line = TTF_FontHeight(face) + 1; /* an underscore may lie just below */
    font *self = calloc(1, sizeof *self + SLOTS * (size_t)cell->advance * (size_t)cell->line);
    if (!self) {
        TTF_CloseFont(face);
        vlcd_set_error(error, "out of memory");
        return NULL;
    }
    self->face = face;
    self->cell = *cell;
    return self;
}

void font_close(font *self)
{
    if (self)
        TTF_CloseFont(self->face);
    free(self);
}

const uint8_t *font_glyph(font *self, uint32_t character)
{
    size_t slot = character % SLOTS, width = (size_t)self->cell.advance,
           size = width * (size_t)self->cell.line;
    uint8_t *glyph = self->glyphs + slot * size;
    if (self->characters[slot] == character)
        return glyph;
    self->characters[slot] = character;
    memset(glyph, 0, size);
    /* A shaded glyph's palette runs from the background to the foreground. */
    SDL_Surface *drawn = TTF_RenderGlyph32_Shaded(self->face, character, (SDL_Color){255, 255, 255, 255},
                                                  (SDL_Color){0, 0, 0, 255});
    for (size_t y = 0; drawn && y < (size_t)vlcd_min(drawn->h, self->cell.line); y++)
        memcpy(glyph + y * width, (uint8_t *)drawn->pixels + y * (size_t)drawn->pitch,
               (size_t)vlcd_min(drawn->w, self->cell.advance));
    SDL_FreeSurface(drawn);
    return glyph;
}
