/* The answer for people: the verdict, what to buy, what is left out, and then the bins. */
#include "write/text_bins.h"

#define SHORT_LIST 30  /* items left out; more are listed after the bins */
#define SMALL_JOB 1000 /* items */

typedef struct survey {
    purchases list;
    bin_widths widths;
} survey;

static int survey_pattern(void *user, const gcbp_pattern *pattern) {
    survey *found = user;
    bin_widths_add(&found->widths, found->list.solved, pattern);
    return purchases_add(&found->list, pattern);
}

/* ---- What to buy ---- */

/* Row 0 has the headings, and the one after the lines has the total. */
static span cell_at(const purchases *list, size_t row, purchase_column column, bool is_first, figure text) {
    if (row == 0)
        return purchase_heading(list->solved, column, text);
    if (row <= list->count)
        return purchase_cell(list, &list->lines[row - 1], column, text);
    return is_first ? span_of("in all") : purchase_cell(list, &list->total, column, text);
}

static void put_purchases(const purchases *list, output *out) {
    purchase_column columns[PURCHASE_COLUMNS];
    size_t count = purchase_columns(list, columns), widths[PURCHASE_COLUMNS] = {0};
    size_t rows = list->count + (list->count > 1 ? 2 : 1);
    figure text;
    for (size_t row = 0; row < rows; row++)
        for (size_t index = 0; index < count; index++)
            widen(&widths[index], printed_width(cell_at(list, row, columns[index], index == 1, text)));
    for (size_t row = 0; row < rows; row++) {
        put_character(out, '\n');
        for (size_t index = 0; index < count; index++) {
            span value = cell_at(list, row, columns[index], index == 1, text);
            bool is_last = index + 1 == count, is_text = purchase_column_is_text(columns[index]);
            if (is_last && value.length == 0)
                break;
            put_spaces(out, index == 0 ? 0 : COLUMN_GAP);
            put_text_cell(out, value, is_last && is_text ? printed_width(value) : widths[index], !is_text);
        }
    }
    put_character(out, '\n');
    put_waste(list, out);
    put_character(out, '\n');
}

/* ---- What is left out ---- */

typedef struct destination {
    const answer *solved;
    output *out;
} destination;

static int put_unpacked_of_group(void *user, const gcbp_pattern *pattern) {
    const destination *to = user;
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        put(to->out, "  ");
        put_left_out(to->solved, to->out, pattern, entry, put_printable);
        put_character(to->out, '\n');
    }
    return to->out->error;
}

static bool put_unpacked(const answer *solved, output *out, bool lists_them) {
    put_character(out, '\n');
    put_shortage(solved, out);
    put(out, lists_them ? "\n" : ", listed after the bins\n");
    return !lists_them || answer_walk_unpacked(solved, answer_has_labels(solved), put_unpacked_of_group,
                                               &(destination){solved, out});
}

/* ---- The whole ---- */

static bool could_use_a_preference(const purchases *list) {
    const answer *solved = list->solved;
    const options *given = solved->given;
    return list->total.used > 1 && solved->input->item_count <= SMALL_JOB &&
           *answer_field(solved, "prefer") == '\0' && !solved->hides_flags && given->values[OPTION_QUIET] == NULL &&
           (given->values[OPTION_METHOD] == NULL || option_is(given, OPTION_METHOD, "auto"));
}

static bool put_plan(survey *found, output *out) {
    purchases *list = &found->list;
    const answer *solved = list->solved;
    bool lists_early = gcbp_result_number(solved->result, "unpacked_items") <= SHORT_LIST || list->count == 0;
    put_verdict_lines(list, out);
    purchases_shorten(list);
    /* With one size of bin that nobody cuts, the verdict has said it all. */
    if (list->count > 0 && (!solved->is_plain || solved->is_cutting))
        put_purchases(list, out);
    if ((solved->is_short && !put_unpacked(solved, out, lists_early)) ||
        (list->count > 0 && !put_bins_table(solved, &found->widths, out)) ||
        (!lists_early && !put_unpacked(solved, out, true)))
        return false;
    if (could_use_a_preference(list))
        put(out, "\nOther plans may cost the same; --prefer offcut, patterns or balance chooses among them.\n");
    return true;
}

bool write_text(const answer *solved, output *out) {
    survey found = {.widths = bin_widths_start(solved)};
    bool worked = purchases_start(&found.list, solved) && answer_walk(solved, false, survey_pattern, &found) &&
                  purchases_finish(&found.list) && put_plan(&found, out);
    purchases_free(&found.list);
    return worked;
}
