#include "read/traits.h"

/* "Oak" and "oak." are two groups, but hardly meant so. */
static bool check_spelling(traits *pending, const char *name, place where) {
    char folded[GROUP_NAME_LIMIT + 1];
    size_t length = 0;
    for (const char *next = name; *next != '\0'; next++)
        if (*next != ' ' && (*next != '.' || is_digit(next[1])))
            folded[length++] = (char)(is_ascii_letter(*next) ? *next | ' ' : *next);
    folded[length] = '\0';
    int32_t number;
    if (!library_agrees(gcbp_add_group(pending->folded_names, folded, &number), pending->folded_names, where))
        return false;
    if (number < pending->folded_count && !pending->has_warned_of_spelling)
        warn_of(where,
                "the group '%.*s' differs from another only in its letter case, spaces or a point, but is kept "
                "apart from it; if they are one, spell them alike",
                SHOWN(span_of(name)));
    pending->has_warned_of_spelling |= number < pending->folded_count;
    pending->folded_count += number == pending->folded_count;
    return true;
}

static bool number_group(traits *pending, const char *name, place where, int32_t *number) {
    if (!library_agrees(gcbp_add_group(pending->problem, name, number), pending->problem, where))
        return false;
    if (*number < pending->group_count)
        return true;
    pending->group_count = *number + 1;
    return check_spelling(pending, name, where);
}

bool traits_open(traits *pending, const bin_kinds *kinds) {
    int32_t number;
    if (pending->groups->count > 0 && (pending->folded_names = gcbp_problem_new()) == NULL)
        return fail_out_of_memory();
    for (size_t index = 0; index < kinds->count; index++)
        if (kinds->list[index].group != NULL &&
            !number_group(pending, kinds->list[index].group, kinds->list[index].where, &number))
            return false;
    return true;
}

void traits_close(traits *pending) {
    gcbp_problem_free(pending->folded_names);
}

static bool read_group(traits *pending, const record *row) {
    const grouping *groups = pending->groups;
    group_name name;
    if (!group_name_read(&name, groups->item_columns, groups->count, pending->layout, row))
        return false;
    for (size_t index = 0; index < groups->count && !pending->has_warned_of_blank; index++) {
        pending->has_warned_of_blank = name.cells[index].length == 0;
        if (pending->has_warned_of_blank)
            warn_of(source_place(pending->layout->text, row->line, groups->item_columns[index] + 1),
                    "the group is empty, so this row and others like it form a group of their own; fill it in if "
                    "it is that of the row above");
    }
    return number_group(pending, name.text, source_place(pending->layout->text, row->line, 0),
                        &pending->group_numbers[pending->length]);
}

bool traits_read(traits *pending, const record *row) {
    if (pending->groups->count > 0 && !read_group(pending, row))
        return false;
    for (size_t index = 0; index < pending->limited->count; index++) {
        numeral *use = &pending->uses[index];
        if (!spelling_read(&pending->limited->list[index].uses, row, use))
            return false;
        pending->numerators[index][pending->length] = use->numerator;
        pending->denominators[index][pending->length] = use->denominator;
        pending->has_long_use |= use->denominator == 0;
    }
    pending->length++;
    return true;
}

/* In runs of rows with one denominator. */
static gcbp_error send_uses(const traits *pending, size_t index) {
    const int64_t *denominators = pending->denominators[index];
    gcbp_error error = GCBP_OK;
    for (size_t start = 0, end = 0; start < pending->length && error == GCBP_OK; start = end) {
        while (end < pending->length && denominators[end] == denominators[start])
            end++;
        error = denominators[start] == 0
                    ? gcbp_set_use(pending->problem, index, pending->sent + start, pending->uses[index].text)
                    : gcbp_set_uses(pending->problem, index, pending->sent + start, end - start,
                                    pending->numerators[index] + start, denominators[start]);
    }
    return error;
}

gcbp_error traits_send(traits *pending) {
    gcbp_error error = GCBP_OK;
    if (pending->groups->count > 0 && pending->length > 0)
        error = gcbp_set_groups(pending->problem, pending->sent, pending->length, pending->group_numbers);
    for (size_t index = 0; index < pending->limited->count && error == GCBP_OK; index++)
        error = send_uses(pending, index);
    pending->sent += pending->length;
    pending->length = 0;
    pending->has_long_use = false;
    return error;
}
