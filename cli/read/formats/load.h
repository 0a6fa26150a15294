/* Loads a table from a file in any format: text, a workbook or JSON. */
#ifndef GCBP_CLI_READ_FORMATS_LOAD_H
#define GCBP_CLI_READ_FORMATS_LOAD_H

#include "read/formats/workbook.h"

/* As source_load. The caller frees the source, also after a failure. */
bool table_load(const char *path, const char *encoding, sheet_choice sheet, source *loaded);

/* The same for a file that is already in memory. */
bool table_copy(span bytes, const char *name, sheet_choice sheet, source *copy);

#endif
