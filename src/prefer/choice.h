/* The state of a choice among packings, and the one way in for a candidate. Packings are ranked by what they leave
 * out, then by cost, and only then by the preference.
 *
 * For `offcut` and `balance` each bin has a *measure*: its offcut or its load. A packing's *profile* lists the
 * measures, largest first and followed by zeros. Profiles are compared as words in a dictionary are. */
#ifndef GCBP_PREFER_CHOICE_H
#define GCBP_PREFER_CHOICE_H

#include "base/sort.h"
#include "model/terms.h"
#include "search/search.h"

typedef struct choice {
    search *search; /* its best packing is the one chosen so far, in normal form */
    const instance *instance;
    preference preference;
    const terms *terms; /* give the true units */
    keyed *profile;     /* of that packing: for each pattern its measure and its index, largest first */
    int64_t value;
    int64_t work;     /* done so far */
    int64_t patience; /* the work to spend after the last gain */
    uint64_t random;
} choice;

/* False when memory is short. Close the choice in either case. */
bool choice_open(choice *choice, search *search, const terms *terms);
void choice_close(choice *choice);

/* Checks the candidate, keeps it if it ranks first, and returns whether it did. The candidate is left empty, and is
 * still the caller's to free. */
bool choice_offer(choice *choice, packing *candidate);

/* Of a bin that holds at least one item, and whose sizes add up to `load`. */
static inline int64_t choice_measure(const choice *choice, size_t kind_index, int64_t load) {
    const gcbp_kind *given = &choice->terms->kinds[kind_index];
    if (choice->preference == PREFER_BALANCE)
        return terms_true_size(choice->terms, load) + given->trim;
    return larger(0, given->capacity - given->trim - choice->terms->size_unit * load);
}

/* The most load, up to the kind's capacity, whose measure is `measure` or better. Negative if there is none. An
 * offcut must be positive. */
int64_t choice_most_load(const choice *choice, size_t kind_index, int64_t measure);

/* Whether the first measure, or number of patterns, is strictly better than the second. */
static inline bool choice_prefers(const choice *choice, int64_t first, int64_t second) {
    return choice->preference == PREFER_OFFCUT ? first > second : first < second;
}

static inline bool choice_is_complete(const choice *choice) {
    return shortfall_is_within(choice->search->shortfall, (shortfall){0, 0});
}

#endif
