#include "resources/resources.h"

#include "base/random.h"
#include "base/tuning.h"
#include "resources/bin_count.h"
#include "resources/fit.h"
#include "resources/purchase.h"
#include "resources/shrink.h"

/* Whether the number of items in a bin affects its cost, or the bound. */
static bool counts_matter(const instance *instance, const surrogate *surrogate) {
    return instance->level_count > instance->kind_count || surrogate->weights[dimension_count(instance)] > 0;
}

/* Whether an average bin has more items than there are sizes. */
static bool is_crowded(const instance *instance, const surrogate *surrogate) {
    double bins = 1;
    for (size_t index = 0; index < instance->size_count; index++)
        bins += surrogate_size(instance, surrogate, index) * (double)instance->counts[index];
    return (double)instance_items(instance) > bins * (double)instance->size_count;
}

void resources_greedy(search *search, bool tries_all) {
    const instance *instance = search->instance;
    surrogate surrogate = surrogate_choose(instance);
    if (!instance_allows_shortfall(instance)) {
        search_offer_bound(search, surrogate_bound(instance, &surrogate));
        if (instance->size_count <= MANY_RESOURCE_SIZES || !search_should_stop(search))
            search_offer_bound(search, bin_count_bound(instance));
    }
    fit_items(search, &surrogate, (fit_plan){FIT_NORM, 0});
    if (is_crowded(instance, &surrogate) && !search_should_stop(search))
        fit_items(search, &surrogate, (fit_plan){FIT_IN_PROPORTION, 0});
    if (tries_all && !instance_allows_shortfall(instance) && search_cost(search) < WIDE_MAX &&
        !search_should_stop(search))
        search_offer_bound(search, purchase_bound(instance, &surrogate, search_cost(search)));
    if (tries_all && counts_matter(instance, &surrogate) && !search_should_stop(search))
        fit_items(search, &surrogate, (fit_plan){FIT_BY_COUNT, 0});
    /* With many sizes, the passes with tries come next and do better. */
    bool is_superseded = instance->size_count > MANY_RESOURCE_SIZES && search->settings.method != METHOD_GREEDY;
    if (tries_all && !is_superseded && !search_should_stop(search))
        fit_items(search, &surrogate, (fit_plan){FIT_DOT_PRODUCT, 0});
}

static int64_t fit_with_tries(search *search, const surrogate *surrogate, int64_t tries) {
    int64_t work = fit_items(search, surrogate, (fit_plan){FIT_DOT_PRODUCT, tries});
    if (counts_matter(search->instance, surrogate) && !search_should_stop(search))
        work += fit_items(search, surrogate, (fit_plan){FIT_BY_COUNT, tries});
    return work;
}

/* Each pass takes about four times as long as the one before. A pass that fails to beat the best packing leaves
 * most of the time to the local search. */
static void fit_ever_harder(search *search, bool is_thorough, uint64_t *random) {
    surrogate surrogate = surrogate_choose(search->instance);
    for (int64_t tries = 4; tries <= FIT_MOST_TRIES && !search_should_stop(search); tries *= 4) {
        wide before = search_cost(search);
        int64_t work = fit_with_tries(search, &surrogate, tries);
        bool has_failed = search_cost(search) == before;
        if (is_thorough)
            shrink_packing(search, has_failed ? 2 * work : work / 4, random);
        if (!is_thorough && (has_failed || work >= FIT_OPENING_WORK))
            return;
    }
}

void resources_improve(search *search, bool is_thorough) {
    int64_t sizes = (int64_t)search->instance->size_count;
    uint64_t random = random_mix(search->settings.seed);
    if (sizes * (int64_t)search->instance->kind_count >= FIT_FROM_SIZES)
        fit_ever_harder(search, is_thorough, &random);
    int64_t pairs = smaller(sizes * sizes, SHRINK_OPENING_WORK / SHRINK_WORK_PER_PAIR);
    shrink_packing(search, SHRINK_WORK_PER_PAIR * pairs, &random);
}
