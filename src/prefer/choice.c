#include "prefer/choice.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "model/checker.h"

/* NULL when memory is short. */
static keyed *profile_of(const choice *choice, const packing *packing) {
    size_t count = choice->preference == PREFER_PATTERNS ? 0 : packing->pattern_count;
    keyed *profile = array_new(2 * count, sizeof *profile);
    if (profile == NULL)
        return NULL;
    for (size_t index = 0; index < count; index++) {
        int64_t load = packing_pattern_load(packing, index, choice->instance);
        profile[index] =
            (keyed){INT64_MAX - choice_measure(choice, packing_kind(packing, index), load), (int64_t)index};
    }
    sort_by_key(profile, profile + count, count);
    for (size_t rank = 0; rank < count; rank++)
        profile[rank].key = INT64_MAX - profile[rank].key;
    return profile;
}

static void set_value(choice *choice) {
    size_t count = choice->search->best.pattern_count;
    choice->value = choice->preference == PREFER_PATTERNS || count == 0 ? (int64_t)count : choice->profile[0].key;
}

bool choice_open(choice *choice, search *search, const terms *terms) {
    double seconds = fmin(fmax(search->settings.time_limit, LEAST_PATIENT_SECONDS), MOST_PATIENT_SECONDS);
    *choice = (struct choice){.search = search,
                              .instance = search->instance,
                              .preference = search->settings.preference,
                              .terms = terms,
                              .patience = (int64_t)(seconds * PATIENCE_PER_SECOND),
                              .random = search->settings.seed};
    if (!packing_normalise(&search->best) || (choice->profile = profile_of(choice, &search->best)) == NULL)
        return false;
    set_value(choice);
    return true;
}

void choice_close(choice *choice) {
    free(choice->profile);
}

int64_t choice_most_load(const choice *choice, size_t kind_index, int64_t measure) {
    const terms *terms = choice->terms;
    wide room = choice->preference == PREFER_BALANCE ? (wide)measure + terms->spacing
                                                     : (wide)terms->kinds[kind_index].capacity - measure;
    room -= terms->kinds[kind_index].trim;
    int64_t capacity = instance_kind(choice->instance, kind_index).capacity;
    return room < 0 ? -1 : room / terms->size_unit < capacity ? (int64_t)(room / terms->size_unit) : capacity;
}

/* Takes the next run of equal measures off a profile, and returns its number of bins. */
static int64_t take_run(const packing *packing, const keyed *profile, size_t *rank, int64_t measure) {
    int64_t bins = 0;
    for (; *rank < packing->pattern_count && profile[*rank].key == measure; ++*rank)
        bins += packing->patterns[profile[*rank].value].copies;
    return bins;
}

static bool is_preferred(const choice *choice, const packing *candidate, const keyed *profile) {
    const packing *best = &choice->search->best;
    if (choice->preference == PREFER_PATTERNS)
        return candidate->pattern_count < best->pattern_count;
    for (size_t rank = 0, best_rank = 0;;) {
        int64_t measure = larger(rank < candidate->pattern_count ? profile[rank].key : 0,
                                 best_rank < best->pattern_count ? choice->profile[best_rank].key : 0);
        if (measure == 0)
            return false;
        int64_t bins = take_run(candidate, profile, &rank, measure);
        int64_t best_bins = take_run(best, choice->profile, &best_rank, measure);
        if (bins != best_bins)
            return choice_prefers(choice, bins, best_bins);
    }
}

bool choice_offer(choice *choice, packing *candidate) {
    search *search = choice->search;
    wide cost = 0;
    shortfall shortfall = {0, 0};
    failure failure;
    gcbp_error error = packing_normalise(candidate)
                           ? check_partial_packing(choice->instance, candidate, &cost, &shortfall, &failure)
                           : GCBP_ERROR_MEMORY;
    bool counts = error == GCBP_OK && !shortfall_is_less(search->shortfall, shortfall);
    if (counts && cost < search->bound)
        error =
            fail(&failure, GCBP_ERROR_INTERNAL, "internal check failed: a lower bound is above a packing's cost");
    if (error == GCBP_ERROR_INTERNAL) {
        search->fault = failure;
        search->stopped = STOP_FAULT;
    }
    keyed *profile = counts && error == GCBP_OK ? profile_of(choice, candidate) : NULL;
    bool is_best = profile != NULL && (shortfall_is_less(shortfall, search->shortfall) || cost < search->cost ||
                                       (cost == search->cost && is_preferred(choice, candidate, profile)));
    if (is_best) {
        packing former = search->best;
        search->best = *candidate;
        *candidate = former;
        search->shortfall = shortfall;
        search->cost = search->partial_cost = cost;
        free(choice->profile);
        choice->profile = profile;
        set_value(choice);
    } else {
        free(profile);
    }
    choice->work += ENTRY_WORK * (int64_t)search->best.entry_count;
    packing_clear(candidate);
    return is_best;
}
