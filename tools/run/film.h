/* The animation of --gif. */
#ifndef VLCD_RUN_FILM_H
#define VLCD_RUN_FILM_H

#include <vlcd/tooling/picture.h>

#define CLI_FILM_STEP (20 * VLCD_MS)

typedef struct cli_film cli_film;

cli_film *cli_film_open(vlcd *lcd, const char *path, int scale, vlcd_error *error);
/* Takes a frame if one is due, and returns when it wants the next even without traffic. */
vlcd_time cli_film_look(cli_film *film);
/* Films on for a while after the run, and writes the file. */
bool cli_film_commit(cli_film *film, vlcd_error *error);
void cli_film_close(cli_film *film);

#endif
