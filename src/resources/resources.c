#include "resources/resources.h"

#include "resources/bin_count.h"
#include "resources/fit.h"

/* Whether some level's limit on items is within reach of the bins' mean number. */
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
