/* --limit: the further resources, their columns and their units. */
#ifndef GCBP_CLI_READ_RESOURCES_H
#define GCBP_CLI_READ_RESOURCES_H

#include "options/options.h"
#include "read/kinds.h"
#include "read/tables/spelling.h"

#define RESOURCE_NAME_ROOM 128

typedef struct resource {
    char name[RESOURCE_NAME_ROOM];
    bool has_limit, is_unlimited; /* by its option */
    char ample[24];               /* more than all items use together, where some bin has no limit */
    numeral limit;                /* for the kinds that have none of their own */
    const char *unit;             /* of the limits, or NULL */
    spelling uses;                /* the items' column */
} resource;

typedef struct resources {
    size_t count;
    resource list[RESOURCE_LIMIT];
} resources;

/* Reads the options, and finds each resource's column among the items'. */
bool resources_find(resources *found, const options *given, const table *item_table);

/* Gives them and the kinds to the problem, once the kinds have had their say about the units. */
bool resources_apply(resources *found, const bin_kinds *kinds, const spelling *counts, gcbp_problem *problem);

#endif
