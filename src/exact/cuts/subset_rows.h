/* Finding subset-row cuts on three sizes (see CONSTRAINT_SUBSET_ROW) that the LP's solution breaks. */
#ifndef GCBP_EXACT_CUTS_SUBSET_ROWS_H
#define GCBP_EXACT_CUTS_SUBSET_ROWS_H

#include "exact/master/solution.h"

/* Adds the most broken ones to the master. Returns how many, or -1 when memory is short. */
int separate_subset_rows(master *master, const solution *solution);

#endif
