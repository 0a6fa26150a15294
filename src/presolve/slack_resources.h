/* Resources that can never bind. */
#ifndef GCBP_PRESOLVE_SLACK_RESOURCES_H
#define GCBP_PRESOLVE_SLACK_RESOURCES_H

#include "model/instance.h"

/* A set of resources, with a bit for each, such that a bin that keeps their limits, its capacity and its item limit
 * keeps all other limits too. */
unsigned binding_resources(const instance *instance);

#endif
