/* The gcbp command. It uses the library through gcbp.h alone, like any other caller. */
#include <signal.h>

#include "commands/commands.h"
#include "commands/help.h"
#include "write/progress.h"

static bool run(job *work) {
    static bool (*const commands[COMMAND_NONE])(job *) = {run_solve, run_classify, run_verify, run_generate};
    const options *given = &work->given;
    if (given->values[OPTION_HELP] != NULL)
        return help_show(given->command);
    if (given->values[OPTION_VERSION] != NULL)
        return help_show_version();
    if (given->values[OPTION_QUIET] != NULL)
        messages_set_loudness(SAY_WARNINGS);
    return job_prepare(work) && commands[given->command](work);
}

int main(int argument_count, char **arguments) {
    static job work;
    work.start = progress_clock();
    /* A closed pipe and a limit on file size become errors of write(), which the output handles. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    bool worked = options_parse(argument_count, arguments, &work.given) && run(&work);
    gcbp_result_free(work.result);
    gcbp_problem_free(work.problem);
    items_free(&work.input);
    if (!worked)
        return (int)messages_exit_status();
    return work.is_rejected ? EXIT_REJECTED : work.is_short ? EXIT_SHORT : EXIT_DONE;
}
