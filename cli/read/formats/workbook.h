/* Excel workbooks (.xlsx): finds the sheet, and rewrites it as CSV. */
#ifndef GCBP_CLI_READ_FORMATS_WORKBOOK_H
#define GCBP_CLI_READ_FORMATS_WORKBOOK_H

#include "read/files/source.h"

typedef struct sheet_choice {
    const char *name;   /* or its number from 1; NULL for the only sheet with data */
    const char *option; /* that gives it, for messages; NULL if there is none */
} sheet_choice;

bool workbook_rewrite(source *text, sheet_choice choice);

#endif
