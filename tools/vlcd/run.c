/* vlcd run. */
#include "report/report.h"
#include "vlcd/commands.h"

int cli_run(cli_options *options)
{
    return options->program ? cli_hand_over(options->program, options->arguments)
                            : cli_judge(options, cli_play_trace);
}
