/* Reads a job's items and bins into a problem. */
#ifndef GCBP_CLI_READ_INPUT_H
#define GCBP_CLI_READ_INPUT_H

#include "read/items.h"

/* Reads `found->text`, and with --bins `found->kind_text`. The problem gets its measures, resources, kinds and
 * items. */
bool input_read(items *found, const options *given, gcbp_problem *problem);

#endif
