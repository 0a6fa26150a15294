/* A column named "Length unit" speaks of the length, whatever it holds. One named just "Unit" may as well tell how
 * the goods are sold, and one with no such name may be anything, so their cells must bear it out. */
#include "read/tables/unit_column.h"

typedef struct unit_tally {
    size_t filled, fitting, pieces;
    bool has_header_unit;
    bool has_only_letters; /* such as S, M and L, which also spell units */
} unit_tally;

static unit_tally take_tally(const table *layout, size_t column, dimension wanted, const char *header_unit) {
    unit_tally found = {.has_only_letters = true};
    scanner reader = layout->body;
    record row;
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); seen++) {
        span value = record_value(&row, column);
        const char *unit = unit_named(value);
        if (wanted == DIMENSION_NONE && unit_measures(unit))
            wanted = unit_dimension(unit);
        found.filled += value.length > 0;
        found.fitting += unit != NULL && unit_dimension(unit) == wanted;
        found.pieces += unit_counts_pieces(unit);
        found.has_header_unit |= unit != NULL && unit == header_unit;
        found.has_only_letters &= value.length == 0 || (value.length == 1 && value.text[0] < 'a');
    }
    return found;
}

/* In "Volume, Weight, Unit", the unit is the weight's. */
static bool subject_has_rival(const table *layout, size_t subject, size_t column) {
    span neighbour = table_column_name(layout, column == 0 ? subject : column - 1),
         own = table_column_name(layout, subject);
    return name_fit(neighbour, ROLE_SIZE) > FIT_NONE && name_sense(neighbour) != name_sense(own) &&
           name_dimension(own) == DIMENSION_NONE;
}

/* Most columns show by their first cell that they hold no units. */
static bool starts_with_a_unit(const table *layout, size_t column) {
    scanner reader = layout->body;
    record row;
    return table_next_sample(layout, &reader, &row) && unit_measures(unit_named(record_value(&row, column)));
}

static bool is_borne_out(unit_tally cells, bool is_named) {
    if (!is_named)
        return cells.fitting == cells.filled && !cells.has_only_letters;
    return 2 * cells.fitting >= cells.filled && cells.fitting > cells.pieces &&
           (!cells.has_only_letters || cells.fitting == cells.filled);
}

static bool holds_several_words(const table *layout, size_t column) {
    return table_profile(layout, column).numbers == 0 && table_column_varies(layout, column);
}

size_t unit_column_find(const table *layout, size_t subject, const char *header_unit) {
    span subject_name = table_column_name(layout, subject);
    size_t found = NO_COLUMN, doubted = NO_COLUMN;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        bool is_named = name_gives_unit_of(name, subject_name), is_beside = column == subject + 1;
        bool is_about_it = is_named && name_sense(name) != SENSE_NONE;
        if (column == subject || (!is_named && name_fit(name, ROLE_UNIT) > FIT_HINTED) ||
            (!is_named && !is_beside &&
             (header_unit != NULL || name_dimension(subject_name) == DIMENSION_NONE ||
              !starts_with_a_unit(layout, column) ||
              (column > 0 && name_fit(table_column_name(layout, column - 1), ROLE_COUNT) == FIT_NONE &&
               is_mostly_numbers(table_profile(layout, column - 1))) ||
              !table_column_varies(layout, column))) ||
            (is_named && !is_about_it && subject_has_rival(layout, subject, column)))
            continue;
        unit_tally cells = take_tally(layout, column, name_dimension(subject_name), header_unit);
        if (is_about_it && header_unit == NULL && cells.pieces == 0 && holds_several_words(layout, column))
            return column; /* Units that differ are an error if they are unknown. */
        bool is_possible = cells.fitting > 0 && (header_unit == NULL || cells.has_header_unit);
        if (is_possible && is_about_it)
            return column;
        if (is_possible && is_borne_out(cells, is_named))
            found = found == NO_COLUMN || is_beside ? column : found;
        else if (is_named && is_beside && !cells.has_only_letters && cells.pieces < cells.filled &&
                 (cells.pieces == 0 || cells.fitting > 0) && (header_unit == NULL || cells.fitting > 0) &&
                 holds_several_words(layout, column))
            doubted = column;
    }
    if (found == NO_COLUMN && doubted != NO_COLUMN)
        warn_of(table_header_place(layout),
                "'%.*s' is not taken for the unit of '%.*s'; if it is, write units such as mm, in or kg there, and "
                "none in the heading",
                SHOWN(table_column_name(layout, doubted)), SHOWN(subject_name));
    return found;
}
