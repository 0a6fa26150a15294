#include "tasks.h"

#include <stdlib.h>

#include "commands/commands.h"
#include "replies.h"
#include "write/output.h"

#define ARGUMENT_LIMIT 128

static job work;
static char *arguments[ARGUMENT_LIMIT];
static int argument_count;
static double solving_seconds;

void page_begin(void) {
    gcbp_result_free(work.result);
    gcbp_problem_free(work.problem);
    items_free(&work.input);
    while (argument_count > 0)
        free(arguments[--argument_count]);
    work = (job){.start = progress_clock()};
    messages_reset();
    messages_set_loudness(SAY_NOTHING);
    page_add_argument("gcbp");
    page_add_argument("solve");
}

void page_add_argument(const char *argument) {
    if (argument_count == ARGUMENT_LIMIT)
        refuse(NOWHERE, "too many columns are ticked");
    else if ((arguments[argument_count] = strdup(argument)) == NULL)
        fail_out_of_memory();
    else
        argument_count++;
}

const char *page_read(void) {
    bool was_read = messages_exit_status() == EXIT_DONE && options_parse(argument_count, arguments, &work.given) &&
                    job_prepare(&work) && job_read_items(&work);
    json_object *reply = json_object_new_object();
    reply_add_columns(reply, &work.input.layout);
    if (was_read)
        reply_add_reading(reply, &work.input);
    return reply_finish(reply, 0);
}

static int relay_progress(void *user, const gcbp_progress *progress) {
    (void)user;
    return page_progress(progress->seconds, progress->cost, progress->lower_bound);
}

const char *page_solve(void) {
    work.watch.listener = relay_progress;
    bool was_solved = job_solve(&work);
    solving_seconds = progress_clock() - work.start;
    json_object *reply = json_object_new_object();
    if (was_solved)
        reply_add_outcome(reply, work.result);
    return reply_finish(reply, 0);
}

static bool save(const char *what, const char *path) {
    static const char *const names[] = {[FORMAT_TEXT] = "text",
                                        [FORMAT_JSON] = "json",
                                        [FORMAT_CSV] = "csv",
                                        [FORMAT_HTML] = "html",
                                        [FORMAT_XLSX] = "xlsx"};
    for (format index = 0; index < LENGTH_OF(names); index++)
        if (strcmp(what, names[index]) == 0)
            return job_write_as(&work, index, path);
    if (strcmp(what, "stock") == 0)
        return job_write_stock(&work, path);
    const char *certificate = gcbp_result_text(work.result, "certificate");
    if (certificate == NULL)
        return refuse(NOWHERE, "this plan has no certificate");
    output out;
    if (!output_open(&out, path))
        return false;
    put(&out, certificate);
    return output_commit(&out);
}

/* The job's own messages stay in the log, as the report prints its warnings. */
const char *page_save(const char *what, const char *path) {
    /* The writers tell the time since the start, which must not count the wait for this request. */
    work.start = progress_clock() - solving_seconds;
    size_t earlier;
    messages_logged(&earlier);
    json_object *reply = json_object_new_object();
    reply_set(reply, "isSaved", json_object_new_boolean(save(what, path)));
    return reply_finish(reply, earlier);
}
