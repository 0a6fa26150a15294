/* The files that solve writes: the plan, the certificate and the stock. */
#include <errno.h>
#include <unistd.h>

#include "commands/commands.h"
#include "write/stock.h"
#include "write/xlsx.h"

typedef bool writer(const answer *solved, output *out);

static writer *const plan_writers[] = {[FORMAT_TEXT] = write_text,
                                       [FORMAT_JSON] = write_json,
                                       [FORMAT_CSV] = write_csv,
                                       [FORMAT_HTML] = write_html,
                                       [FORMAT_XLSX] = write_workbook};

/* ---- Before the search ---- */

static bool check_stock_path(const job *work, const char *path) {
    const options *given = &work->given;
    const char *plan = given->values[OPTION_OUTPUT], *table = given->values[OPTION_BIN_TABLE];
    const char *inputs[] = {given->files[0], given->values[OPTION_COST_FILE]};
    const char *outputs[] = {plan == NULL ? "-" : plan, given->values[OPTION_CERTIFICATE]};
    for (size_t index = 0; index < LENGTH_OF(inputs); index++)
        if (inputs[index] != NULL && paths_collide(path, inputs[index], STDIN_FILENO))
            return refuse((place){.file = path},
                          "this would overwrite the input %.200s; give --stock-out another file", inputs[index]);
    for (size_t index = 0; index < LENGTH_OF(outputs); index++)
        if (outputs[index] != NULL &&
            (paths_collide(path, outputs[index], STDOUT_FILENO) || strcmp(path, outputs[index]) == 0))
            return refuse(NOWHERE, "the stock and the %s would go to the same place; give --stock-out another file",
                          index == 0 ? "answer" : "certificate");
    return stock_is_possible(&work->input, path, table != NULL && paths_collide(path, table, STDIN_FILENO)) &&
           output_probe(path);
}

bool job_check_outputs(const job *work) {
    const options *given = &work->given;
    const char *plan = given->values[OPTION_OUTPUT], *stock = given->values[OPTION_STOCK_OUT];
    if (given->format == FORMAT_XLSX && (plan == NULL || strcmp(plan, "-") == 0) && isatty(STDOUT_FILENO))
        return refuse(NOWHERE, "a workbook is not for a terminal; give -o plan.xlsx");
    return (given->format != FORMAT_XLSX || xlsx_is_possible()) && (stock == NULL || check_stock_path(work, stock));
}

/* ---- After it ---- */

/* Writes all of `out`, but does not yet give it its name. On failure it discards. */
static bool fill(const job *work, format kind, writer *write_all, output *out) {
    answer solved = {.result = work->result,
                     .problem = work->problem,
                     .input = &work->input,
                     .given = &work->given,
                     .format = kind,
                     .history = &work->watch.history,
                     .seconds = progress_clock() - work->start,
                     .least_kept = work->given.values[OPTION_KEEP_OFFCUTS] == NULL ? NULL : &work->least_kept,
                     .hides_flags = work->watch.listener != NULL};
    bool is_written = answer_open(&solved) && write_all(&solved, out);
    answer_close(&solved);
    if (!is_written)
        output_discard(out);
    return is_written && output_finish(out);
}

bool job_write_as(const job *work, format kind, const char *path) {
    output out;
    return output_open(&out, path) && fill(work, kind, plan_writers[kind], &out) && output_commit(&out);
}

bool job_write_stock(const job *work, const char *path) {
    output out;
    return stock_is_possible(&work->input, path, false) && output_open(&out, path) &&
           fill(work, FORMAT_CSV, write_stock, &out) && output_commit(&out);
}

/* The certificate is complete before the answer starts, and takes its name after it: both appear, or neither. */
static bool write_plan_and_proof(const job *work, output *plan) {
    const options *given = &work->given;
    const char *path = given->values[OPTION_CERTIFICATE], *text = gcbp_result_text(work->result, "certificate");
    if (path != NULL && text == NULL)
        return fail_in_system(NOWHERE, "internal error, please report it: the solver gave no certificate");
    output proof;
    if (path != NULL) {
        if (!output_open(&proof, path))
            return false;
        put(&proof, text);
        if (!output_finish(&proof))
            return false;
    }
    if (output_open(plan, given->values[OPTION_OUTPUT]) &&
        fill(work, given->format, plan_writers[given->format], plan) && output_commit(plan))
        return path == NULL || output_commit(&proof);
    if (path != NULL)
        output_discard(&proof);
    return false;
}

/* The stock changes last, and only if the whole plan got out: else the rack would lose bars for a plan that nobody
 * has. Its draft is written first, so that a full disk shows before there is a plan. A pipe has no draft. */
bool job_write_outputs(const job *work) {
    output plan, stock;
    const char *path = work->given.values[OPTION_STOCK_OUT];
    if (path == NULL)
        return write_plan_and_proof(work, &plan);
    if (!output_open(&stock, path))
        return false;
    bool has_draft = stock.draft_path != NULL;
    if (has_draft && !fill(work, FORMAT_CSV, write_stock, &stock))
        return false;
    if (write_plan_and_proof(work, &plan) &&
        (plan.error != EPIPE ||
         fail_in_system((place){.file = path}, "left as it was, since the plan's pipe closed early")))
        return (has_draft || fill(work, FORMAT_CSV, write_stock, &stock)) && output_commit(&stock);
    output_discard(&stock);
    return false;
}
