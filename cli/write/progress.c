#include "write/progress.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "write/output.h"

#define QUIET_SECONDS 0.5
#define REDRAW_SECONDS 0.1
#define LOG_SECONDS 2.0

/* In milliseconds of the clock, or 0. Any thread may get the signal. */
static atomic_llong interrupted_at;

double progress_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A signal a second or more after the first ends the command. Quicker ones are the same request, as when
 * timeout(1) signals both the process and its group. */
static void on_signal(int number) {
    long long now = 1 + (long long)(1000 * progress_clock()), first = 0;
    if (number != SIGHUP && (atomic_compare_exchange_strong(&interrupted_at, &first, now) || now - first < 1000))
        return;
    output_remove_drafts();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void catch_signals(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, hangup;
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
}

static void remember(history *past, gcbp_progress moment) {
    if (past->length == HISTORY_LENGTH) {
        past->length /= 2;
        for (size_t index = 1; index < past->length; index++)
            past->moments[index] = past->moments[2 * index + 1];
    }
    past->moments[past->length++] = moment;
}

static bool is_news(const history *past, gcbp_progress moment) {
    const gcbp_progress *last = past->length == 0 ? NULL : &past->moments[past->length - 1];
    return isfinite(moment.cost) &&
           (last == NULL || last->cost != moment.cost || last->lower_bound != moment.lower_bound);
}

static void show(watcher *watch, gcbp_progress moment) {
    const char *before = watch->style == SHOW_LINE ? "\r" : "",
               *after = watch->style == SHOW_LINE ? "\033[K" : "\n";
    double gap = moment.cost > 0 ? 100 * (moment.cost - moment.lower_bound) / moment.cost : 0;
    if (isfinite(moment.cost))
        (void)fprintf(stderr, "%scost %.12g  bound %.12g  gap %.3g%%  time %.1f s%s", before, moment.cost,
                      moment.lower_bound, gap, moment.seconds, after);
    else
        (void)fprintf(stderr, "%scost -  bound %.12g  gap -  time %.1f s%s", before, moment.lower_bound,
                      moment.seconds, after);
    watch->line_is_shown = watch->style == SHOW_LINE;
    watch->shown_at = moment.seconds;
}

static int on_progress(void *user, const gcbp_progress *progress) {
    watcher *watch = user;
    gcbp_progress moment = {progress_clock() - watch->start, progress->cost, progress->lower_bound, ""};
    bool has_improved = is_news(&watch->history, moment);
    if (has_improved)
        remember(&watch->history, moment);
    double waited = moment.seconds - watch->shown_at;
    if (watch->style == SHOW_LINE
            ? moment.seconds >= QUIET_SECONDS && waited >= REDRAW_SECONDS
            : watch->style == SHOW_LOG && waited >= (has_improved ? REDRAW_SECONDS : LOG_SECONDS))
        show(watch, moment);
    return atomic_load(&interrupted_at) != 0 || (watch->listener != NULL && watch->listener(NULL, progress) != 0);
}

void progress_start(watcher *watch, const options *given, double start, gcbp_problem *problem) {
    *watch = (watcher){.start = start, .shown_at = -REDRAW_SECONDS, .listener = watch->listener};
    if (given->values[OPTION_VERBOSE] != NULL)
        watch->style = SHOW_LOG;
    else if (given->values[OPTION_QUIET] == NULL && isatty(STDERR_FILENO))
        watch->style = SHOW_LINE;
    catch_signals();
    gcbp_set_progress(problem, on_progress, watch);
}

void progress_finish(watcher *watch, const gcbp_result *result) {
    if (watch->line_is_shown)
        (void)fputs("\r\033[K", stderr);
    if (result == NULL)
        return;
    gcbp_progress last = {progress_clock() - watch->start, gcbp_result_number(result, "cost"),
                          gcbp_result_number(result, "lower_bound"), ""};
    remember(&watch->history, last);
    if (watch->style == SHOW_LOG)
        show(watch, last);
}
