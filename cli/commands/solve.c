#include <math.h>
#include <time.h>
#include <unistd.h>

#include "commands/commands.h"
#include "read/measure.h"
#include "write/answer.h"

/* CSV has a row or more for every bin. The volume, and the most items that fit, tell the least number of bins. */
static bool least_csv_rows(const job *work, double *rows) {
    const items *input = &work->input;
    bool has_kinds = input->kinds.count > 0; /* whose stock may allow far fewer bins */
    *rows = fmax((double)input->row_count, has_kinds ? 0 : floor(input->volume / input->capacity));
    if (input->item_count <= CSV_ROW_LIMIT || has_kinds)
        return true;
    gcbp_result *classified;
    if (!items_library_agrees(input, gcbp_classify(work->problem, &classified), work->problem))
        return false;
    double bins =
        fmax(input->volume / input->capacity, input->item_count / gcbp_result_number(classified, "most_items"));
    gcbp_result_free(classified);
    *rows = fmax((double)input->row_count, floor(bins));
    return csv_has_room_for(floor(bins));
}

/* By how much other work on the machine has slowed the reading. Waiting for a pipe says nothing about that. */
static double crowding(const job *work) {
    if (strcmp(work->given.files[0], "-") == 0)
        return 1;
    return fmin(fmax((progress_clock() - work->start) / ((double)(clock() + 1) / CLOCKS_PER_SEC), 1), 2.5);
}

/* About what writing takes, on the slow side. With labels, every row is looked up and written. Without, there are
 * a few entries for each different size. */
static double writing_seconds(const job *work, double csv_rows) {
    const items *input = &work->input;
    double rows = (double)input->row_count, cells = (double)input->layout.width;
    double seconds = 0.005 + 2.5e-7 * fmin(rows, 4 * input->possible_sizes);
    if (items_have_labels(input))
        seconds += (2e-7 + 7e-8 * cells) * rows * (input->chosen.count == NO_COLUMN ? 1 : 2.5);
    if (work->given.format == FORMAT_XLSX)
        seconds += 2.5e-6 * (4 + cells) * fmin(input->item_count, 3 * csv_rows);
    return crowding(work) * (seconds + 2e-8 * (1 + cells) * fmin(input->item_count, 3 * csv_rows));
}

static void tell_of_outputs(const job *work) {
    const options *given = &work->given;
    const char *certified = gcbp_result_text(work->result, "certified_bound"),
               *bound = gcbp_result_text(work->result, "lower_bound");
    if (certified != NULL && strcmp(certified, bound) != 0)
        note((place){.file = given->values[OPTION_CERTIFICATE]},
             "the certificate proves a bound of %s; there was no time, or no rule, to certify the search's own %s",
             certified, bound);
    if (given->format == FORMAT_CSV && given->values[OPTION_CSV_STYLE] == NULL &&
        given->values[OPTION_OUTPUT] != NULL && work->input.layout.body.delimiter == ';')
        note((place){.file = given->values[OPTION_OUTPUT]},
             "written with commas; --csv-style semicolon matches the input");
    if (given->values[OPTION_STOCK_OUT] != NULL && given->values[OPTION_KEEP_OFFCUTS] == NULL)
        note((place){.file = given->values[OPTION_STOCK_OUT]},
             "it has no new offcuts; --keep-offcuts says how long one must be to be kept");
    if (work->is_short && (given->format != FORMAT_TEXT || given->values[OPTION_OUTPUT] != NULL))
        note(NOWHERE, "the plan leaves out %s of the items", gcbp_result_text(work->result, "unpacked_items"));
    if (given->values[OPTION_OUTPUT] != NULL && !option_is(given, OPTION_OUTPUT, "-") && isatty(STDERR_FILENO))
        note((place){.file = given->values[OPTION_OUTPUT]}, "%s: bins %s, cost %s, lower bound %s",
             gcbp_result_text(work->result, "status"), gcbp_result_text(work->result, "bins"),
             gcbp_result_text(work->result, "cost"), bound);
}

static bool read_least_kept(job *work) {
    const char *text = work->given.values[OPTION_KEEP_OFFCUTS];
    return text == NULL ||
           (measure_in_unit(&work->given, OPTION_KEEP_OFFCUTS, work->input.summary.unit, &work->least_kept) &&
            (work->least_kept.denominator != 0 ||
             refuse(NOWHERE, "--keep-offcuts %.60s has too many digits", text)));
}

bool job_solve(job *work) {
    double csv_rows = 0;
    format kind = work->given.format;
    if (!read_least_kept(work) || !job_check_outputs(work) ||
        ((kind == FORMAT_CSV || kind == FORMAT_XLSX) && !least_csv_rows(work, &csv_rows)) ||
        (kind == FORMAT_XLSX && !workbook_has_room_for(csv_rows)) ||
        !job_share_time(work, GCBP_DEFAULT_TIME_LIMIT, writing_seconds(work, csv_rows)))
        return false;
    if (work->given.values[OPTION_CERTIFICATE] != NULL &&
        !library_agrees(gcbp_set(work->problem, "certificate", "true"), work->problem, NOWHERE))
        return false;
    progress_start(&work->watch, &work->given, work->start, work->problem);
    gcbp_error error = gcbp_solve(work->problem, &work->result);
    progress_finish(&work->watch, work->result);
    if (!items_library_agrees(&work->input, error, work->problem))
        return false;
    if (gcbp_result_text(work->result, "warning") != NULL)
        warn_of(NOWHERE, "%s", gcbp_result_text(work->result, "warning"));
    return true;
}

bool run_solve(job *work) {
    if (!job_read_items(work) || !job_solve(work) || !job_write_outputs(work))
        return false;
    work->is_short = gcbp_result_number(work->result, "unpacked_items") > 0;
    tell_of_outputs(work);
    return true;
}
