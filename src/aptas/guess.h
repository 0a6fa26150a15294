/* Section 4, first half: the guess that splits the items into a sparse and a dense instance.
 *
 * Sort the items, largest first. The guess is the number of sparse items, Pi, and q^3 breakpoints. Class i is the
 * ceil(Pi/q^3) or floor(Pi/q^3) items from breakpoint i on, and each is rounded up to the breakpoint's size. The
 * rest of that class, up to the next breakpoint, is dense, and so is the class before the first breakpoint.
 *
 * A breakpoint is a position in the sorted order, so a size of zero means nothing special. Among equal items the
 * earliest free position is as good as any other; so a breakpoint's size is all that has to be guessed. */
#ifndef GCBP_APTAS_GUESS_H
#define GCBP_APTAS_GUESS_H

#include "model/packing.h"

/* The arrays hold a count for each size of the instance. */
typedef struct guess {
    const instance *instance;
    int64_t q;
    int64_t sparse_items; /* Pi */
    int64_t dense_items;
    int64_t *rounded; /* the sparse items, each counted under its breakpoint's size */
    int64_t *sparse;  /* the same items under their own sizes */
    int64_t *dense;
} guess;

/* The functions that return bool return false when memory is short, unless they say otherwise. */
bool guess_open(guess *guess, const instance *instance, int64_t q);
void guess_close(guess *guess);

static inline int64_t guess_class_count(int64_t q) {
    return q * q * q;
}

/* Rounding already costs up to a share epsilon, so guided runs do not try to close a gap as small as this. */
static inline double negligible_gap(int64_t q) {
    return 0.25 / (double)(q * q);
}

/* Makes the guess that the proof of Lemma 1 reads off a packing, and appends that packing's sparse and dense bins
 * to the last two arguments. */
bool guess_read_off(guess *guess, const packing *bins, packing *sparse_bins, packing *dense_bins);

/* Steps through every guess, from Pi = n down to 0. `breakpoints` has room for min(n, q^3) positions, and keeps
 * them between calls. guess_next returns false after the last guess. */
void guess_first(guess *guess, int64_t *breakpoints);
bool guess_next(guess *guess, int64_t *breakpoints);

/* An upper limit on the number of guesses, exact when all sizes differ. It may be infinite. */
double guess_count(const instance *instance, int64_t q);

/* The number of multisets of `size` things of `choices` sorts. It may be infinite. */
double multiset_count(int64_t choices, int64_t size);

#endif
