/* vlcd signals, modules and explain. */
#include "report/report.h"
#include "vlcd/commands.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void print_signal(void *context, const char *name, int width, uint64_t edges)
{
    size_t *count = context;
    if (!(*count)++)
        printf("%10s %5s  %s\n", "edges", "bits", "signal");
    printf("%10" PRIu64 " %5s  %s\n", edges, width ? vlcd_decimal_label(width, 0).text : "-", name);
}

int cli_signals(cli_options *options)
{
    vlcd_error error;
    vlcd_trace_facts facts;
    size_t count = 0;
    if (!vlcd_list_signals(options->operand, print_signal, &count, &facts, &error))
        return cli_refuse(options, &error, NULL);
    printf("\n%s, %zu signal%s", facts.format, count, count == 1 ? "" : "s");
    if (facts.begin != VLCD_NEVER)
        printf(", from %s to %s", vlcd_time_label(facts.begin).text, vlcd_time_label(facts.end).text);
    if (facts.resolution_basis)
        printf(", sample period %s (%s)", vlcd_time_label(facts.resolution).text, facts.resolution_basis);
    printf("\n%s", facts.notes);
    return CLI_PASSED;
}

static int print_module(const char *name, const cli_options *options)
{
    vlcd_error error;
    vlcd *lcd = vlcd_open(name, options->operand ? options->settings : NULL, &error);
    if (!lcd)
        return cli_refuse(options, &error, NULL);
    const vlcd_info *info = vlcd_info_of(lcd);
    char text[3 * VLCD_PATH_MAX];
    if (options->operand)
        vlcd_describe_module(lcd, text, sizeof text);
    else
        vlcd_format(text, sizeof text, "%-10s %-8s %s\n", info->name, info->controller, info->description);
    const char *notes = strstr(text, "\nNote: ");
    printf("%.*s", notes ? (int)(notes - text) + 1 : (int)strlen(text), text);
    if (notes)
        cli_print_wrapped(stdout, 0, notes + 1);
    vlcd_close(lcd);
    return CLI_PASSED;
}

int cli_modules(cli_options *options)
{
    if (options->operand)
        return print_module(options->operand, options);
    int status = CLI_PASSED;
    for (size_t i = 0; vlcd_module_name(i) && status == CLI_PASSED; i++)
        status = print_module(vlcd_module_name(i), options);
    return status;
}

int cli_boards(cli_options *options)
{
    vlcd_error error;
    const vlcd_builtin *each;
    for (size_t i = 0; (each = board_builtin(i)); i++) {
        if (options->operand && vlcd_same(options->operand, each->name)) {
            fputs(each->text, stdout);
            return CLI_PASSED;
        }
        board_description *board = options->operand ? NULL : board_load(each->name, &error);
        if (board)
            printf("%-18s %-13s %s\n", each->name, board->mcu.text, board->description);
        free(board);
    }
    vlcd_set_error(&error, "there is no built-in board \"%s\"; `vlcd boards` lists them",
                   options->operand ? options->operand : "");
    return options->operand ? cli_refuse(options, &error, NULL) : CLI_PASSED;
}

static void print_rule(const vlcd_rule *rule, bool markdown)
{
    const char *const titles[] = {"Cause", "On real glass", "Fix"}, *const texts[] = {rule->cause,
                                                                                      rule->glass, rule->fix};
    if (markdown)
        printf("\n### %s\n\n", rule->name);
    else
        printf("%s (%s)\n", rule->name, vlcd_severity_name(rule->severity));
    for (size_t i = 0; i < VLCD_COUNT(titles); i++) {
        char text[800];
        vlcd_format(text, sizeof text, markdown ? "**%s:** %s" : "%s: %s", titles[i], texts[i]);
        fputs(markdown ? "- " : "\n", stdout);
        cli_print_wrapped(stdout, markdown ? 2 : 0, text);
    }
}

static void print_markdown(void)
{
    static const char *const headings[] = {"Notes", "Warnings", "Errors"};
    fputs("# Rules\n\n<!-- Made by `vlcd explain --markdown` from emu/findings/rules.c. -->\n\n"
          "An error fails the run. A warning fails it only with `--fail-on warning`, and a note never does. "
          "An error\n"
          "rule gives only a warning where its limit is not confirmed by a datasheet.\n",
          stdout);
    for (int severity = VLCD_ERROR; severity >= (int)VLCD_NOTE; severity--) {
        printf("\n## %s\n", headings[severity]);
        for (int id = 0; id < VLCD_RULE_COUNT; id++)
            if ((int)vlcd_rules[id].severity == severity)
                print_rule(&vlcd_rules[id], true);
    }
}

int cli_explain(cli_options *options)
{
    vlcd_error error;
    vlcd_rule_id id;
    if (options->operand) {
        if (!vlcd_rule_find(options->operand, &id, &error))
            return cli_refuse(options, &error, NULL);
        print_rule(&vlcd_rules[id], options->markdown);
    } else if (options->markdown) {
        print_markdown();
    } else {
        for (const vlcd_rule *rule = vlcd_rules; rule < vlcd_rules + VLCD_RULE_COUNT; rule++) {
            char sentence[400];
            vlcd_format(sentence, sizeof sentence, "%.*s", (int)strcspn(rule->cause, ".:"), rule->cause);
            cli_print_wrapped(stdout, printf("%-19s %-8s ", rule->name, vlcd_severity_name(rule->severity)),
                              sentence);
        }
    }
    return CLI_PASSED;
}
