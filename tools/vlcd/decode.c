/* vlcd decode: one line per transfer. Nibbles are joined, and runs of text, data and polls are folded. */
#include "report/report.h"
#include "vlcd/commands.h"

#include <string.h>

enum { TEXT_RUN = 40, DATA_RUN = 16, BYTES_SHOWN = 4 };

typedef enum { SINGLE, TEXT, DATA, POLLS } run_kind;

typedef struct {
    vlcd_transfer transfer;
    uint64_t rules; /* bit n: rule n */
} item;
_Static_assert(VLCD_RULE_COUNT <= 64, "an item has a bit per rule");

typedef struct {
    vlcd *lcd;
    bool unfolded, titled;
    /* A hold time is judged after its transfer, so the latest ones wait here; two can share a strobe. */
    item waiting[2];
    size_t waiting_count;
    uint64_t early_rules, carried_rules; /* found before a strobe ended, and on a first nibble */

    run_kind kind;
    item first;
    vlcd_transfer last;
    size_t length, hidden_polls;
    char bytes[3 * TEXT_RUN + 1], text[4 * TEXT_RUN + 1];
} decoder;

static bool is_poll(const vlcd_transfer *transfer)
{
    return transfer->read && !transfer->data && transfer->outcome == VLCD_EXECUTED;
}

static void print_run(decoder *self)
{
    const vlcd_transfer *transfer = &self->first.transfer;
    if (!self->length)
        return;
    if (!self->titled)
        printf("%15s  %-5s %-2s %-13s %s\n", "time", "chip", "", "bytes", "meaning");
    self->titled = true;
    char chips[2 * VLCD_MAX_CHIPS] = "";
    for (unsigned chip = 0; chip < VLCD_MAX_CHIPS; chip++)
        if (transfer->chips >> chip & 1)
            vlcd_append(chips, sizeof chips, "%s%u", chips[0] ? "," : "", chip + 1);
    int shown = 3 * (self->kind == POLLS ? 1 : BYTES_SHOWN) - 1;
    vlcd_label bytes;
    vlcd_format(bytes.text, sizeof bytes.text, "%.*s%s", shown, self->bytes + 1,
                (int)strlen(self->bytes + 1) > shown ? ".." : "");
    printf("%15s  %-5s %c%c %-13s ", vlcd_time_label(transfer->time).text, chips[0] ? chips : "-",
           transfer->read ? 'R' : 'W', transfer->data ? 'D' : 'C', bytes.text);
    vlcd_words words = vlcd_transfer_words(self->lcd, self->kind == POLLS ? &self->last : transfer);
    const char *target = strstr(words.text, " to ");
    if (self->length == 1)
        fputs(words.text, stdout);
    else if (self->kind == POLLS)
        printf("%zu polls over %s, the last: %s", self->length,
               vlcd_time_label(self->last.time - transfer->time).text, words.text);
    else if (self->kind == TEXT)
        printf("Write \"%s\"%.*s", self->text, (int)strcspn(target, "(,") - (strchr(target, ',') == NULL),
               target);
    else
        printf("Write %zu bytes%.*s:%s", self->length, (int)strcspn(target, "(,"), target, self->bytes);
    if (self->hidden_polls)
        printf(" (with %zu polls)", self->hidden_polls);
    for (int rule = 0; rule < VLCD_RULE_COUNT; rule++)
        if (self->first.rules >> rule & 1)
            printf(rule == VLCD_WAKE_UP ? "  [a wake-up may excuse this]" : "  [%s]", vlcd_rules[rule].name);
    putchar('\n');
    self->length = self->hidden_polls = 0;
}

static run_kind kind_of(const decoder *self, const vlcd_transfer *transfer)
{
    if (self->unfolded || transfer->outcome != VLCD_EXECUTED)
        return SINGLE;
    if (vlcd_transfer_character(self->lcd, transfer))
        return TEXT;
    if (transfer->read)
        return transfer->data ? SINGLE : POLLS;
    return transfer->data && transfer->stored ? DATA : SINGLE;
}

static void extend(decoder *self, const item *next)
{
    const vlcd_transfer *transfer = &next->transfer;
    char character[5] = "";
    if (!self->length++) {
        self->first = *next;
        self->bytes[0] = self->text[0] = '\0';
    }
    self->first.rules |= next->rules;
    self->last = *transfer;
    if (self->length > TEXT_RUN)
        return;
    if (transfer->nibble)
        vlcd_append(self->bytes, sizeof self->bytes, " %X_", transfer->byte >> 4);
    else
        vlcd_append(self->bytes, sizeof self->bytes, " %02X",
                    self->kind == TEXT && !transfer->data ? transfer->argument : transfer->byte);
    vlcd_utf8_put(character, vlcd_transfer_character(self->lcd, transfer));
    vlcd_append(self->text, sizeof self->text, "%s", character);
}

static void take(decoder *self, item next)
{
    const vlcd_transfer *transfer = &next.transfer;
    if (!self->unfolded && transfer->outcome == VLCD_FIRST_NIBBLE) {
        self->carried_rules |= next.rules;
        return;
    }
    next.rules |= self->carried_rules;
    self->carried_rules = 0;
    run_kind kind = kind_of(self, transfer);
    bool in_data = self->length && (self->kind == TEXT || self->kind == DATA);
    /* Polls, and the T6963C's operands, do not break a run of writes. */
    if (in_data && is_poll(transfer) && transfer->chips == self->last.chips) {
        self->hidden_polls++;
        self->first.rules |= next.rules;
        return;
    }
    if (!self->unfolded && transfer->data && !transfer->read && !transfer->stored &&
        transfer->outcome == VLCD_EXECUTED) {
        self->carried_rules = next.rules;
        return;
    }
    bool follows = kind == POLLS || (self->length < (kind == TEXT ? TEXT_RUN : DATA_RUN) &&
                                     transfer->operand == self->last.operand + 1);
    if (kind == SINGLE || kind != self->kind || transfer->chips != self->last.chips || !follows ||
        (kind != POLLS && next.rules & ~self->first.rules))
        print_run(self);
    self->kind = kind;
    extend(self, &next);
}

static void release(decoder *self)
{
    for (size_t i = 0; i < self->waiting_count; i++)
        take(self, self->waiting[i]);
    self->waiting_count = 0;
}

static void on_transfer(void *context, const vlcd_transfer *transfer)
{
    decoder *self = context;
    if (self->waiting_count != 1 || self->waiting[0].transfer.serial != transfer->serial)
        release(self);
    self->waiting[self->waiting_count++] = (item){*transfer, self->early_rules};
    self->early_rules = 0;
    if (ferror(stdout)) /* nobody is reading any more */
        vlcd_end_at(self->lcd, transfer->time);
}

static void on_finding(void *context, const vlcd_entry *entry, uint64_t serial, const vlcd_place *place)
{
    (void)place;
    decoder *self = context;
    bool of_last = self->waiting_count && self->waiting[0].transfer.serial == serial;
    *(of_last ? &self->waiting[0].rules : &self->early_rules) |=
        UINT64_C(1) << entry->id | (uint64_t)(entry->waking != 0) << VLCD_WAKE_UP;
}

int cli_decode(cli_options *options)
{
    vlcd_error error;
    cli_session *session = cli_session_open(options, &error);
    if (!session)
        return cli_refuse(options, &error, NULL);
    decoder self = {.lcd = session->lcd, .unfolded = options->unfolded};
    *vlcd_hooks_of(session->lcd) =
        (vlcd_hooks){.context = &self, .transfer = on_transfer, .finding = on_finding};
    bool usable = cli_session_replay(session) && cli_session_strobed(session);
    release(&self);
    print_run(&self);
    int status = usable ? !cli_session_passed(session) : cli_refuse(options, &error, &session->facts);
    if (usable) {
        fflush(stdout);
        if (session->facts.wiring[0])
            fprintf(stderr, "Wiring: %s\n", session->facts.wiring);
        fprintf(stderr, "%s%s; `vlcd run` gives the details\n", session->facts.notes,
                cli_summary(session).text);
    }
    cli_session_close(session);
    return status;
}
