/* vlcd run. */
#include "report/report.h"
#include "vlcd/commands.h"

int cli_run(const cli_options *options)
{
    vlcd_error error;
    cli_session *session = cli_session_open(options, &error);
    return session ? cli_session_end(session, cli_session_replay(session))
                   : cli_refuse(options, &error, NULL);
}
