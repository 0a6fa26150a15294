/* What a column's name says about its contents. */
#ifndef GCBP_CLI_READ_TABLES_NAMES_H
#define GCBP_CLI_READ_TABLES_NAMES_H

#include "base/span.h"

typedef enum role { ROLE_SIZE, ROLE_COUNT, ROLE_ID, ROLE_COST, ROLE_ITEMS } role;

typedef enum fit {
    FIT_NONE,
    FIT_DOUBTFUL, /* "amount" may be a count, or a price */
    FIT_LOOSE,    /* "Cut length", "height" */
    FIT_USUAL,    /* "Length (mm)", "qty" */
    FIT_EXACT     /* "size", "count", "id" */
} fit;

fit name_fit(span name, role wanted);

/* The unit in "Length (mm)", "length_mm" or "Weight in kg", as from unit_named, or NULL. */
const char *name_unit(span name);

/* Whether the user's `choice` names this column: as it stands, or but for case, punctuation and a unit. */
bool name_is_chosen(span name, const char *choice, bool exactly);

#endif
