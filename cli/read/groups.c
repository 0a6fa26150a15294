#include "read/groups.h"

#include <stdio.h>

#include "read/tables/columns.h"

static bool is_among(const size_t *columns, size_t count, size_t column) {
    for (size_t index = 0; index < count; index++)
        if (columns[index] == column)
            return column != NO_COLUMN;
    return false;
}

static size_t column_named_like(const table *layout, span name) {
    char text[256];
    size_t second;
    (void)snprintf(text, sizeof text, "%.*s", (int)name.length, name.text);
    return layout == NULL || name.length == 0 || column_by_number(text) != NO_COLUMN
               ? NO_COLUMN
               : table_find_column(layout, text, &second);
}

/* The one column that is named like a material and is not among `columns`, or NO_COLUMN. */
static size_t only_material(const table *layout, const size_t *columns, size_t count) {
    size_t found = NO_COLUMN, seen = 0;
    for (size_t column = 0; column < layout->width; column++) {
        if (name_fit(table_column_name(layout, column), ROLE_MATERIAL) >= FIT_LOOSE &&
            !is_among(columns, count, column)) {
            found = column;
            seen++;
        }
    }
    return seen == 1 ? found : NO_COLUMN;
}

static bool add(grouping *found, size_t item_column, size_t kind_column) {
    if (is_among(found->item_columns, found->count, item_column))
        return true;
    if (found->count == GROUP_COLUMN_LIMIT)
        return refuse(NOWHERE, "there are more than the limit of %d group columns; join some of them into one",
                      GROUP_COLUMN_LIMIT);
    found->item_columns[found->count] = item_column;
    found->kind_columns[found->count++] = kind_column;
    return true;
}

static bool add_unasked(grouping *found, const table *item_table, size_t item_column, size_t kind_column) {
    note(table_header_place(item_table),
         "items that differ in '%.*s' share no bin, as the bins have such a column too; --group-column none packs "
         "them together",
         SHOWN(table_column_name(item_table, item_column)));
    return add(found, item_column, kind_column);
}

/* Columns of the same name go together. After them, so do "Material" in one table and "Profile" in the other. */
static bool add_materials(grouping *found, const table *item_table, const table *kind_table) {
    for (size_t column = 0; column < item_table->width; column++) {
        span name = table_column_name(item_table, column);
        if (name_fit(name, ROLE_MATERIAL) >= FIT_HINTED && column_named_like(kind_table, name) != NO_COLUMN &&
            !is_among(found->item_columns, found->count, column) &&
            !add_unasked(found, item_table, column, column_named_like(kind_table, name)))
            return false;
    }
    size_t of_kinds = only_material(kind_table, found->kind_columns, found->count);
    for (size_t index = 0; index < found->count && of_kinds != NO_COLUMN; index++) {
        if (found->kind_columns[index] == NO_COLUMN &&
            name_fit(table_column_name(item_table, found->item_columns[index]), ROLE_MATERIAL) >= FIT_LOOSE) {
            found->kind_columns[index] = of_kinds;
            return true;
        }
    }
    size_t of_items = only_material(item_table, found->item_columns, found->count);
    return of_items == NO_COLUMN || of_kinds == NO_COLUMN || add_unasked(found, item_table, of_items, of_kinds);
}

bool grouping_find(grouping *found, const options *given, const table *item_table, const table *kind_table) {
    size_t position = 0, column;
    if (option_is(given, OPTION_GROUP_COLUMN, "none"))
        return true;
    for (const char *choice; (choice = options_next(given, OPTION_GROUP_COLUMN, &position)) != NULL;) {
        if (!column_follow_option(item_table, OPTION_GROUP_COLUMN, choice, &column))
            return false;
        size_t of_kinds = column_named_like(kind_table, table_column_name(item_table, column));
        if (!add(found, column, of_kinds == NO_COLUMN ? column_named_like(kind_table, span_of(choice)) : of_kinds))
            return false;
    }
    return kind_table == NULL || add_materials(found, item_table, kind_table);
}

void grouping_mention_materials(const grouping *chosen, const options *given, const table *item_table,
                                const bool *is_taken) {
    size_t best = NO_COLUMN;
    fit least = chosen->count == 0 ? FIT_HINTED : FIT_LOOSE;
    for (size_t column = 0; column < item_table->width && !option_is(given, OPTION_GROUP_COLUMN, "none");
         column++) {
        fit named = name_fit(table_column_name(item_table, column), ROLE_MATERIAL);
        if (named >= least && !is_taken[column] && table_column_varies(item_table, column)) {
            best = column;
            least = named + 1;
        }
    }
    if (best == NO_COLUMN)
        return;
    messages_ask("group-column");
    table_offer_column(item_table, best);
    if (chosen->count == 0)
        messages_offer("none", "None: any items may share a bin");
    note(table_header_place(item_table),
         "items that differ in '%.*s' may share a bin; to keep them apart, give --group-column '%.*s'",
         SHOWN(table_column_name(item_table, best)), SHOWN(table_column_name(item_table, best)));
}

/* ---- Names ---- */

#define JOINT " / "
#define INNER_SLASH "\u2215" /* for a slash that could be taken for the joint, and make two groups one */

static size_t put_cell(char *text, span value, bool is_quoted, bool is_joined) {
    size_t length = 0;
    for (size_t index = 0; index < value.length; index++) {
        bool is_like_joint = is_joined && value.text[index] == '/' &&
                             (index == 0 || value.text[index - 1] == ' ') &&
                             (index + 1 == value.length || value.text[index + 1] == ' ');
        span piece = is_like_joint ? span_of(INNER_SLASH) : (span){value.text + index, 1};
        memcpy(text + length, piece.text, piece.length);
        length += piece.length;
        index += is_quoted && value.text[index] == '"';
    }
    return length;
}

bool group_name_read(group_name *name, const size_t *columns, size_t count, const table *layout,
                     const record *row) {
    size_t length = 0;
    for (size_t index = 0; index < count; index++) {
        span value = value_unguarded(record_value(row, columns[index]));
        place where = source_place(layout->text, row->line, columns[index] + 1);
        if (value_is_spreadsheet_error(value))
            return refuse(where, "the group is the error %.*s; mend its formula, or delete the row", SHOWN(value));
        if (length + strlen(JOINT) + 2 * value.length + strlen(INNER_SLASH) > GROUP_NAME_LIMIT)
            return refuse(where, "the group '%.*s...' is longer than the limit of %d bytes; shorten it",
                          SHOWN(value), GROUP_NAME_LIMIT / 2);
        if (index > 0) {
            memcpy(name->text + length, JOINT, sizeof JOINT);
            length += strlen(JOINT);
        }
        name->cells[index] = (span){name->text + length,
                                    put_cell(name->text + length, value,
                                             value.length > 0 && row->cells[columns[index]].is_quoted, count > 1)};
        length += name->cells[index].length;
    }
    name->text[length] = '\0';
    return true;
}
