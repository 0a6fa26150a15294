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

size_t unit_column_find(const table *layout, size_t subject, const char *header_unit) {
    span subject_name = table_column_name(layout, subject);
    size_t found = NO_COLUMN;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        bool is_named = name_gives_unit_of(name, subject_name);
        if (column == subject || (!is_named && (column != subject + 1 || name_fit(name, ROLE_UNIT) > FIT_HINTED)))
            continue;
        unit_tally cells = take_tally(layout, column, name_dimension(subject_name), header_unit);
        if (is_named && name_sense(name) == SENSE_NONE && subject_has_rival(layout, subject, column))
            continue;
        if (cells.fitting == 0 || (header_unit != NULL && !cells.has_header_unit))
            continue;
        if (is_named && name_sense(name) != SENSE_NONE)
            return column;
        bool is_borne_out = (is_named ? 2 * cells.fitting >= cells.filled && cells.fitting > cells.pieces &&
                                            (!cells.has_only_letters || cells.fitting == cells.filled)
                                      : cells.fitting == cells.filled && !cells.has_only_letters);
        if (is_borne_out && (found == NO_COLUMN || column == subject + 1))
            found = column;
    }
    return found;
}
