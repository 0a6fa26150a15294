/* A list with a size and its count on each line, and perhaps a label: 3x1200, 1200 (3) or "legs: 4 @ 2'-6"". */
#ifndef GCBP_CLI_READ_FORMATS_COUNTED_LIST_H
#define GCBP_CLI_READ_FORMATS_COUNTED_LIST_H

#include "options/options.h"
#include "read/tables/records.h"

/* If the lines from `top` are such a list, rewrites it with the columns size, count and perhaps id. */
bool counted_list_rewrite(source *text, scanner top, const options *given, bool *is_list);

#endif
