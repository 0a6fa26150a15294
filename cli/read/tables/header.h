/* Finds a table's header below any titles, and with it the delimiter. */
#ifndef GCBP_CLI_READ_TABLES_HEADER_H
#define GCBP_CLI_READ_TABLES_HEADER_H

#include "read/tables/table.h"

/* Looks for a line that names a column of the role `key`, or the one that the user gave as `choice`, with
 * numbers below it. Returns whether there is one; if not, the layout stays as it was. */
bool header_find(table *layout, role key, const char *choice);

/* After header_find has found none: refuses if a limit on columns or on titles is the reason. */
bool header_check_limits(const table *layout, role key);

#endif
