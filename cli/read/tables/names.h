/* What a column's name says about its contents. */
#ifndef GCBP_CLI_READ_TABLES_NAMES_H
#define GCBP_CLI_READ_TABLES_NAMES_H

#include "read/numbers/units.h"

typedef enum role {
    ROLE_SIZE,
    ROLE_COUNT,
    ROLE_ID,
    ROLE_COST,
    ROLE_ITEMS, /* in a cost file */
    ROLE_CAPACITY,
    ROLE_STOCK,
    ROLE_MAX_ITEMS,
    ROLE_TRIM,
    ROLE_MATERIAL,
    ROLE_UNIT,     /* "Unit", "weight_unit" */
    ROLE_PROPERTY, /* a number that is neither a size nor a count, such as an angle or a year */
    ROLE_RESOURCE  /* has no names of its own */
} role;

typedef enum fit {
    FIT_NONE,
    FIT_DOUBTFUL, /* "amount" may be a count, or a price */
    FIT_HINTED,   /* "L", "Anz.", "Lineitem quantity": enough where no column has a better name */
    FIT_LOOSE,    /* "Cut length", "height" */
    FIT_USUAL,    /* "Length (mm)", "qty" */
    FIT_EXACT     /* "size", "count", "id" */
} fit;

fit name_fit(span name, role wanted);

/* What a name measures, be it an item's size or not: "Stock length" speaks of a length too. */
typedef enum sense {
    SENSE_NONE,
    SENSE_LENGTH,
    SENSE_WIDTH,
    SENSE_WEIGHT,
    SENSE_DATA,
    SENSE_OTHER, /* height, volume, mass, duration */
    SENSE_SIZE
} sense;

sense name_sense(span name);

/* By the name's unit, or else by its sense. */
dimension name_dimension(span name);

/* The unit in "Length (mm)", "length_mm" or "Weight in kg", as from unit_named, or NULL. */
const char *name_unit(span name);

/* Whether one of the name's words, in brackets or not, is among `list`. */
bool name_has_word(span name, const char *list);

/* Whether a column such as "Length unit" can speak of the column named `subject`. */
bool name_gives_unit_of(span name, span subject);

#define CORE_WORDS "cpu cpus vcpu vcpus cores"

/* Whether `name` is `subject` but for its unit, and for words such as these. */
#define BOUND_WORDS "max maximum limit capacity allocatable total"
bool name_bounds(span name, span subject);

bool names_agree_but_for_units(span left, span right);

/* Whether the user's `choice` names this column: as it stands, or but for case, punctuation and a unit. */
bool name_is_chosen(span name, const char *choice, bool exactly);

#endif
