/* gcbp_result_item_bins: the bin of each item. */
#include <stdlib.h>

#include "api/assignment.h"
#include "base/memory.h"

#define LOOK_AHEAD 8

/* The places that one pattern has for one size: `count` in each bin from `bin` up to `end`. */
typedef struct run {
    int64_t bin, end;
    int64_t count, taken; /* of the first of those bins */
} run;

typedef struct run_range {
    size_t current, end;
} run_range;

/* Lists the runs by size, and within a size in the order of the bins. */
static void list_runs(const gcbp_result *result, run *runs, run_range *ranges) {
    const packing *packing = &result->packing;
    for (size_t index = 0; index < packing->pattern_count; index++)
        for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
            ranges[packing_entries(packing, index)[place].size_index].end++;
    for (size_t index = 0, start = 0; index < result->solved.histogram.size_count; index++) {
        size_t length = ranges[index].end;
        ranges[index] = (run_range){start, start};
        start += length;
    }
    int64_t bin = 0;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        const entry *entries = packing_entries(packing, index);
        int64_t end = bin + packing->patterns[index].copies;
        for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
            runs[ranges[entries[place].size_index].end++] = (run){bin, end, entries[place].count, 0};
        bin = end;
    }
}

/* False if an item finds no place. Otherwise every place is taken, as there are as many as items. */
static bool label_items(const histogram *histogram, const rows *rows, const size_finder *finder, run *runs,
                        run_range *ranges, int64_t *restrict bins) {
    for (size_t row = 0; row < rows->row_count; row++) {
        run_range *range = &ranges[index_of_row(histogram, finder, rows, row)];
        for (int64_t left = rows_count(rows, row); left > 0; left--) {
            if (range->current == range->end)
                return false;
            run *run = &runs[range->current];
            *bins++ = run->bin;
            int64_t is_full = ++run->taken == run->count;
            run->taken &= is_full - 1;
            run->bin += is_full;
            range->current += run->bin == run->end;
        }
    }
    return true;
}

static gcbp_error label_by_runs(const gcbp_result *result, const rows *rows, const size_finder *finder,
                                int64_t *bins) {
    run *runs = array_new(result->packing.entry_count, sizeof *runs);
    run_range *ranges =
        array_new(result->solved.histogram.size_count + 1, sizeof *ranges); /* the last, for no size, is empty */
    gcbp_error error = GCBP_ERROR_MEMORY;
    if (runs != NULL && ranges != NULL) {
        list_runs(result, runs, ranges);
        error =
            label_items(&result->solved.histogram, rows, finder, runs, ranges, bins) ? GCBP_OK : GCBP_ERROR_INPUT;
    }
    free(runs);
    free(ranges);
    return error;
}

/* Where runs would be short, a list of every item's place is smaller. It has the bins by size, and then in their
 * order; the last of a size is marked. `next` has each size's first place, counted from 1. */
#define LAST_PLACE (UINT32_C(1) << 31)

static void list_places(const gcbp_result *result, uint32_t *places, uint32_t *next) {
    const packing *packing = &result->packing;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        const entry *entries = packing_entries(packing, index);
        for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
            next[entries[place].size_index] += (uint32_t)(entries[place].count * packing->patterns[index].copies);
    }
    for (size_t index = 0, end = 1; index < result->solved.histogram.size_count; index++) {
        end += next[index];
        next[index] = (uint32_t)end;
        places[end - 1] = LAST_PLACE;
    }
    uint32_t bin = (uint32_t)packing_bins(packing);
    for (size_t index = packing->pattern_count; index-- > 0;) {
        const entry *entries = packing_entries(packing, index);
        for (int64_t copy = 0; copy < packing->patterns[index].copies; copy++) {
            bin--;
            for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
                for (int64_t item = 0; item < entries[place].count; item++)
                    places[--next[entries[place].size_index]] |= bin;
        }
    }
}

/* With many sizes, each step of a look-up misses the cache. So later rows start their steps early. */
static inline void fetch_ahead(const int64_t *sizes, const size_finder *finder, const uint32_t *places,
                               const uint32_t *next) {
    __builtin_prefetch(size_finder_bucket(finder, sizes[3 * LOOK_AHEAD]));
    size_t near = *size_finder_bucket(finder, sizes[2 * LOOK_AHEAD]);
    __builtin_prefetch(finder->sizes + near);
    __builtin_prefetch(next + near);
    __builtin_prefetch(places + next[size_finder_position(finder, sizes[LOOK_AHEAD])]);
}

static gcbp_error label_by_places(const gcbp_result *result, const rows *rows, const size_finder *finder,
                                  int64_t *restrict bins) {
    uint32_t *places = array_new((size_t)result->items + 1, sizeof *places);
    uint32_t *next =
        array_new(result->solved.histogram.size_count + 1, sizeof *next); /* 0 for a size with no place left */
    gcbp_error error = places != NULL && next != NULL ? GCBP_OK : GCBP_ERROR_MEMORY;
    if (error == GCBP_OK)
        list_places(result, places, next);
    for (size_t row = 0; error == GCBP_OK && row < rows->row_count; row++) {
        if (finder->size_count > CACHED_SIZES && row + 3 * LOOK_AHEAD < rows->row_count)
            fetch_ahead(rows->sizes.values + row, finder, places, next);
        uint32_t *place = &next[index_of_row(&result->solved.histogram, finder, rows, row)];
        for (int64_t left = rows_count(rows, row); left > 0; left--) {
            error = *place == 0 ? GCBP_ERROR_INPUT : error;
            *bins++ = places[*place] & ~LAST_PLACE;
            *place = *place == 0 || places[*place] >= LAST_PLACE ? 0 : *place + 1;
        }
    }
    free(places);
    free(next);
    return error;
}

/* The patterns of what is left out were numbered as further bins. */
static void mark_unpacked(const gcbp_result *result, int64_t *bins, size_t length) {
    int64_t extra = (int64_t)(result->packing.pattern_count - result->bin_patterns);
    int64_t true_bins = extra == 0 ? 0 : packing_bins(&result->packing) - extra;
    for (size_t item = 0; extra > 0 && item < length; item++)
        bins[item] = bins[item] < true_bins ? bins[item] : -1;
}

gcbp_error gcbp_result_item_bins(const gcbp_result *result, gcbp_problem *problem, int64_t *bins, size_t length) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (result == NULL || length != (size_t)result->items || (bins == NULL && length > 0))
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the array of bins must have one place for each item");
    if (!has_same_shape(&problem->rows, result))
        return refuse_other_problem(problem);
    size_finder finder;
    bool has_short_runs = length < LAST_PLACE && length < 8 * result->packing.entry_count;
    gcbp_error error = GCBP_ERROR_MEMORY;
    if (open_row_finder(&finder, result))
        error = (has_short_runs ? label_by_places : label_by_runs)(result, &problem->rows, &finder, bins);
    size_finder_close(&finder);
    if (error == GCBP_OK)
        mark_unpacked(result, bins, length);
    if (error == GCBP_ERROR_INPUT)
        return refuse_other_problem(problem);
    return error == GCBP_OK ? GCBP_OK : fail_for_memory(&problem->failure);
}
