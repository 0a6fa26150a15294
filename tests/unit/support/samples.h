/* Seeded instances, and their optimum by brute force. */
#ifndef GCBP_TESTS_SAMPLES_H
#define GCBP_TESTS_SAMPLES_H

#include "search/search.h"

#define SAMPLE_ROOM 256
#define BRUTE_FORCE_LIMIT 16

/* An instance with its own arrays. It points into itself, so do not copy it. */
typedef struct sample {
    instance instance;
    int64_t sizes[SAMPLE_ROOM], counts[SAMPLE_ROOM];
    level levels[SAMPLE_ROOM];
} sample;

/* From single items in any order, and the table f(1), ..., f(table_length). */
void sample_build(sample *sample, const int64_t *items, size_t item_count, int64_t capacity, const int64_t *table,
                  size_t table_length);

/* From 1 to `most_items` items, with small and huge capacities, zero sizes, ties and item limits, under flat,
 * convex, concave, tiered and jagged costs, some with f(1) = 0. */
void sample_draw(sample *sample, uint64_t seed, int most_items);

/* The optimum, for up to BRUTE_FORCE_LIMIT items. */
wide brute_force(const instance *instance);

/* One thread, no time limit. */
settings test_settings(void);

/* The same instance through the public interface. */
gcbp_problem *problem_of(const instance *instance);

#endif
