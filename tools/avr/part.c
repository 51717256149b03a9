#include "part.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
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

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

static bool load(avr_t *avr, const avr_program *image, vlcd_error *error)
{
    if (image->flash_end > avr->flashend + 1)
        return vlcd_fail(error, "the program takes %u bytes, and the %s has %u", image->flash_end, avr->mmcu,
                         avr->flashend + 1);
    /* simavr makes a stray access before it reports it, so there must be memory behind every address. */
    uint8_t *data = calloc(DATA_SPACE + 1, 1), *flash = malloc((size_t)1 << 24);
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
    /* Erased flash would run as code; 0x0001 is invalid, which stops a stray jump on the spot. */
    for (uint32_t at = 0; at < avr->flashend + 4; at++)
        flash[at] = at < image->flash_end ? image->flash[at] : (uint8_t)(~at & 1);
    avr->codeend = image->flash_end;
    avr->pc = avr->reset_pc = image->flash_start & ~1u;
    avr_eeprom_desc_t eeprom = {(uint8_t *)image->eeprom, 0,
                                (uint32_t)vlcd_min(image->eeprom_end, avr->e2end + 1)};
    if (eeprom.size)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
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

static avr_t *make_core(const char *mcu, vlcd_error *error)
{
    char name[32];
    vlcd_format(name, sizeof name, "%s", mcu);
    for (char *c = name; *c; c++)
        *c = vlcd_lower(*c);
    if (!strcmp(name, "atmega16m1")) {
        vlcd_set_error(error, "simavr crashes when it sets up an %s", name);
        return NULL;
    }
    avr_t *avr = avr_make_mcu_by_name(strcmp(name, "atmega128l") != 0 ? name : "atmega128L");
    if (!avr)
        vlcd_set_error(error, "simavr has no part \"%s\"; `simavr --list-cores` lists its parts", mcu);
    return avr;
}

avr_t *part_open(const char *mcu, const avr_program *image, int64_t hz, vlcd_error *error)
{
    avr_t *avr = make_core(mcu, error);
    if (!avr)
        return NULL;
    init_quietly(avr);
    if (!load(avr, image, error)) {
        part_close(avr);
        return NULL;
    }
    avr->frequency = (uint32_t)hz;
    avr->sleep = skip_sleep;
    for (int uart = '0'; uart <= '3'; uart++) /* or a polled UART sleeps in real time, and prints */
        avr_ioctl(avr, (uint32_t)AVR_IOCTL_UART_SET_FLAGS(uart), &(uint32_t){0});
    unplug_usb(avr);
    return avr;
}

void part_close(avr_t *avr)
{
    if (avr)
        avr_terminate(avr);
    free(avr);
}
