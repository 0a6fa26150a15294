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
#define ROWS_PER_HEADING 20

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

static double gap_of(gcbp_progress moment) {
    return moment.cost > 0 ? 100 * (moment.cost - moment.lower_bound) / moment.cost : 0;
}

static void redraw(watcher *watch, gcbp_progress moment) {
    if (isfinite(moment.cost))
        (void)fprintf(stderr, "\rcost %.12g  bound %.12g  gap %.3g%%  time %.1f s\033[K", moment.cost,
                      moment.lower_bound, gap_of(moment), moment.seconds);
    else
        (void)fprintf(stderr, "\rcost -  bound %.12g  gap -  time %.1f s\033[K", moment.lower_bound,
                      moment.seconds);
    watch->line_is_shown = true;
    watch->shown_at = moment.seconds;
}

/* ---- The log of --verbose ---- */

/* The marks: * a better packing, ^ a better bound, . no news, = the end. */
static void log_row(watcher *watch, char mark, gcbp_progress moment, const char *event) {
    if (watch->logged_rows++ % ROWS_PER_HEADING == 0)
        (void)fprintf(stderr, "\n  %9s %16s %16s %9s  %s\n", "seconds", "cost", "bound", "gap", "event");
    char cost[32] = "-", gap[32] = "-";
    if (isfinite(moment.cost)) {
        (void)snprintf(cost, sizeof cost, "%.12g", moment.cost);
        (void)snprintf(gap, sizeof gap, "%.3g%%", gap_of(moment));
    }
    (void)fprintf(stderr, "%c %9.3f %16s %16.12g %9s%s%s\n", mark, moment.seconds, cost, moment.lower_bound, gap,
                  *event == '\0' ? "" : "  ", event);
    watch->shown_at = moment.seconds;
}

static void log_fields(const gcbp_result *result, const char *prefix, const char *heading, bool are_times) {
    const char *field;
    for (size_t index = 0; (field = gcbp_result_field(result, index)) != NULL; index++) {
        if (!span_starts_with(span_of(field), prefix))
            continue;
        char name[64];
        (void)snprintf(name, sizeof name, "%s", field + strlen(prefix));
        for (char *joint = strchr(name, '_'); joint != NULL; joint = strchr(joint, '_'))
            *joint = ' ';
        (void)fputs(heading, stderr);
        heading = "";
        if (are_times)
            (void)fprintf(stderr, "  %-20s %12.3f\n", name, gcbp_result_number(result, field));
        else
            (void)fprintf(stderr, "  %-20s %12s\n", name, gcbp_result_text(result, field));
    }
}

static void log_end(watcher *watch, gcbp_progress last, const gcbp_result *result) {
    log_row(watch, '=', last, gcbp_result_text(result, "stopped"));
    log_fields(result, "statistics.", "\nThe search:\n", false);
    log_fields(result, "seconds.", "\nSeconds by phase, added over threads; a phase may run inside another:\n",
               true);
    (void)fputc('\n', stderr);
}

/* ---- Watching ---- */

static int on_progress(void *user, const gcbp_progress *progress) {
    watcher *watch = user;
    gcbp_progress moment = *progress;
    moment.seconds = progress_clock() - watch->start;
    if (is_news(&watch->history, moment))
        remember(&watch->history, moment);
    double waited = moment.seconds - watch->shown_at;
    if (watch->style == SHOW_LINE && moment.seconds >= QUIET_SECONDS && waited >= REDRAW_SECONDS)
        redraw(watch, moment);
    else if (watch->style == SHOW_LOG && *moment.event != '\0')
        log_row(watch, strcmp(moment.event, "bound") == 0 ? '^' : '*', moment, moment.event);
    else if (watch->style == SHOW_LOG && waited >= LOG_SECONDS)
        log_row(watch, '.', moment, "");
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
        log_end(watch, last, result);
}
