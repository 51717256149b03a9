/* Whether the input is firmware, which program runs it, and what its board adds to the options. */
#include "run/options.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ELF_MACHINE = 18, ELF_ARM = 40, HEAD = 256 };

/* A pipe is left alone, since what is read from it is gone. */
static size_t peek(const char *path, unsigned char head[HEAD + 1])
{
    struct stat status;
    bool piped = !strcmp(path, "-");
    if ((piped ? fstat(STDIN_FILENO, &status) : stat(path, &status)) || !S_ISREG(status.st_mode))
        return 0;
    int file = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = file < 0 ? 0 : pread(file, head, HEAD, 0);
    if (!piped && file >= 0)
        close(file);
    return (size_t)vlcd_max(size, 0);
}

static const char *program_for(const cli_options *options)
{
    unsigned char head[HEAD + 1] = {0};
    size_t size = peek(options->operand, head);
    const char *text = (char *)head + strspn((char *)head, "\xEF\xBB\xBF \t\r\n");
    bool hex = *text == ':' && strspn(text + 1, "0123456789abcdefABCDEF") >= 10;
    /* A Cortex-M image begins with a stack pointer in RAM and an odd address in flash. */
    bool vectors =
        size >= 8 && (head[3] == 0x20 || head[3] == 0x10) && !(head[0] & 3) && head[4] & 1 && head[7] == 0x08;
    bool told = options->command == CLI_AVR || options->named_firmware || options->mcu || options->board_name;
    bool trace = *text == '$' || !strncmp(text, "PK\3\4", 4);
    if (!memcmp(head, "\177ELF", 4))
        return head[ELF_MACHINE] == ELF_ARM ? "stm32" : "avr";
    if (!hex && !vectors && (!told || trace))
        return options->command == CLI_AVR ? "avr" : NULL;
    if (options->mcu)
        return vlcd_starts_with(options->mcu, "stm32") ? "stm32" : "avr";
    return vectors || vlcd_starts_with(text, ":0200000408") ? "stm32" : "avr";
}

static bool has_setting(const cli_options *options, const char *prefix)
{
    for (size_t i = 0; i < options->setting_count; i++)
        if (vlcd_starts_with(options->settings[i], prefix))
            return true;
    return false;
}

/* What the user gives wins. The board's settings go first, since a later one overrides an earlier. */
static bool apply_board(cli_options *options, vlcd_error *error)
{
    const board_description *board = options->board;
    size_t count = options->module ? 0 : board->setting_count;
    if (count + options->setting_count > CLI_MAX_LIST)
        return vlcd_fail(error, "%s: more than the limit of %d settings", board->name, CLI_MAX_LIST);
    memmove(options->settings + count, options->settings, options->setting_count * sizeof *options->settings);
    for (size_t i = 0; i < count; i++)
        options->settings[i] = board->settings[i];
    options->setting_count += count;
    options->module = options->module || !board->module[0] ? options->module : board->module;
    options->mcu = options->mcu || !board->mcu.text[0] ? options->mcu : board->mcu.text;
    options->eeprom = options->eeprom || !board->eeprom[0] ? options->eeprom : board->eeprom;
    options->clock = options->clock ? options->clock : board->clock;
    options->board_wired =
        !has_setting(options, "backpack=") && !(options->map && board->backpack.text[0] && !board->map[0]);
    if (!options->board_wired || !board->backpack.text[0])
        return true;
    return cli_options_set(options, "backpack", board->backpack.text, error) &&
           (!board->i2c_address.text[0] || has_setting(options, "i2c_address=") ||
            cli_options_set(options, "i2c_address", board->i2c_address.text, error));
}

bool cli_options_identify(cli_options *options, vlcd_error *error)
{
    const char *dashes = options->beside ? "" : "--";
    if (!(options->command & (CLI_RUN | CLI_AVR | CLI_VIEW)))
        return true;
    if (!program_for(options))
        return !options->for_firmware || access(options->operand, R_OK) ||
               vlcd_fail(error, "%s%s is for firmware, and %s is neither ELF nor Intel HEX", dashes,
                         options->for_firmware, options->operand);
    if (options->for_traces)
        return vlcd_fail(error, "%s%s is for traces, and %s is firmware", dashes, options->for_traces,
                         options->operand);
    options->board = board_load(options->board_name, error);
    if (!options->board || !apply_board(options, error))
        return false;
    options->program = program_for(options);
    return true;
}

void cli_options_release(cli_options *options)
{
    free(options->board);
    options->board = NULL;
}
