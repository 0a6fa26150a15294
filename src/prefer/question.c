#include "prefer/question.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "bounds/shortfall.h"
#include "heuristics/greedy.h"
#include "model/part.h"
#include "run/shortage.h"
#include "run/solve.h"

/* Counts the items that fit some kind, and takes the others off the allowance. */
static void count_fitting(const instance *instance, int64_t *counts, shortfall *allowance) {
    size_t kinds = instance_kind_count(instance), kind_index = 0;
    for (size_t index = 0; index < instance->size_count && allowance->size >= 0; index++) {
        size_t tried = instance->sizes[index] > instance->capacity ? kinds : 0;
        for (; tried < kinds && !instance_fits(instance, index, kind_index); tried++)
            kind_index = (kind_index + 1) % kinds;
        counts[index] = tried < kinds ? instance->counts[index] : 0;
        if (tried == kinds) {
            int64_t size = instance_is_plain(instance) ? 1 : instance->true_sizes[index];
            allowance->size -= (wide)size * instance->counts[index];
            allowance->zeros -= size == 0 ? instance->counts[index] : 0;
        }
    }
}

static reply solve_part(choice *choice, const part *part, question question, packing *found) {
    const instance *instance = &part->instance;
    if (!instance_is_plain(instance) && shortfall_bound(instance, NULL).size > instance->allowance.size)
        return REPLY_NO;
    int64_t poll_work = POLL_WORK + POLL_WORK_PER_SIZE * smaller((int64_t)instance->size_count, MEDIUM_SIZES);
    int64_t polls = 1 + question.work / poll_work;
    search child;
    search_open_child(&child, choice->search, instance);
    child.settings.threads = 1;
    child.settings.method = child.settings.method == METHOD_GREEDY ? METHOD_GREEDY : METHOD_AUTO;
    child.phase = PHASE_PREFERENCE;
    child.statistics = &child.root_statistics;
    child.budget = question.budget;
    child.polls_left = polls;
    greedy_offer_bound(&child);
    if (question.work > 0 && !child.is_over_budget) {
        solve_search(&child);
        /* With an allowance, that needs a first packing which keeps it. */
        if (child.cost == WIDE_MAX && search_has_packing(&child) && !search_should_stop(&child))
            solve_with_shortage(&child, solve_search);
        choice->work += QUESTION_WORK + poll_work * (polls - larger(0, child.polls_left));
    }
    reply reply = REPLY_UNKNOWN;
    if (shortfall_is_within(child.shortfall, instance->allowance) && child.cost <= question.budget)
        reply = part_append(part, &child.best, found) ? REPLY_YES : REPLY_UNKNOWN;
    else if (child.is_over_budget || shortfall_is_less(instance->allowance, child.least_shortfall))
        reply = REPLY_NO;
    search_close(&child);
    return reply;
}

reply question_ask(choice *choice, question question, packing *found) {
    const instance *instance = question.instance;
    shortfall allowance = question.allowance;
    int64_t *counts = array_new(instance->size_count, sizeof *counts);
    if (counts == NULL)
        return REPLY_UNKNOWN;
    choice->work += ENTRY_WORK * (int64_t)(instance->size_count + instance->level_count);
    count_fitting(instance, counts, &allowance);
    reply reply = REPLY_NO;
    if (question.budget >= 0 && allowance.size >= 0 && allowance.zeros >= 0) {
        part part;
        bool fine = part_open(&part, instance, counts) && part.instance.size_count > 0 && instance->capacity > 0;
        part.instance.allowance = allowance;
        reply = fine ? solve_part(choice, &part, question, found) : REPLY_UNKNOWN;
        part_close(&part);
    }
    free(counts);
    return reply;
}
