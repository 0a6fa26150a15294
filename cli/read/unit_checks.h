/* A number without a unit is taken to be in the bins'. These checks tell where it is probably in another. */
#ifndef GCBP_CLI_READ_UNIT_CHECKS_H
#define GCBP_CLI_READ_UNIT_CHECKS_H

#include "read/items.h"

/* After items_start. `bins_unit` may be NULL. */
bool units_check(const items *found, const options *given, const char *bins_unit);

#endif
