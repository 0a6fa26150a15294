/* The command's own limits. docs/input.md lists them with the library's. */
#ifndef GCBP_CLI_BASE_INPUT_LIMITS_H
#define GCBP_CLI_BASE_INPUT_LIMITS_H

#include <stdint.h>

#define FILE_BYTE_LIMIT UINT64_C(4000000000) /* so that an offset fits in 32 bits */
#define LINE_BYTE_LIMIT 1000000
#define COLUMN_LIMIT 1000
#define ROW_LIMIT 100000000
#define LINES_ABOVE_HEADER_LIMIT 1000
#define NUMBER_LENGTH_LIMIT 400
#define COST_ROW_LIMIT 1000000
#define UNPACKED_BYTE_LIMIT 300000000 /* of a workbook */
#define NESTING_LIMIT 64
#define GROUP_COLUMN_LIMIT 8
#define RESOURCE_LIMIT 16
#define CSV_ROW_LIMIT 100000000
#define HTML_PATTERN_LIMIT 20000
#define HTML_LIST_LIMIT 500 /* lines to buy, or of items left out */
#define HTML_BYTE_LIMIT 30000000

#endif
