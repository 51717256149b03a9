#include "avr/part.h"

#include <avr_usb.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DATA_SPACE = 0x10000 };

avr_io_t *part_peripheral(const avr_t *avr, const char *kind, const avr_io_t *after)
{
    avr_io_t *io = after ? after->next : avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

static bool load(avr_t *avr, const avr_program *image, vlcd_error *error)
{
    if (image->flash_end > avr->flashend + 1)
        return vlcd_fail(error, "the program takes %u bytes, and the %s has %u", image->flash_end, avr->mmcu,
                         avr->flashend + 1);
    /* External memory and stray LPMs need memory behind every address. */
    uint8_t *data = calloc(DATA_SPACE + 1, 1), *flash = calloc((size_t)1 << 24, 1);
    if (!data || !flash) {
        free(data);
        free(flash);
        return vlcd_fail(error, "out of memory");
    }
    memcpy(data, avr->data, avr->ramend + 1u);
    free(avr->data);
    free(avr->flash);
    avr->data = data;
    avr->flash = flash;
    memcpy(flash, image->flash, (size_t)vlcd_min(avr->flashend + 1, sizeof image->flash));
    avr->codeend = image->flash_end;
    avr->pc = avr->reset_pc = image->flash_start & ~1u;
    return true;
}

/* simavr aborts on endpoints 5 and 6 and on some legal writes. With no host, plain registers do as well. */
static void unplug_usb(avr_t *avr)
{
    const avr_usb_t *usb = (const avr_usb_t *)part_peripheral(avr, "usb", NULL);
    for (int i = 0; usb && i < MAX_IOs; i++) {
        if (avr->io[i].r.param == usb)
            avr->io[i].r.c = NULL;
        if (avr->io[i].w.param == usb && i != AVR_DATA_TO_IO(usb->r_pllcsr))
            avr->io[i].w.c = NULL;
    }
}

/* simavr prints while it sets up some parts, and standard output may be carrying a report. */
static void init_quietly(avr_t *avr)
{
    int kept = dup(STDOUT_FILENO), sink = kept < 0 ? -1 : open("/dev/null", O_WRONLY);
    fflush(stdout);
    if (sink >= 0)
        dup2(sink, STDOUT_FILENO);
    avr_init(avr);
    fflush(stdout);
    if (sink >= 0) {
        dup2(kept, STDOUT_FILENO);
        close(sink);
    }
    if (kept >= 0)
        close(kept);
}

/* Parts that simavr lacks, and that differ from one of its own only in these. */
static const struct {
    const char *name, *core;
    uint32_t flash, ram_end; /* 0 if the same */
    uint8_t vector_size;
} relatives[] = {
    {"atmega64", "atmega128", 64 << 10, 0, 0},
    {"atmega640", "atmega1280", 64 << 10, 0, 0},
    {"atmega8535", "atmega16", 8 << 10, 0x25F, 2},
    {"atmega16u4", "atmega32u4", 16 << 10, 0x5FF, 0},
};

/* What follows the number is a revision, a speed grade or a package, unless it is one of these. */
static size_t stem_length(const char *name)
{
    static const char *const kinds[] = {"u4", "u2", "m1", "c1", "rfa1", "rfr2", "hv"};
    size_t length = !strncmp(name, "at90", 4) ? 4 : 0;
    length += strcspn(name + length, "0123456789");
    length += strspn(name + length, "0123456789");
    for (size_t i = 0; i < VLCD_COUNT(kinds); i++)
        if (vlcd_starts_with(name + length, kinds[i]))
            return length + strlen(kinds[i]);
    return length;
}

vlcd_label part_stem(const char *mcu)
{
    vlcd_label name;
    vlcd_format(name.text, sizeof name.text, "%s", mcu);
    for (char *c = name.text; *c; c++)
        *c = vlcd_lower(*c);
    name.text[stem_length(name.text)] = '\0';
    return name;
}

static avr_t *make_core(const char *mcu, vlcd_error *error)
{
    vlcd_label stem = part_stem(mcu);
    if (vlcd_ends_with(stem.text, "m1")) {
        vlcd_set_error(error, "simavr crashes when it sets up an %s", stem.text);
        return NULL;
    }
    size_t i = 0;
    while (i < VLCD_COUNT(relatives) && strcmp(relatives[i].name, stem.text) != 0)
        i++;
    bool related = i < VLCD_COUNT(relatives),
         revised = vlcd_starts_with(mcu, "attiny2313a"); /* more pin change interrupts */
    avr_t *avr = avr_make_mcu_by_name(related ? relatives[i].core : revised ? "attiny2313a" : stem.text);
    if (!avr)
        vlcd_set_error(error, "simavr has no part \"%s\"; `simavr --list-cores` lists its parts", mcu);
    if (avr && related) {
        avr->flashend = relatives[i].flash - 1;
        avr->ramend = (uint16_t)(relatives[i].ram_end ? relatives[i].ram_end : avr->ramend);
        avr->vector_size = relatives[i].vector_size ? relatives[i].vector_size : avr->vector_size;
    }
    return avr;
}

static void say_nothing(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

avr_t *part_open(const char *mcu, const avr_program *image, vlcd_error *error)
{
    avr_global_logger_set(say_nothing);
    avr_t *avr = make_core(mcu, error);
    if (!avr)
        return NULL;
    init_quietly(avr);
    if (!load(avr, image, error)) {
        part_close(avr);
        return NULL;
    }
    unplug_usb(avr);
    return avr;
}

void part_close(avr_t *avr)
{
    if (avr)
        avr_terminate(avr);
    free(avr);
}
