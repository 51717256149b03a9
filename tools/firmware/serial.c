#include "firmware/serial.h"

#include <string.h>

enum { LAST_LINES = 5, LONGEST_LINE = 200 };

void fw_serial_put(fw_serial *serial, uint8_t byte)
{
    size_t half = sizeof serial->recent / 2;
    if (serial->length == sizeof serial->recent) {
        memcpy(serial->recent, serial->recent + half, half);
        serial->length = half;
        serial->unread = serial->unread > half ? serial->unread - half : 0;
    }
    serial->recent[serial->length++] = (char)byte;
    serial->count++;
    if (serial->out)
        putc(byte, serial->out);
}

int fw_serial_take(fw_serial *serial)
{
    return fw_serial_pending(serial) ? serial->queue[serial->taken++] : -1;
}

bool fw_serial_find(fw_serial *serial, const uint8_t *bytes, size_t size)
{
    for (size_t at = serial->unread; at + size <= serial->length; at++) {
        if (!memcmp(serial->recent + at, bytes, size)) {
            serial->unread = at + size;
            return true;
        }
    }
    return false;
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

void fw_serial_print_last_lines(const fw_serial *serial, FILE *out)
{
    const char *begin = serial->recent, *end = begin + serial->length, *at = end;
    for (int lines = 0; lines < LAST_LINES; lines++) {
        while (at > begin && ends_line(at[-1]))
            at--;
        while (at > begin && !ends_line(at[-1]))
            at--;
    }
    if (serial->length)
        fputs("The UART's last lines:\n", out);
    while (at < end) {
        char line[LONGEST_LINE + 1], shown[LONGEST_LINE + 1];
        size_t length = 0;
        for (; at < end && !ends_line(*at); at++)
            if (length < LONGEST_LINE)
                line[length++] = (char)(*at ? *at : '?');
        vlcd_format(shown, sizeof shown, "%.*s", (int)length, length ? line : "");
        if (length)
            fprintf(out, "  %s\n", shown);
        at += at < end;
    }
}
