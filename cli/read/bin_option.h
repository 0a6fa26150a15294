/* --bin CAPACITY[xSTOCK][@SPEC] */
#ifndef GCBP_CLI_READ_BIN_OPTION_H
#define GCBP_CLI_READ_BIN_OPTION_H

#include "options/options.h"
#include "read/kinds.h"

/* Appends a kind for each --bin. Without a table of kinds, the first of them gives the unit. */
bool bin_options_read(const options *given, bin_kinds *kinds);

#endif
