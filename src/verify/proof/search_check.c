#include "verify/proof/search_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "verify/proof/tree_check.h"

typedef struct held_claim {
    int32_t group;
    wide value;
} held_claim;

/* The claims on one subject that hold: one on all items, or some on groups in rising order. */
typedef struct series {
    held_claim *claims;
    size_t count, room;
    wide sum;
} series;

/* What the other groups are known to leave out. */
static wide sum_of_others(const series *series, int32_t group) {
    if (group == EVERY_GROUP || series->count == 0 || series->claims->group == EVERY_GROUP)
        return 0;
    size_t low = 0;
    for (size_t high = series->count - 1; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (series->claims[middle].group < group)
            low = middle + 1;
        else
            high = middle;
    }
    return series->sum - (series->claims[low].group == group ? series->claims[low].value : 0);
}

/* A claim on size speaks of all packings, and the others of those that are no worse than the answer. Such a packing
 * may leave out any number of zeros, unless it is known to leave out as much size as the answer. */
static void set_allowances(claim *claim, const series *held, shortfall left_out) {
    claim->size_allowance = claim->zeros_allowance = WIDE_MAX;
    if (claim->subject != ON_SIZE)
        claim->size_allowance = left_out.size - sum_of_others(&held[ON_SIZE], claim->group);
    if (claim->subject == ON_COST && held[ON_SIZE].sum == left_out.size)
        claim->zeros_allowance = left_out.zeros - sum_of_others(&held[ON_ZEROS], claim->group);
}

static bool comes_in_order(const claim *claim, const series *held) {
    for (claim_subject later = claim->subject + 1; later < CLAIM_SUBJECTS; later++)
        if (held[later].count > 0)
            return false;
    const series *own = &held[claim->subject];
    return own->count == 0 ||
           (own->claims->group != EVERY_GROUP && own->claims[own->count - 1].group < claim->group);
}

static verdict check_claim(check *check, document *document, shortfall left_out, series *held) {
    static const char *const subjects[CLAIM_SUBJECTS] = {"claim size", "claim zeros", "claim cost"};
    claim claim = {.check = check};
    words words;
    verdict verdict = read_proof_step(document, check, &words);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    while (!words_take(&words, subjects[claim.subject]))
        if (++claim.subject == CLAIM_SUBJECTS)
            return VERDICT_FALSE;
    series *own = &held[claim.subject];
    claim.group = words_take(&words, "all") ? EVERY_GROUP : (int32_t)words_number(&words, 0, INT32_MAX);
    wide value = words_number(&words, 0, PROOF_NUMBER_LIMIT - own->sum);
    if (!words_are_done(&words) || !comes_in_order(&claim, held))
        return VERDICT_FALSE;
    if (!array_reserve(&own->claims, &own->room, own->count + 1, sizeof(held_claim)))
        return VERDICT_NO_MEMORY;
    set_allowances(&claim, held, left_out);
    own->claims[own->count++] = (held_claim){claim.group, value};
    own->sum += value;
    if ((verdict = claim_open(&claim, value)) == VERDICT_HOLDS)
        verdict = check_proof_tree(&claim, document);
    free(claim.modes);
    return verdict;
}

verdict check_search(check *check, document *document, shortfall left_out, covering_bounds *proven) {
    series held[CLAIM_SUBJECTS] = {0};
    verdict verdict = VERDICT_HOLDS;
    while (verdict == VERDICT_HOLDS && document_has_next(document))
        verdict = check_claim(check, document, left_out, held);
    *proven = (covering_bounds){held[ON_COST].sum, held[ON_SIZE].sum};
    for (size_t subject = 0; subject < CLAIM_SUBJECTS; subject++)
        free(held[subject].claims);
    return verdict;
}
