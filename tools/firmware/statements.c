#include "firmware/statements.h"

#include "firmware/serial.h"
#include "report/report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool fw_operator_judges(const fw_operator *self)
{
    return !self->checking && self->now <= self->session->options->at && !self->session->broken;
}

void fw_operator_wait(fw_operator *self, vlcd_time duration)
{
    if (!fw_operator_judges(self))
        return;
    self->now = vlcd_min(self->now + duration, VLCD_TIME_MAX);
    fw_run_to(self->session, self->machine, vlcd_min(self->now, self->session->options->at));
}

cli_check *fw_operator_judge(vlcd_script *script, cli_outcome outcome, const char *failure)
{
    fw_operator *self = script->context;
    if (!fw_operator_judges(self))
        return NULL;
    char place[VLCD_PATH_MAX + 24];
    vlcd_format(place, sizeof place, "%s:%" PRIu64, script->name, script->line);
    cli_buffer text = {0};
    FILE *out = outcome == CLI_UNMET ? open_memstream(&text.bytes, &text.size) : NULL;
    if (out) {
        fprintf(out, "%s\nThe screen at %s:\n", failure, vlcd_time_label(self->now).text);
        cli_print_screen(out, script->lcd);
        fw_serial_print_last_lines(&self->machine->circuit.serial, out);
        fclose(out);
    }
    cli_check *check = cli_checks_record(self->session, place, outcome, text.bytes ? text.bytes : failure);
    free(text.bytes);
    return check;
}

bool fw_script_bytes(vlcd_script *script, const char *quoted, uint8_t *bytes, size_t room, size_t *size)
{
    if (!quoted || *quoted++ != '"')
        return vlcd_fail(script->error, "expected a text in quotes");
    for (*size = 0; *quoted != '"';) {
        int64_t character;
        if (*size + 4 > room)
            return vlcd_fail(script->error, "the text is longer than the limit of %zu bytes", room - 4);
        if (!vlcd_script_character(script, &quoted, &character))
            return false;
        if (character < 0)
            bytes[(*size)++] = (uint8_t)(-1 - character);
        else
            *size += vlcd_utf8_put((char *)bytes + *size, (uint32_t)character);
    }
    return !quoted[1] || vlcd_fail(script->error, "there is more after the closing quote");
}
