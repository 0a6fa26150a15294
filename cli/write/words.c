#include "write/words.h"

#include <inttypes.h>
#include <math.h>

#include "write/reading.h"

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

void put_measure(const answer *solved, output *out, const char *before, wide size, const char *after) {
    figure text;
    put(out, before);
    put_span(out, figure_measure(solved, size, text));
    put(out, after);
}

void put_gap(const answer *solved, output *out) {
    double percent = 100 * gcbp_result_number(solved->result, "gap");
    double step = percent > 0 ? pow(10, floor(log10(percent)) - 2) : 1;
    put_format(out, "%.3g%%", fabs(ceil(percent / step - 1e-9)) * step);
}

/* Returns whether a longer search could change nothing. */
static bool put_claim(const answer *solved, output *out) {
    bool is_cheapest = field_is(solved, "cost", answer_field(solved, "lower_bound"));
    if (!solved->is_short) {
        put(out, is_cheapest ? "It is proven that no packing costs less."
                             : "No packing costs less than the lower bound.");
        return is_cheapest;
    }
    if (!field_is(solved, "status", "short")) {
        put(out, "It is not known whether the stock can hold everything.");
        return false;
    }
    put(out, "It is proven that the stock cannot hold everything");
    if (!field_is(solved, "unpacked_size", answer_field(solved, "unpacked_bound"))) {
        put_measure(solved, out, ": every packing leaves out at least ",
                    answer_size_field(solved, "unpacked_bound"), ".");
        return false;
    }
    put(out, is_cheapest ? ". No packing leaves out less, or as little for less cost."
                         : ". No packing leaves out less.");
    return is_cheapest;
}

void put_meaning(const answer *solved, output *out) {
    static const struct {
        const char *stopped, *sentence, *without_flags;
    } endings[] = {{"time", "The time ran out; --time-limit allows more.", "The time ran out."},
                   {"gap", "That is within --gap.", "That is within the gap asked for."},
                   {"interrupt", "The search was interrupted.", "The search was stopped."},
                   {"memory", "The search ran out of memory.", "The search ran out of memory."}};
    if (put_claim(solved, out))
        return;
    for (size_t index = 0; index < LENGTH_OF(endings); index++)
        if (field_is(solved, "stopped", endings[index].stopped))
            put_format(out, " %s", solved->hides_flags ? endings[index].without_flags : endings[index].sentence);
    if (field_is(solved, "stopped", "finished") && solved->given->values[OPTION_METHOD] != NULL &&
        !option_is(solved->given, OPTION_METHOD, "auto") && !solved->hides_flags)
        put(out, " --method auto searches further.");
}

/* In tenths of a percent, rounded down, so that 100% means full. */
static double permille(wide part, wide whole) {
    return part == whole ? 1000 : fmin(floor(1000 * (double)part / (double)whole + 1e-7), 999);
}

void put_facts(const purchases *list, output *out) {
    const answer *solved = list->solved;
    put_counted(solved, out, "items");
    if (list->group_count > 1)
        put_format(out, " in %zu groups", list->group_count);
    if (solved->kind_count == 1)
        put_measure(solved, out, ", capacity ", (wide)solved->capacity, "");
    if (solved->spacing > 0)
        put_measure(solved, out, ", spacing ", (wide)solved->spacing, "");
    if (list->least_trim < list->most_trim)
        put(out, ", trim by kind");
    else if (list->most_trim > 0)
        put_measure(solved, out, ", trim ", (wide)list->most_trim, "");
    if (list->total.capacity > 0)
        put_format(out, ", bins %g%% full", permille(list->total.packed, list->total.capacity) / 10);
    if (solved->input->kinds.count > 0 && !solved->has_prices && list->total.cost > 0)
        put(out, "; a bin with no price costs its capacity");
}

void put_waste(const purchases *list, output *out) {
    const answer *solved = list->solved;
    const purchase *total = &list->total;
    put_measure(solved, out, solved->is_cutting ? "Waste: " : "Unused: ", purchase_waste(total), "");
    put_format(out, " (%g%%)", (1000 - permille(total->packed + total->kept, total->capacity)) / 10);
    put_measure(solved, out, " of ", total->capacity, ".");
    if (solved->kept_from < 0)
        return;
    if (total->kept_count == 0) {
        put(out, " No offcut is long enough to keep.");
        return;
    }
    put_format(out, " Keep %" PRId64 " %s", total->kept_count, total->kept_count == 1 ? "offcut of " : "offcuts, ");
    put_measure(solved, out, "", total->kept, total->kept_count == 1 ? "." : " in all.");
}

void put_preference(const answer *solved, output *out, const char *before, const char *after) {
    if (field_is(solved, "prefer_value", ""))
        return;
    put(out, before);
    if (field_is(solved, "prefer", "patterns"))
        put_format(out, "Distinct patterns: %s", answer_field(solved, "prefer_value"));
    else
        put_measure(solved, out, field_is(solved, "prefer", "offcut") ? "Longest offcut: " : "Largest load: ",
                    answer_size_field(solved, "prefer_value"), "");
    put(out, field_is(solved, "prefer_proven", "true") ? ", proven best at this cost."
                                                       : ", the best found, but not proven best.");
    put(out, after);
}

void put_shortage(const answer *solved, output *out) {
    bool is_one = field_is(solved, "unpacked_items", "1");
    put_format(out, "Left out: %s %s", answer_field(solved, "unpacked_items"), is_one ? "item of " : "items, ");
    put_measure(solved, out, "", answer_size_field(solved, "unpacked_size"), is_one ? "" : " in all");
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

void put_verdict_lines(const purchases *list, output *out) {
    const answer *solved = list->solved;
    put_format(out, "%s: ", answer_field(solved, "status"));
    put_counted(solved, out, "bins");
    put_format(out, ", cost %s, lower bound %s", answer_field(solved, "cost"), answer_field(solved, "lower_bound"));
    if (gcbp_result_number(solved->result, "gap") > 0) {
        put(out, ", gap ");
        put_gap(solved, out);
    }
    if (solved->is_short)
        put_format(out, ", %s left out", answer_field(solved, "unpacked_items"));
    put_character(out, '\n');
    put_meaning(solved, out);
    put_character(out, '\n');
    put_preference(solved, out, "", "\n");
    put_facts(list, out);
    put_character(out, '\n');
    put_scheme(solved, out, "\n");
    put_reading(solved->input, out, put_printable, "\n");
    put_character(out, '\n');
    put_doubts(out, put_printable, solved->hides_flags, "", "\n");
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

void put_group(output *out, const char *group, escaper *escape) {
    escape(out, span_of(*group == '\0' ? "(no group)" : group));
}

void put_entry_uses(const answer *solved, output *out, const gcbp_pattern *pattern, size_t entry, escaper *escape) {
    char text[GCBP_NUMBER_LENGTH];
    const int64_t *uses = pattern->entry_uses + entry * pattern->resources;
    for (size_t resource = 0; resource < pattern->resources; resource++) {
        put(out, resource == 0 ? " (" : ", ");
        escape(out, span_of(gcbp_result_resource(solved->result, resource)->name));
        put_character(out, ' ');
        put_span(out, (span){text, gcbp_format_use(solved->result, resource, uses[resource], text)});
    }
    put_character(out, ')');
}

void put_left_out(const answer *solved, output *out, const gcbp_pattern *pattern, size_t entry, escaper *escape) {
    if (pattern->group != NULL) {
        put_group(out, pattern->group, escape);
        put(out, ": ");
    }
    put_integer(out, pattern->counts[entry]);
    put_measure(solved, out, " x ", (wide)pattern->sizes[entry], "");
    if (pattern->rows != NULL) {
        put(out, "  ");
        put_label(solved, out, (size_t)pattern->rows[entry], escape);
    }
    if (pattern->resources > 0)
        put_entry_uses(solved, out, pattern, entry, escape);
}
