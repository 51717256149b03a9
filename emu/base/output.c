/* Outputs that are replaced whole or not at all. Where the file system allows, the new file has no name
 * until it is complete, so that not even a killed process leaves a piece behind. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vlcd/tooling/base.h>

struct vlcd_output {
    FILE *stream;
    char name[VLCD_PATH_MAX];           /* as the user gave it */
    char target[VLCD_PATH_MAX];         /* with links followed; empty when written in place */
    char temporary[VLCD_PATH_MAX + 64]; /* empty while the new file has no name */
};

/* Replacing a symbolic link would cut it off from the file it names. */
static bool follow_links(vlcd_output *output)
{
    memcpy(output->target, output->name, sizeof output->target);
    for (int depth = 0; depth < 40; depth++) {
        char link[VLCD_PATH_MAX], next[VLCD_PATH_MAX];
        ssize_t length = readlink(output->target, link, sizeof link - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        vlcd_path_beside(next, sizeof next, output->target, link);
        memcpy(output->target, next, sizeof next);
    }
    errno = ELOOP;
    return false;
}

/* Gives the new file a name beside the target: creates it, or links `unnamed` there if that is open. */
static int name_temporary(vlcd_output *output, int unnamed)
{
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        char name[48], handle[48];
        snprintf(name, sizeof name, ".vlcd-%ld-%u.tmp", (long)getpid(), attempt);
        snprintf(handle, sizeof handle, "/proc/self/fd/%d", unnamed);
        vlcd_path_beside(output->temporary, sizeof output->temporary, output->target, name);
        int result = unnamed < 0 ? open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                                 : linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW);
        if (result >= 0)
            return result;
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return -1;
}

static int open_replacement(vlcd_output *output)
{
#ifdef O_TMPFILE
    char folder[VLCD_PATH_MAX];
    vlcd_path_beside(folder, sizeof folder, output->target, ".");
    int fd = access("/proc/self/fd", X_OK) ? -1 : open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (fd >= 0)
        return fd;
#endif
    return name_temporary(output, -1);
}

static int open_descriptor(vlcd_output *output)
{
    const char *path = output->name;
    if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"))
        return dup(STDOUT_FILENO);
    struct stat status;
    bool exists = !stat(path, &status);
    bool inherited =
        !strcmp(path, "/dev/stderr") || !strncmp(path, "/dev/fd/", 8) || !strncmp(path, "/proc/", 6);
    if (exists && (inherited || !S_ISREG(status.st_mode)))
        return open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if ((exists && access(path, W_OK)) || !follow_links(output))
        return -1;
    int fd = open_replacement(output);
    if (fd >= 0 && exists)
        fchmod(fd, status.st_mode & 0777);
    return fd;
}

vlcd_output *vlcd_output_open(const char *path, vlcd_error *error)
{
    vlcd_output *output = calloc(1, sizeof *output);
    int fd = -1;
    if (!*path || strlen(path) >= VLCD_PATH_MAX) {
        errno = *path ? ENAMETOOLONG : ENOENT;
    } else if (output) {
        memcpy(output->name, path, strlen(path) + 1);
        fd = open_descriptor(output);
        output->stream = fd < 0 ? NULL : fdopen(fd, "wb");
        if (output->stream)
            return output;
    }
    vlcd_set_error(error, "%s: cannot write: %s", path, strerror(errno));
    if (fd >= 0)
        close(fd);
    vlcd_output_discard(output);
    return NULL;
}

FILE *vlcd_output_stream(vlcd_output *output)
{
    return output->stream;
}

static bool put_in_place(vlcd_output *output)
{
    int fd = fileno(output->stream);
    if (fsync(fd) && errno != EINVAL)
        return false;
    /* An interrupt between the link and the rename would strand the temporary name. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool done = (output->temporary[0] || name_temporary(output, fd) >= 0) &&
                !rename(output->temporary, output->target);
    int cause = errno;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (done)
        output->temporary[0] = '\0';
    errno = cause;
    return done;
}

static bool cannot_write(const vlcd_output *output, vlcd_error *error)
{
    return vlcd_fail(error, "%s: cannot write: %s",
                     strcmp(output->name, "-") ? output->name : "standard output",
                     strerror(errno ? errno : EIO));
}

bool vlcd_output_flush(vlcd_output *output, vlcd_error *error)
{
    return (!fflush(output->stream) && !ferror(output->stream)) || cannot_write(output, error);
}

bool vlcd_output_commit(vlcd_output *output, vlcd_error *error)
{
    bool done = vlcd_output_flush(output, error) &&
                (!output->target[0] || put_in_place(output) || cannot_write(output, error));
    vlcd_output_discard(output);
    return done;
}

bool vlcd_output_save(const char *path, const void *bytes, size_t size, vlcd_error *error)
{
    vlcd_output *output = vlcd_output_open(path, error);
    if (output && size)
        fwrite(bytes, 1, size, output->stream);
    return output && vlcd_output_commit(output, error);
}

void vlcd_output_discard(vlcd_output *output)
{
    if (!output)
        return;
    if (output->stream)
        fclose(output->stream);
    if (output->temporary[0])
        unlink(output->temporary);
    free(output);
}
