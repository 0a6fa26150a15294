#include "read/kind_sharing.h"

#include "base/arrays.h"
#include "read/numbers/numeral.h"

typedef struct sharing {
    bin_kinds *kinds;
    size_t column_count;
    size_t *partial, partial_count; /* the kinds that name some of the group columns, but not all */
    bin_kind *originals;            /* as they were read, in the same order */
} sharing;

static bool is_partial(const bin_kind *kind, size_t column_count) {
    size_t named = 0;
    for (size_t index = 0; index < column_count; index++)
        named += kind->group_cells[index] != NULL;
    return named > 0 && named < column_count;
}

static bool serves(const bin_kind *kind, const group_name *name, size_t column_count) {
    for (size_t index = 0; index < column_count; index++) {
        const char *own = kind->group_cells[index];
        if (own != NULL && (strlen(own) != name->cells[index].length || !span_starts_with(name->cells[index], own)))
            return false;
    }
    return true;
}

/* The first group gets the kind itself, and each later one a copy at the end. */
static bool offer_group(sharing *state, const group_name *name) {
    char *kept = NULL;
    for (size_t index = 0; index < state->partial_count; index++) {
        const bin_kind *original = &state->originals[index];
        bin_kind *kind = &state->kinds->list[state->partial[index]];
        if (!serves(original, name, state->column_count))
            continue;
        if (kind->group != original->group && original->stock > 0)
            return refuse(original->where,
                          "this kind's limited stock would be shared by the groups '%.100s' and '%.100s', but not "
                          "by all; give it a cell in every group column, or leave its stock unlimited",
                          kind->group, name->text);
        if (kind->group != original->group && (kind = kinds_append(state->kinds, original->where)) == NULL)
            return false;
        if (kept == NULL && !kinds_keep(state->kinds, span_of(name->text), &kept))
            return false;
        *kind = *original;
        kind->group = kept;
    }
    return true;
}

/* A problem of its own tells the new groups from the known. */
static bool offer_all(sharing *state, const grouping *groups, const table *item_table, size_t size_column,
                      gcbp_problem *names) {
    scanner reader = item_table->body;
    record row;
    group_name name;
    for (int32_t known = 0, number; table_next_record(item_table, &reader, &row);) {
        if (!is_numeral(record_value(&row, size_column)))
            continue;
        if (!group_name_read(&name, groups->item_columns, groups->count, item_table, &row) ||
            !library_agrees(gcbp_add_group(names, name.text, &number), names,
                            source_place(item_table->text, row.line, 0)) ||
            (number == known && !offer_group(state, &name)))
            return false;
        known += number == known;
    }
    return true;
}

bool kinds_share_among_groups(bin_kinds *kinds, const grouping *groups, const table *item_table,
                              size_t size_column) {
    sharing state = {.kinds = kinds, .column_count = groups->count};
    size_t count = 0;
    for (size_t index = 0; index < kinds->count; index++)
        count += is_partial(&kinds->list[index], groups->count);
    if (count == 0)
        return true;
    if ((state.partial = kinds_allocate(kinds, count * sizeof *state.partial)) == NULL ||
        (state.originals = kinds_allocate(kinds, count * sizeof *state.originals)) == NULL)
        return false;
    for (size_t index = 0; index < kinds->count; index++) {
        if (is_partial(&kinds->list[index], groups->count)) {
            state.originals[state.partial_count] = kinds->list[index];
            state.partial[state.partial_count++] = index;
        }
    }
    gcbp_problem *names = gcbp_problem_new();
    bool was_shared =
        names == NULL ? fail_out_of_memory() : offer_all(&state, groups, item_table, size_column, names);
    gcbp_problem_free(names);
    return was_shared;
}
