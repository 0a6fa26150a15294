#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "commands/commands.h"
#include "read/cost_file.h"
#include "read/formats/load.h"
#include "read/input.h"
#include "read/measure.h"
#include "write/output.h"
#include "write/progress.h"

static bool check_output(const options *given, option which) {
    const char *path = given->values[which];
    const char *inputs[] = {given->files[0], given->files[1], given->values[OPTION_COST_FILE],
                            given->values[OPTION_BIN_TABLE],
                            given->command == COMMAND_VERIFY ? given->values[OPTION_CERTIFICATE] : NULL};
    for (size_t index = 0; index < LENGTH_OF(inputs); index++)
        if (inputs[index] != NULL && paths_collide(path, inputs[index], STDIN_FILENO))
            return refuse((place){.file = path == NULL ? "standard output" : path},
                          "this would overwrite the input %.200s; give %s another file", inputs[index],
                          which == OPTION_OUTPUT ? "-o" : "--certificate");
    return output_probe(path);
}

static bool check_outputs(const options *given) {
    const char *answer = given->values[OPTION_OUTPUT], *proof = given->values[OPTION_CERTIFICATE];
    if (!check_output(given, OPTION_OUTPUT))
        return false;
    if (given->command != COMMAND_SOLVE || proof == NULL)
        return true;
    if (paths_collide(proof, answer, STDOUT_FILENO) || strcmp(proof, answer == NULL ? "-" : answer) == 0)
        return refuse(NOWHERE, "the answer and the certificate would go to the same place; give -o and "
                               "--certificate different files");
    return check_output(given, OPTION_CERTIFICATE);
}

/* The library's messages start with its own name for an option, which is not quite the one that was typed. */
static bool pass_on(const job *work, option which) {
    const option_entry *entry = &option_table[which];
    gcbp_error error = gcbp_set(work->problem, entry->setting, work->given.values[which]);
    if (error != GCBP_ERROR_INPUT)
        return library_agrees(error, work->problem, NOWHERE);
    const char *message = gcbp_error_message(work->problem);
    if (span_starts_with(span_of(message), entry->setting))
        return refuse(NOWHERE, "--%s%s", entry->name, message + strlen(entry->setting));
    return refuse(NOWHERE, "--%s: %s", entry->name, message);
}

static bool read_cost_file(const job *work, const char *path) {
    source text;
    bool was_read = table_load(path, NULL, (sheet_choice){0}, &text) &&
                    cost_file_read(&text, work->given.values[OPTION_DECIMAL], work->problem);
    source_free(&text);
    return was_read;
}

bool job_prepare(job *work) {
    const options *given = &work->given;
    work->problem = gcbp_problem_new();
    if (work->problem == NULL)
        return fail_out_of_memory();
    for (option which = 0; which < OPTION_COUNT; which++)
        if (given->values[which] != NULL && option_table[which].setting != NULL && !pass_on(work, which))
            return false;
    measures bin;
    return measures_read(given, &bin) && check_outputs(given) &&
           (given->values[OPTION_COST_FILE] == NULL || read_cost_file(work, given->values[OPTION_COST_FILE]));
}

static void tell_column(const items *input, const char *name, size_t column) {
    if (column != NO_COLUMN)
        note((place){.file = input->text.name}, "the %s is column %zu %.*s", name, column + 1,
             SHOWN(table_column_name(&input->layout, column)));
}

static void tell_layout(const items *input) {
    note((place){.file = input->text.name}, "format %s, in %s, %zu rows, delimiter %s, decimal %s",
         input->summary.format, input->text.encoding, input->row_count,
         delimiter_name(input->layout.body.delimiter), input->sizes.mark == ',' ? "comma" : "point");
    tell_column(input, "size", input->chosen.size);
    tell_column(input, "count", input->chosen.count);
    tell_column(input, "id", input->chosen.id);
}

static bool load_kinds(const options *given, source *text) {
    const char *path = given->values[OPTION_BIN_TABLE];
    return path == NULL || table_load(path, given->values[OPTION_ENCODING],
                                      (sheet_choice){given->values[OPTION_BINS_SHEET], "bins-sheet"}, text);
}

static bool load_items(const options *given, source *text) {
    if (given->file_count == 0)
        return source_copy(span_of(""), "no file", text);
    if (strcmp(given->files[0], "-") == 0 && isatty(STDIN_FILENO))
        note(NOWHERE, "type one size to a line, and end with Ctrl-D");
    return table_load(given->files[0], given->values[OPTION_ENCODING],
                      (sheet_choice){given->values[OPTION_SHEET], "sheet"}, text);
}

bool job_read_items(job *work) {
    const options *given = &work->given;
    items *input = &work->input;
    if (!load_items(given, &input->text) || !load_kinds(given, &input->kind_text) ||
        !input_read(input, given, work->problem))
        return false;
    if (given->values[OPTION_VERBOSE] != NULL)
        tell_layout(input);
    if (!items_need_rows(input))
        items_forget_rows(input);
    return true;
}

bool job_share_time(const job *work, double default_limit, double kept_back) {
    const char *text = work->given.values[OPTION_TIME_LIMIT];
    numeral number;
    if (text != NULL && !numeral_read(span_of(text), '.', &number))
        return true; /* The library has accepted it, so it is "inf". */
    double limit = text == NULL ? default_limit : numeral_estimate(&number);
    double left = limit - (progress_clock() - work->start) - kept_back;
    char seconds[64];
    (void)snprintf(seconds, sizeof seconds, "%.6f", fmin(fmax(left, 0), 1e15));
    return library_agrees(gcbp_set(work->problem, "time_limit", seconds), work->problem, NOWHERE);
}
