#include "command/programs.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name, *needs, *instead;
} programs[] = {
    {"view", "SDL2, SDL2_ttf and fontconfig (apt install libsdl2-dev libsdl2-ttf-dev libfontconfig-dev)",
     "; `vlcd run --png FILE` draws the screen without it"},
    {"avr", "simavr and libdw (apt install libsimavr-dev libelf-dev libdw-dev)", ""},
    {"stm32", "Unicorn and libdw (apt install libunicorn-dev libelf-dev libdw-dev)", ""},
};

bool cli_program_find(const char *name, char path[VLCD_PATH_MAX], vlcd_error *error)
{
    char file[16], self[VLCD_PATH_MAX] = "";
    vlcd_format(file, sizeof file, "vlcd-%s", name);
    bool known = readlink("/proc/self/exe", self, sizeof self - 1) > 0;
    vlcd_path_beside(path, VLCD_PATH_MAX, self, file);
    if (known && !access(path, X_OK))
        return true;
    for (const char *folder = getenv("PATH"); folder && *folder;) {
        int length = (int)strcspn(folder, ":");
        snprintf(path, VLCD_PATH_MAX, "%.*s/%s", length, folder, file);
        if (length && !access(path, X_OK))
            return true;
        folder += length + (folder[length] == ':');
    }
    size_t i = 0;
    while (i + 1 < VLCD_COUNT(programs) && strcmp(programs[i].name, name) != 0)
        i++;
    return vlcd_fail(error, "%s is not installed. Install %s, then build vlcd again%s", file,
                     programs[i].needs, programs[i].instead);
}
