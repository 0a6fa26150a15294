/* A cost function, once it has been read. */
#ifndef GCBP_MODEL_COST_LEVELS_H
#define GCBP_MODEL_COST_LEVELS_H

#include "model/instance.h"

typedef struct cost_levels {
    level *levels; /* for the caller to free; as in `instance` */
    size_t level_count;
    wide denominator; /* a level costs cost / denominator in the user's units */
} cost_levels;

#endif
