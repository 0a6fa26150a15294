/* The four commands, and the steps that they share. Each reports its own errors and then returns false. */
#ifndef GCBP_CLI_COMMANDS_COMMANDS_H
#define GCBP_CLI_COMMANDS_COMMANDS_H

#include "read/items.h"
#include "write/progress.h"

typedef struct job {
    double start; /* by progress_clock */
    options given;
    gcbp_problem *problem;
    items input;
    watcher watch;
    numeral least_kept; /* --keep-offcuts, in the sizes' unit */
    gcbp_result *result;
    bool is_rejected; /* by verify */
    bool is_short;    /* the plan leaves items out */
} job;

bool run_solve(job *work);
bool run_classify(job *work);
bool run_verify(job *work);
bool run_generate(job *work);

/* Checks that the outputs can be written and spare the inputs, and passes on the options. */
bool job_prepare(job *work);

/* Reads the first file. Its rows stay in memory only if they have labels. */
bool job_read_items(job *work);

/* The time limit covers the whole command, so the library gets what is left of it, less `kept_back` seconds. */
bool job_share_time(const job *work, double default_limit, double kept_back);

/* The steps of run_solve after the reading, for the web page. It writes any number of formats after one search. */
bool job_solve(job *work);
bool job_write_as(const job *work, format kind, const char *path);
bool job_write_stock(const job *work, const char *path);

/* Refuses, once the input is read, what job_write_outputs could not write, so that no search is wasted. */
bool job_check_outputs(const job *work);

/* Writes the plan, the certificate and the stock, as the options ask. */
bool job_write_outputs(const job *work);

#endif
