/* Recognises a script. host/script.c runs it, since a script needs the module's answers. */
#include "trace/trace.h"

#include <string.h>

static int rank(vlcd_trace *trace)
{
    static const char *const openers[] = {"cmd ", "c ",   "data ",   "d ",   "nibble ", "n ",      "wait ",
                                          "at ",  "bus ", "select ", "pin ", "pace ",   "timing ", "reset"};
    if (!trace->input)
        return 0;
    const char *text = trace->input->next;
    for (text += strspn(text, " \t\r\n"); *text == '#'; text += strspn(text, " \t\r\n"))
        text += strcspn(text, "\r\n");
    if (vlcd_starts_with(text, "vlcd-script"))
        return 9;
    for (size_t i = 0; i < VLCD_COUNT(openers); i++)
        if (vlcd_starts_with(text, openers[i]))
            return 2;
    return strstr(text, "\nvlcd-script") ? 2 : 0;
}

const vlcd_trace_format vlcd_format_script = {.name = "script", .rank = rank};
