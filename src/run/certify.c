#include "run/certify.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/exact.h"
#include "presolve/group.h"
#include "run/shortage.h"
#include "verify/proof/whole_bins.h"

typedef enum claim_type { CLAIM_SIZE, CLAIM_ZEROS, CLAIM_COST, CLAIM_TYPES } claim_type;

/* The whole instance or one group, with its share of the best packing. */
typedef struct subject {
    const instance *instance;
    int32_t group; /* or EVERY_GROUP */
    packing bins;
    wide *values; /* by claim type: what has been proven */
    double deadline;
} subject;

static void append_claim(claims *claims, claim_type type, int32_t group, const search *proven) {
    static const char *const names[] = {",\n\"claim size ", ",\n\"claim zeros ", ",\n\"claim cost "};
    if (proven->proof == NULL || claims->steps.length > PROOF_LENGTH_LIMIT)
        return;
    text_append(&claims->steps, names[type]);
    if (group == EVERY_GROUP)
        text_append(&claims->steps, "all");
    else
        text_append_number(&claims->steps, group, 1);
    text_append(&claims->steps, " ");
    text_append_number(&claims->steps, proven->proven_bound, 1);
    text_append(&claims->steps, "\"");
    text_append(&claims->steps, proven->proof);
    if (type == CLAIM_SIZE)
        claims->least_shortfall.size += proven->proven_bound;
    else if (type == CLAIM_ZEROS)
        claims->least_shortfall.zeros += (int64_t)proven->proven_bound;
    else
        claims->bound += proven->proven_bound;
}

/* Where whole bins for the volume prove the cost, as with many small items, an LP could take far longer. */
static void prove(search *search, wide target) {
    const instance *instance = search->instance;
    if (search->proven_bound < target && instance->forfeits == NULL && !instance_allows_shortfall(instance)) {
        wide bound = whole_bins_bound(instance, EVERY_GROUP, instance_volume(instance));
        search_offer_proof(search, bound < target ? bound : target, strdup(",\n\"cover\""));
    }
    if (instance->size_count <= CERTIFIED_SIZE_LIMIT && !search->is_cancelled)
        exact_prove(search, target);
}

/* What the subject may leave out, if the others leave out the least that they can. */
static shortfall allowance_of(const search *search, const claims *claims, const subject *subject) {
    shortfall least = claims->least_shortfall;
    return (shortfall){search->shortfall.size - least.size + subject->values[CLAIM_SIZE],
                       least.size < search->shortfall.size
                           ? ITEM_LIMIT
                           : search->shortfall.zeros - least.zeros + (int64_t)subject->values[CLAIM_ZEROS]};
}

/* Tries to prove that the subject's own packing is best, but no more than `most`. */
static void make_claim(search *search, claims *claims, claim_type type, const subject *subject, wide most) {
    if (most == 0 || search->is_cancelled)
        return;
    shortage_phases phases = {0};
    instance phase = *subject->instance;
    packing bins = {0};
    if ((type == CLAIM_COST || shortage_phases_open(&phases, subject->instance)) &&
        packing_append(&bins, &subject->bins)) {
        phase = type == CLAIM_COST ? phase : type == CLAIM_SIZE ? phases.size : phases.zeros;
        if (type != CLAIM_SIZE)
            phase.allowance = allowance_of(search, claims, subject);
        phase.allowance.zeros = type == CLAIM_ZEROS ? ITEM_LIMIT : phase.allowance.zeros;
        struct search child;
        search_open_sequel(&child, search, &phase);
        child.deadline = subject->deadline;
        child.settings.threads = subject->group == EVERY_GROUP ? child.settings.threads : 1;
        if (search_offer_packing(&child, &bins) && child.cost != WIDE_MAX)
            prove(&child, child.cost < most ? child.cost : most);
        size_t length = claims->steps.length;
        append_claim(claims, type, subject->group, &child);
        subject->values[type] = claims->steps.length > length ? child.proven_bound : 0;
        search_close(&child);
    }
    packing_free(&bins);
    shortage_phases_close(&phases);
}

static wide most_to_claim(const search *search, claim_type type) {
    return type == CLAIM_SIZE    ? search->least_shortfall.size
           : type == CLAIM_ZEROS ? search->least_shortfall.zeros
                                 : search->bound;
}

static claims certify_whole(search *search) {
    claims claims = {0};
    if (search->shortfall.size == 0 && search->shortfall.zeros == 0) {
        prove(search, search->bound);
        append_claim(&claims, CLAIM_COST, EVERY_GROUP, search);
        return claims;
    }
    subject whole = {search->instance, EVERY_GROUP, search->best, (wide[CLAIM_TYPES]){0}, search->deadline};
    for (claim_type type = 0; type < CLAIM_TYPES; type++)
        make_claim(search, &claims, type, &whole, most_to_claim(search, type));
    return claims;
}

/* Takes the group's bins from the pattern `*next` on. The packing is normalised, and so ordered by group. */
static bool take_bins(const lone_group *group, const packing *whole, size_t *next, packing *bins) {
    for (; *next < whole->pattern_count &&
           packing_entries(whole, *next)->size_index < group->first_size + group->instance.size_count;
         ++*next) {
        size_t kind = 0, first = bins->entry_count;
        while (group->origins[kind] != packing_kind(whole, *next))
            kind++;
        if (!packing_add_kind(bins, kind, packing_entries(whole, *next), whole->patterns[*next].entry_count,
                              whole->patterns[*next].copies))
            return false;
        for (size_t place = first; place < bins->entry_count; place++)
            bins->entries[place].size_index -= (uint32_t)group->first_size;
    }
    return true;
}

static claims certify_groups(search *search, double deadline) {
    const instance *whole = search->instance;
    claims claims = {0};
    keyed *kinds = kinds_by_group(whole);
    wide(*values)[CLAIM_TYPES] = array_new(whole->size_count, sizeof *values); /* by a group's first size */
    bool fine = kinds != NULL && values != NULL && packing_normalise(&search->best);
    for (claim_type type = 0; type < CLAIM_TYPES; type++)
        for (size_t first = 0, next = 0;
             fine && first < whole->size_count && most_to_claim(search, type) > 0 && clock_seconds() < deadline;
             first = instance_group_end(whole, first)) {
            lone_group group;
            subject subject = {
                .instance = &group.instance, .group = instance_group(whole, first), .values = values[first]};
            if ((fine = lone_group_open(&group, whole, kinds, first) &&
                        take_bins(&group, &search->best, &next, &subject.bins))) {
                double now = clock_seconds(),
                       share = (double)group.instance.size_count / (double)(whole->size_count - first);
                subject.deadline = now + fmax(share, LEAST_CLAIM_TIME_SHARE) * (deadline - now);
                make_claim(search, &claims, type, &subject, WIDE_MAX);
            }
            packing_free(&subject.bins);
            lone_group_close(&group);
        }
    free(kinds);
    free(values);
    return claims;
}

static bool proves_less(const claims *left, shortfall least_shortfall, wide bound) {
    return shortfall_is_less(left->least_shortfall, least_shortfall) ||
           (!shortfall_is_less(least_shortfall, left->least_shortfall) && left->bound < bound);
}

/* Groups alone are a relaxation, which is enough unless they contend for stock. */
claims certify(search *search) {
    const instance *instance = search->instance;
    if (instance->size_count == 0 || instance_group_end(instance, 0) == instance->size_count ||
        (search->proof != NULL && search->proven_bound >= search->bound))
        return certify_whole(search);
    bool are_independent = groups_are_independent(instance);
    claims by_group =
        certify_groups(search, are_independent ? search->deadline : (clock_seconds() + search->deadline) / 2);
    if (are_independent || !proves_less(&by_group, search->least_shortfall, search->bound))
        return by_group;
    claims whole = certify_whole(search);
    bool keeps_whole = proves_less(&by_group, whole.least_shortfall, whole.bound);
    free((keeps_whole ? by_group : whole).steps.characters);
    return keeps_whole ? whole : by_group;
}
