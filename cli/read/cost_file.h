/* --cost-file: a table with the columns items and cost, read as tiers. */
#ifndef GCBP_CLI_READ_COST_FILE_H
#define GCBP_CLI_READ_COST_FILE_H

#include "read/files/source.h"

/* Gives the problem its cost. `decimal` is the value of --decimal, or NULL. */
bool cost_file_read(const source *text, const char *decimal, gcbp_problem *problem);

#endif
