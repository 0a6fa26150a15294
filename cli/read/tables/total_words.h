/* Whether a cell speaks of a total. */
#ifndef GCBP_CLI_READ_TABLES_TOTAL_WORDS_H
#define GCBP_CLI_READ_TABLES_TOTAL_WORDS_H

#include "base/span.h"

typedef enum label {
    NO_LABEL,
    MENTIONS_TOTAL, /* "Oak Total", "Total Recall" */
    SAYS_TOTAL      /* "Grand total:", "Total length" */
} label;

label label_of(span value);

#endif
