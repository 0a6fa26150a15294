#include "write/words.h"

#include <math.h>

static bool field_is(const answer *solved, const char *name, const char *value) {
    return strcmp(answer_field(solved, name), value) == 0;
}

void put_counted(const answer *solved, output *out, const char *field) {
    put_format(out, "%s %.*s", answer_field(solved, field), (int)strlen(field) - field_is(solved, field, "1"),
               field);
}

void put_bin_numbers(output *out, const gcbp_pattern *pattern) {
    put_integer(out, pattern->first_bin + 1);
    if (pattern->copies > 1) {
        put_character(out, '-');
        put_integer(out, pattern->first_bin + pattern->copies);
    }
}

void put_unit(const answer *solved, output *out) {
    if (solved->input->unit != NULL)
        put_format(out, " %s", solved->input->unit);
}

void put_gap(const answer *solved, output *out) {
    double percent = 100 * gcbp_result_number(solved->result, "gap");
    double step = percent > 0 ? pow(10, floor(log10(percent)) - 2) : 1;
    put_format(out, "%.3g%%", fabs(ceil(percent / step - 1e-9)) * step);
}

void put_meaning(const answer *solved, output *out) {
    static const struct {
        const char *stopped, *sentence;
    } endings[] = {{"time", "The time ran out; --time-limit allows more."},
                   {"gap", "That is within --gap."},
                   {"interrupt", "The search was interrupted."},
                   {"memory", "The search ran out of memory."}};
    if (field_is(solved, "status", "optimal")) {
        put(out, "It is proven that no packing costs less.");
        return;
    }
    put(out, "No packing costs less than the lower bound.");
    for (size_t index = 0; index < LENGTH_OF(endings); index++)
        if (field_is(solved, "stopped", endings[index].stopped))
            put_format(out, " %s", endings[index].sentence);
    if (field_is(solved, "stopped", "finished") && solved->given->values[OPTION_METHOD] != NULL &&
        !option_is(solved->given, OPTION_METHOD, "auto"))
        put(out, " --method auto searches further.");
}

void put_facts(const answer *solved, output *out) {
    put_counted(solved, out, "items");
    put_format(out, ", capacity %s", answer_field(solved, "capacity"));
    put_unit(solved, out);
    if (!field_is(solved, "spacing", "0")) {
        put_format(out, ", spacing %s", answer_field(solved, "spacing"));
        put_unit(solved, out);
    }
    double room = gcbp_result_number(solved->result, "bins") * gcbp_result_number(solved->result, "capacity");
    if (room > 0) /* Rounded down, so that 100% means full. */
        put_format(out, ", bins %g%% full", floor(1000 * solved->input->volume / room + 1e-7) / 10);
}

void put_scheme(const answer *solved, output *out, const char *line_end) {
    if (field_is(solved, "aptas.epsilon", ""))
        return;
    const char *standing = field_is(solved, "aptas.guarantee", "bound")        ? "the lower bound confirms it"
                           : field_is(solved, "aptas.guarantee", "exhaustive") ? "every guess was tried"
                                                                               : "this run has not proven it";
    put_format(out, "APTAS with epsilon %s; guesses tried: %s.%s", answer_field(solved, "aptas.epsilon"),
               answer_field(solved, "aptas.guesses"), line_end);
    put_format(out, "Guarantee: cost at most %s x optimum + %s; %s.%s", answer_field(solved, "aptas.ratio"),
               answer_field(solved, "aptas.additive"), standing, line_end);
    put_format(out, "Sparse bins: items %s, cost %s.%s", answer_field(solved, "aptas.sparse_items"),
               answer_field(solved, "aptas.sparse_cost"), line_end);
    put_format(out, "Dense bins: items %s, cost %s, supplementary bins %s, leftover bins %s.%s",
               answer_field(solved, "aptas.dense_items"), answer_field(solved, "aptas.dense_cost"),
               answer_field(solved, "aptas.supplementary_bins"), answer_field(solved, "aptas.leftover_bins"),
               line_end);
}

void put_label(const answer *solved, output *out, size_t row_index, escaper *escape) {
    const items *input = solved->input;
    record row;
    items_row(input, row_index, &row);
    span id = answer_cell(solved, &row, input->chosen.id);
    escape(out, id);
    bool has_extras = false;
    for (size_t index = 0; index < solved->label_count; index++) {
        span value = answer_cell(solved, &row, solved->labels[index]);
        if (value.length == 0)
            continue;
        put(out, has_extras ? ", " : id.length > 0 ? " (" : "(");
        escape(out, value);
        has_extras = true;
    }
    put(out, has_extras ? ")" : id.length > 0 ? "" : "(no id)");
}
