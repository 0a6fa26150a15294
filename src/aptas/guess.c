#include "aptas/guess.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "rounding/grouping.h"

bool guess_open(guess *guess, const instance *instance, int64_t q) {
    *guess = (struct guess){
        .instance = instance,
        .q = q,
        .rounded = array_new(instance->size_count, sizeof *guess->rounded),
        .sparse = array_new(instance->size_count, sizeof *guess->sparse),
        .dense = array_new(instance->size_count, sizeof *guess->dense),
    };
    return guess->rounded && guess->sparse && guess->dense;
}

void guess_close(guess *guess) {
    free(guess->rounded);
    free(guess->sparse);
    free(guess->dense);
}

/* Derives the two instances from `rounded`: each class takes the largest items left at its breakpoint. */
static void split_items(guess *guess) {
    int64_t wanted = 0;
    guess->sparse_items = guess->dense_items = 0;
    for (size_t i = 0; i < guess->instance->size_count; i++) {
        wanted += guess->rounded[i];
        guess->sparse[i] = smaller(wanted, guess->instance->counts[i]);
        guess->dense[i] = guess->instance->counts[i] - guess->sparse[i];
        wanted -= guess->sparse[i];
        guess->sparse_items += guess->sparse[i];
        guess->dense_items += guess->dense[i];
    }
}

/* The breakpoints are those of linear grouping on the items in the packing's sparse bins. */
bool guess_read_off(guess *guess, const packing *bins, packing *sparse_bins, packing *dense_bins) {
    size_t size_count = guess->instance->size_count;
    memset(guess->sparse, 0, size_count * sizeof *guess->sparse);
    for (size_t i = 0; i < bins->pattern_count; i++) {
        const pattern *pattern = &bins->patterns[i];
        const entry *entries = packing_entries(bins, i);
        bool is_sparse = packing_pattern_items(bins, i) <= guess->q * guess->q;
        if (!packing_add(is_sparse ? sparse_bins : dense_bins, entries, pattern->entry_count, pattern->copies))
            return false;
        for (size_t j = 0; is_sparse && j < pattern->entry_count; j++)
            guess->sparse[entries[j].size_index] += entries[j].count * pattern->copies;
    }
    grouping_linear(guess->sparse, size_count, guess_class_count(guess->q), guess->rounded);
    split_items(guess);
    return true;
}

/* ---- Every guess in turn ---- */

static int64_t nonempty_classes(const guess *guess) {
    return smaller(guess->sparse_items, guess_class_count(guess->q));
}

static int64_t items_in_class(const guess *guess, int64_t class_index) {
    int64_t classes = guess_class_count(guess->q);
    return guess->sparse_items / classes + (class_index < guess->sparse_items % classes);
}

/* Puts breakpoint `first` at `position` and the later classes right behind it, and makes that guess. */
static void place_classes(guess *guess, int64_t *breakpoints, int64_t first, int64_t position) {
    memset(guess->rounded, 0, guess->instance->size_count * sizeof *guess->rounded);
    size_t size_index = 0;
    int64_t items_before = 0;
    for (int64_t i = 0; i < nonempty_classes(guess); i++) {
        if (i >= first) {
            breakpoints[i] = position;
            position += items_in_class(guess, i);
        }
        while (items_before + guess->instance->counts[size_index] <= breakpoints[i])
            items_before += guess->instance->counts[size_index++];
        guess->rounded[size_index] += items_in_class(guess, i);
    }
    split_items(guess);
}

void guess_first(guess *guess, int64_t *breakpoints) {
    guess->sparse_items = instance_items(guess->instance);
    place_classes(guess, breakpoints, 0, 0);
}

/* Moves the last breakpoint that can move on to the next size; when none can, lowers Pi. */
bool guess_next(guess *guess, int64_t *breakpoints) {
    int64_t items = guess->sparse_items + guess->dense_items;
    size_t size_index = guess->instance->size_count;
    int64_t next_size_start = items;
    int64_t items_to_place = 0;
    for (int64_t i = nonempty_classes(guess); i-- > 0;) {
        while (next_size_start - guess->instance->counts[size_index - 1] > breakpoints[i])
            next_size_start -= guess->instance->counts[--size_index];
        items_to_place += items_in_class(guess, i);
        if (next_size_start + items_to_place <= items) {
            place_classes(guess, breakpoints, i, next_size_start);
            return true;
        }
    }
    if (guess->sparse_items == 0)
        return false;
    guess->sparse_items--;
    place_classes(guess, breakpoints, 0, 0);
    return true;
}

double multiset_count(int64_t choices, int64_t size) {
    int64_t factors = smaller(choices - 1, size);
    double count = 1;
    for (int64_t i = 1; i <= factors && isfinite(count); i++)
        count = count * (double)(choices - 1 + size - factors + i) / (double)i;
    return count;
}

/* A guess is a multiset of breakpoint sizes. It is also fixed by how many dense items precede each class. */
double guess_count(const instance *instance, int64_t q) {
    int64_t items = instance_items(instance);
    double count = 0;
    for (int64_t sparse_items = 0; sparse_items <= items && isfinite(count); sparse_items++)
        count += multiset_count(smaller((int64_t)instance->size_count, items - sparse_items + 1),
                                smaller(sparse_items, guess_class_count(q)));
    return count;
}
