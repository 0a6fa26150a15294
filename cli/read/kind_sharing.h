/* A kind serves one group or all. But with the group columns order and material, a kind that names only its
 * material serves several: it is then listed once for each. */
#ifndef GCBP_CLI_READ_KIND_SHARING_H
#define GCBP_CLI_READ_KIND_SHARING_H

#include "read/groups.h"
#include "read/kinds.h"

bool kinds_share_among_groups(bin_kinds *kinds, const grouping *groups, const table *item_table,
                              size_t size_column);

#endif
