/* The stock after a job, as a table that --bins reads. */
#ifndef GCBP_CLI_WRITE_STOCK_H
#define GCBP_CLI_WRITE_STOCK_H

#include "write/answer.h"

/* Refuses now what could not be written, or not without loss. */
bool stock_is_possible(const items *input, const char *path, bool replaces_table);

/* A workbook or JSON if the name of `out` ends so, and else CSV. */
bool write_stock(const answer *solved, output *out);

#endif
