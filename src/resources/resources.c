#include "resources/resources.h"

#include "base/random.h"
#include "base/tuning.h"
#include "resources/bin_count.h"
#include "resources/fit.h"
#include "resources/shrink.h"

/* Whether the number of items in a bin affects its cost, or the bound. */
static bool counts_matter(const instance *instance, const surrogate *surrogate) {
    return instance->level_count > instance->kind_count || surrogate->weights[dimension_count(instance)] > 0;
}

void resources_greedy(search *search, bool tries_all) {
    const instance *instance = search->instance;
    surrogate surrogate = surrogate_choose(instance);
    if (!instance_allows_shortfall(instance)) {
        search_offer_bound(search, surrogate_bound(instance, &surrogate));
        search_offer_bound(search, bin_count_bound(instance));
    }
    fit_items(search, &surrogate, (fit_plan){FIT_NORM, 0});
    if (tries_all && counts_matter(instance, &surrogate) && !search_should_stop(search))
        fit_items(search, &surrogate, (fit_plan){FIT_BY_COUNT, 0});
    if (tries_all && !search_should_stop(search))
        fit_items(search, &surrogate, (fit_plan){FIT_DOT_PRODUCT, 0});
}

/* Each pass takes about four times as long as the one before. The local search gets more of the time where it has
 * all the bins in view. */
static void fit_ever_harder(search *search, int64_t enough_work, uint64_t *random) {
    const instance *instance = search->instance;
    surrogate surrogate = surrogate_choose(instance);
    int64_t work = 0;
    for (int64_t tries = 4; tries <= FIT_MOST_TRIES && work < enough_work && !search_should_stop(search);
         tries *= 4) {
        work = fit_items(search, &surrogate, (fit_plan){FIT_DOT_PRODUCT, tries});
        if (counts_matter(instance, &surrogate) && !search_should_stop(search))
            fit_items(search, &surrogate, (fit_plan){FIT_BY_COUNT, tries});
        if (enough_work == INT64_MAX)
            shrink_packing(search, instance->size_count > SHRINK_ITEMS ? work / 16 : work, random);
    }
}

void resources_improve(search *search, bool is_thorough) {
    int64_t sizes = (int64_t)search->instance->size_count;
    uint64_t random = random_mix(search->settings.seed);
    if (sizes >= FIT_FROM_SIZES)
        fit_ever_harder(search, is_thorough ? INT64_MAX : FIT_OPENING_WORK, &random);
    int64_t pairs = smaller(sizes * sizes, SHRINK_OPENING_WORK / SHRINK_WORK_PER_PAIR);
    shrink_packing(search, SHRINK_WORK_PER_PAIR * pairs, &random);
}
