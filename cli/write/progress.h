/* Watches a search: shows how it goes, remembers that for the report, and stops it on Ctrl-C. */
#ifndef GCBP_CLI_WRITE_PROGRESS_H
#define GCBP_CLI_WRITE_PROGRESS_H

#include <stdbool.h>

#include "gcbp.h"
#include "options/options.h"

#define HISTORY_LENGTH 512

/* The moments at which the cost or the bound improved, thinned out when they are many. */
typedef struct history {
    size_t length;
    gcbp_progress moments[HISTORY_LENGTH];
} history;

typedef struct watcher {
    enum { SHOW_NOTHING, SHOW_LINE, SHOW_LOG } style;
    double start; /* of the command */
    double shown_at;
    bool line_is_shown;
    size_t logged_rows;
    history history;
    gcbp_progress_callback listener; /* if set before progress_start, it hears all too, and may stop the search */
} watcher;

/* A monotonic clock, in seconds. */
double progress_clock(void);

/* From here on, a first Ctrl-C or SIGTERM ends the search instead of the command. */
void progress_start(watcher *watch, const options *given, double start, gcbp_problem *problem);

/* Clears the progress line, and records the result, if there is one, as the last moment. */
void progress_finish(watcher *watch, const gcbp_result *result);

#endif
