/* JSON and JSON Lines as a table. A row is a number, an array of cells, or an object whose keys name the columns.
 */
#ifndef GCBP_CLI_READ_FORMATS_JSON_ROWS_H
#define GCBP_CLI_READ_FORMATS_JSON_ROWS_H

#include "read/files/source.h"

bool json_rows_rewrite(source *text);

#endif
