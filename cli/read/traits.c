#include "read/traits.h"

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
    gcbp_error error = gcbp_add_group(pending->problem, name.text, &pending->group_numbers[pending->length]);
    return library_agrees(error, pending->problem, source_place(pending->layout->text, row->line, 0));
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
