#include "exact/proof/steps.h"

#include "exact/proof/weights.h"

/* Prices are most of a proof, so this is quicker than text_append_number. */
static void append_integer(text *text, int64_t number) {
    char digits[24], *first = digits + sizeof digits;
    *--first = '\0';
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--first = (char)('0' + rest % 10);
    while ((rest /= 10) > 0);
    if (number < 0)
        *--first = '-';
    *--first = ' ';
    text_append(text, first);
}

static void append_row(text *text, const constraint *constraint) {
    static const char *const names[] = {
        [CONSTRAINT_BINS] = " bins",           [CONSTRAINT_CARDINALITY] = " cardinality",
        [CONSTRAINT_GROUP] = " group",         [CONSTRAINT_LARGE] = " large",
        [CONSTRAINT_SUBSET] = " subset",       [CONSTRAINT_SUBSET_ROW] = " subset-row",
        [CONSTRAINT_LEFT_SIZE] = " left-size", [CONSTRAINT_LEFT_ZEROS] = " left-zeros"};
    const column *subject = &constraint->subject;
    text_append(text, names[constraint->type]);
    append_integer(text, (int64_t)subject->mode);
    append_integer(text, (int64_t)constraint->end_mode);
    append_integer(text, (int64_t)subject->length);
    for (size_t place = 0; place < subject->length; place++) {
        append_integer(text, subject->entries[place].size_index);
        append_integer(text, subject->entries[place].count);
    }
}

static char *finish_with_prices(text *text, const master *master) {
    const prices *prices = &master->bound.prices;
    append_integer(text, prices->multiplier);
    text_append(text, " ");
    text_append_number(text, prices->divisor, 1);
    for (size_t index = 0; index < master->instance.size_count; index++)
        append_integer(text, prices->sizes[index]);
    for (size_t index = 0; index < prices->constraint_count; index++) {
        append_integer(text, prices->constraints[index].price);
        append_row(text, &prices->constraints[index].constraint);
    }
    append_weights(text, master);
    text_append(text, "\"");
    return text_finish(text);
}

char *step_for_leaf(const master *master) {
    text step = {0};
    text_append(&step, ",\n\"leaf");
    return finish_with_prices(&step, master);
}

char *step_for_enumeration(const master *master) {
    text step = {0};
    text_append(&step, ",\n\"list");
    append_integer(&step, master->bound.most_gain);
    return finish_with_prices(&step, master);
}

void append_split(text *text, const constraint *at_most) {
    text_append(text, ",\n\"split");
    append_row(text, at_most);
    append_integer(text, at_most->limit);
    text_append(text, "\"");
}

void append_dominant_bins(text *text, const packing *dominant) {
    for (size_t index = 0; index < dominant->pattern_count; index++) {
        text_append(text, ",\n\"fix");
        append_integer(text, dominant->patterns[index].copies);
        append_integer(text, dominant->patterns[index].entry_count);
        for (size_t place = 0; place < dominant->patterns[index].entry_count; place++)
            append_integer(text, packing_entries(dominant, index)[place].size_index);
        text_append(text, "\"");
    }
    text_append(text, ",\n\"rest\"");
}
