#include "resources/exchange.h"

#include <float.h>

#include "base/platform.h"

#define LANES 8

typedef float lanes __attribute__((vector_size(4 * LANES), may_alias));
typedef int32_t lane_mask __attribute__((vector_size(4 * LANES)));

/* The last vector is filled up with the first subset. */
void exchange_table_set(exchange_table *table, exchange_side side) {
    table->side = side;
    for (size_t place = 0; place < (side.subset_count + LANES - 1) / LANES * LANES; place++) {
        subset subset = side.subsets[place < side.subset_count ? place : 0];
        for (size_t dimension = 0; dimension < table->dimensions; dimension++)
            table->sums[dimension][place] = table->shares[subset.first * table->dimensions + dimension] +
                                            table->shares[subset.second * table->dimensions + dimension];
    }
}

/* Each lane follows some of the table's subsets, and keeps its least penalty. Penalties are never negative, so
 * their bits are ordered as integers. */
static inline __attribute__((always_inline)) exchange find_among(const exchange_table *table,
                                                                 const exchange_side *other, size_t dimensions) {
    const exchange_side *own = &table->side;
    size_t vectors = (own->subset_count + LANES - 1) / LANES;
    lane_mask least = (lane_mask)((lanes){0} + FLT_MAX), names = {0};
    for (size_t place = 0; place < other->subset_count; place++) {
        const float *first = table->shares + other->subsets[place].first * dimensions;
        const float *second = table->shares + other->subsets[place].second * dimensions;
        for (size_t vector = 0; vector < vectors; vector++) {
            lanes penalty = {0};
            for (size_t dimension = 0; dimension < dimensions; dimension++) {
                lanes gain =
                    (first[dimension] + second[dimension]) - ((const lanes *)table->sums[dimension])[vector];
                lanes here = own->excess[dimension] + gain, there = other->excess[dimension] - gain;
                penalty += own->weights[dimension] * (lanes)((lane_mask)here & (here > 0)) +
                           other->weights[dimension] * (lanes)((lane_mask)there & (there > 0));
            }
            lane_mask is_less = (lane_mask)penalty < least;
            least = (is_less & (lane_mask)penalty) | (~is_less & least);
            names = (is_less & (int32_t)(place * SUBSET_LIMIT + vector * LANES)) | (~is_less & names);
        }
    }
    size_t best = 0;
    for (size_t lane = 1; lane < LANES; lane++)
        best = least[lane] < least[best] ? lane : best;
    size_t given = (size_t)names[best] % SUBSET_LIMIT + best;
    return (exchange){((lanes)least)[best], own->subsets[given < own->subset_count ? given : 0],
                      other->subsets[names[best] / SUBSET_LIMIT]};
}

/* The loop over few dimensions unrolls. */
static inline __attribute__((always_inline)) exchange find(const exchange_table *table,
                                                           const exchange_side *other) {
    switch (table->dimensions) {
    case 2:
        return find_among(table, other, 2);
    case 3:
        return find_among(table, other, 3);
    default:
        return find_among(table, other, table->dimensions);
    }
}

static exchange find_portably(const exchange_table *table, const exchange_side *other) {
    return find(table, other);
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static exchange find_with_avx2(const exchange_table *table,
                                                               const exchange_side *other) {
    return find(table, other);
}
#endif

exchange_finder *exchange_finder_fastest(void) {
#if defined(__x86_64__)
    if (processor_has(PROCESSOR_AVX2))
        return find_with_avx2;
#endif
    return find_portably;
}
