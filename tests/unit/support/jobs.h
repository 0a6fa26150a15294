/* Seeded instances with kinds, stock, groups and resources, and their optimum by brute force. */
#ifndef GCBP_TESTS_JOBS_H
#define GCBP_TESTS_JOBS_H

#include "model/instance.h"

#define JOB_ITEM_LIMIT 12
#define JOB_KIND_LIMIT 4
#define JOB_RESOURCE_LIMIT 4

/* An instance with its own arrays. It points into itself, so do not copy it. */
typedef struct job_sample {
    instance instance;
    int64_t spacing, trims[JOB_KIND_LIMIT]; /* already folded into the sizes and capacities */
    int64_t sizes[JOB_ITEM_LIMIT], true_sizes[JOB_ITEM_LIMIT], counts[JOB_ITEM_LIMIT];
    int64_t uses[JOB_ITEM_LIMIT * JOB_RESOURCE_LIMIT], limits[JOB_KIND_LIMIT][JOB_RESOURCE_LIMIT];
    int32_t groups[JOB_ITEM_LIMIT];
    kind kinds[JOB_KIND_LIMIT];
    level levels[JOB_KIND_LIMIT * JOB_ITEM_LIMIT];
} job_sample;

/* Mixes stock and shortage, groups with own and shared kinds, trim, spacing, sizes of 0, item limits, and zero,
 * flat and jagged costs. Every item fits some kind of its group. */
void job_sample_draw(job_sample *sample, uint64_t seed, int most_items, int most_resources);

typedef struct job_optimum {
    shortfall shortfall;
    wide cost;
} job_optimum;

job_optimum job_brute_force(const instance *instance);

#endif
