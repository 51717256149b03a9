#include "run/files.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vlcd/tooling/script.h>

/* A file that exists is known by its inode. One that does not is known by its nearest folder that does, and
 * the rest of its path. */
struct cli_file {
    dev_t device;
    ino_t inode;
    char *rest, *path;
    bool output, frames; /* the second stands for all numbered frames in a folder */
    bool frame_like;     /* the same, for a single file whose name a frame could have */
};

static bool is_frame_name(const char *name)
{
    size_t digits = strspn(name, "0123456789");
    return digits >= 4 && !strcmp(name + digits, ".png");
}

/* Follows links, also dangling ones, and takes parts off the end until the rest exists. */
static bool identify(const char *path, struct stat *status, char rest[VLCD_PATH_MAX])
{
    char head[VLCD_PATH_MAX], link[VLCD_PATH_MAX], next[VLCD_PATH_MAX];
    snprintf(head, sizeof head, "%s", path);
    rest[0] = '\0';
    for (int turns = 0; turns < VLCD_PATH_MAX && stat(head, status); turns++) {
        ssize_t length = readlink(head, link, sizeof link - 1);
        if (length >= 0) {
            link[length] = '\0';
            vlcd_path_beside(next, sizeof next, head, link);
            memcpy(head, next, sizeof head);
            continue;
        }
        char *slash = strrchr(head, '/');
        const char *name = slash ? slash + 1 : head;
        if (*name && strcmp(name, ".") != 0 && snprintf(next, sizeof next, "/%s%s", name, rest) > 0)
            memcpy(rest, next, VLCD_PATH_MAX);
        snprintf(slash ? slash + (slash == head) : head, 2, "%s", slash ? "" : ".");
    }
    return !stat(head, status);
}

static void push(cli_files *self, cli_file file, const char *rest, const char *path)
{
    if (self->count == self->room) {
        cli_file *larger = realloc(self->list, (2 * self->room + 16) * sizeof *larger);
        self->failed |= !larger;
        if (!larger)
            return;
        self->list = larger;
        self->room = 2 * self->room + 16;
    }
    file.rest = strdup(rest);
    file.path = strdup(path);
    self->failed |= !file.rest || !file.path;
    self->list[self->count++] = file;
}

static void add_folder_of(cli_files *self, const char *path, cli_file role, const char *name)
{
    struct stat status;
    char rest[VLCD_PATH_MAX + 8];
    if (!identify(path, &status, rest))
        return;
    role.device = status.st_dev;
    role.inode = status.st_ino;
    memcpy(rest + strlen(rest), "//", 3); /* no path has this */
    push(self, role, rest, name);
}

static void add(cli_files *self, const char *path, bool output)
{
    struct stat status;
    char rest[VLCD_PATH_MAX] = "", folder[VLCD_PATH_MAX];
    bool standard = !strcmp(path, "-");
    if (standard ? fstat(output ? STDOUT_FILENO : STDIN_FILENO, &status) : !identify(path, &status, rest))
        return;
    if (*rest || S_ISREG(status.st_mode)) /* nothing is lost in a device or a pipe */
        push(self, (cli_file){.device = status.st_dev, .inode = status.st_ino, .output = output}, rest,
             !standard ? path
             : output  ? "standard output"
                       : "standard input");
    const char *slash = strrchr(path, '/');
    vlcd_path_beside(folder, sizeof folder, path, ".");
    if (*rest && is_frame_name(slash ? slash + 1 : path))
        add_folder_of(self, folder, (cli_file){.frame_like = true}, path);
}

/* The frames that a folder holds already, or the files of a trace that is a folder. */
static void add_contents(cli_files *self, const char *folder, bool output)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char path[2 * VLCD_PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        if (output ? is_frame_name(entry->d_name) : vlcd_starts_with(entry->d_name, "digital_"))
            add(self, path, output);
    }
    if (listing)
        closedir(listing);
}

/* A script may name a file more than once. */
static void add_once(cli_files *self, size_t first, const char *path, bool output)
{
    for (size_t i = first; i < self->count; i++)
        if (self->list[i].output == output && self->list[i].path && !strcmp(self->list[i].path, path))
            return;
    add(self, path, output);
}

/* What is wrong with the script is said when it runs. */
static void add_script(cli_files *self, const cli_options *options)
{
    struct stat status;
    size_t first = self->count;
    add(self, options->script, false);
    char *text = !stat(options->script, &status) && S_ISREG(status.st_mode)
                     ? vlcd_read_file(options->script, NULL, NULL)
                     : NULL,
         *rest = text;
    vlcd_script script = {.name = options->script};
    while (text && (script.rest = vlcd_take_line(&rest))) {
        for (char path[VLCD_PATH_MAX]; *script.rest;) {
            script.at_end = false;
            const char *word = vlcd_script_word(&script);
            bool shot = word && vlcd_same(word, "screenshot");
            if ((shot || (word && vlcd_ends_with(word, "-screen"))) && vlcd_script_path(&script, path))
                add_once(self, first, path, shot || options->update);
            while (vlcd_script_word(&script))
                continue;
        }
    }
    free(text);
}

void cli_files_add_input(void *files, const char *path)
{
    add(files, path, false);
}

void cli_files_add_output(cli_files *files, const char *path)
{
    add(files, path, true);
}

void cli_files_add_run(cli_files *files, const cli_options *options)
{
    if (options->operand && options->command != CLI_HDL) {
        add(files, options->operand, false);
        add_contents(files, options->operand, false);
    }
    if (options->command & CLI_WITH_MODULE)
        vlcd_module_files(options->module ? options->module : "", options->settings, cli_files_add_input,
                          files);
    if (options->map && *options->map == '@')
        add(files, options->map + 1, false);
    for (size_t i = 0; i < options->expectation_count; i++)
        add(files, options->expectations[i].path, options->update);
    if (options->script)
        add_script(files, options);
    if (options->eeprom)
        add(files, options->eeprom, false);
    for (size_t i = 0; options->board && i < options->board->file_count; i++)
        add(files, options->board->files[i], false);
    for (int i = 0; i < CLI_OUTPUT_COUNT; i++)
        if (options->outputs[i])
            add(files, options->outputs[i], true);
    const char *frames = options->outputs[CLI_FRAMES];
    if (frames) {
        add_contents(files, frames, true);
        add_folder_of(files, frames, (cli_file){.output = true, .frames = true}, frames);
    }
}

static int compare_identity(const cli_file *a, const cli_file *b)
{
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    return a->inode != b->inode ? a->inode < b->inode ? -1 : 1 : strcmp(a->rest, b->rest);
}

/* Among equals, an output comes first. */
static int compare(const void *a, const void *b)
{
    int order = compare_identity(a, b);
    return order ? order : ((const cli_file *)b)->output - ((const cli_file *)a)->output;
}

static bool refuse(const cli_file *output, const cli_file *other, vlcd_error *error)
{
    bool renamed = strcmp(output->path, other->path) != 0;
    if (output->frames && other->frame_like)
        return vlcd_fail(error, "%s could be overwritten by the frames in %s", other->path, output->path);
    return vlcd_fail(error,
                     other->output ? "two outputs go to %s%s%s"
                                   : "%s is an input, and an output%s%s would overwrite it",
                     other->path,
                     !renamed        ? ""
                     : other->output ? ", which is also "
                                     : " to ",
                     renamed ? output->path : "");
}

bool cli_files_check(cli_files *files, vlcd_error *error)
{
    bool safe = !files->failed || vlcd_fail(error, "out of memory");
    if (safe && files->count)
        qsort(files->list, files->count, sizeof *files->list, compare);
    for (size_t i = 1; safe && i < files->count; i++)
        if (files->list[i - 1].output && !compare_identity(&files->list[i - 1], &files->list[i]))
            safe = refuse(&files->list[i - 1], &files->list[i], error);
    for (size_t i = 0; i < files->count; i++) {
        free(files->list[i].rest);
        free(files->list[i].path);
    }
    free(files->list);
    *files = (cli_files){0};
    return safe;
}
