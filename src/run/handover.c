#include "run/handover.h"

#include "presolve/simplify.h"

void hand_over(search *search, packing *bins, wide bound, shortfall least_shortfall) {
    search_offer_packing_from(search, bins, search->statistics->last_finder);
    search_promise(search, WIDE_MAX);
    hand_over_bounds(search, bound, least_shortfall);
}

static bool is_within_gap(const search *search, wide bound, wide value) {
    return search->settings.gap > 0 && (double)(value - bound) <= search->settings.gap * (double)value;
}

void hand_over_bounds(search *search, wide bound, shortfall least_shortfall) {
    search->least_shortfall = least_shortfall;
    if (search->cost < WIDE_MAX) {
        search_offer_bound(search, bound);
    } else if (search_has_packing(search)) {
        search->cost = search->partial_cost;
        search->bound = bound;
        if (bound == search->cost && !shortfall_is_less(least_shortfall, search->shortfall))
            search_stop(search, STOP_PROVED);
        else if (is_within_gap(search, bound, search->cost) &&
                 is_within_gap(search, least_shortfall.size, search->shortfall.size))
            search_stop(search, STOP_GAP);
    }
}

static int relay_progress(void *context, const gcbp_progress *progress) {
    (void)progress;
    search *child = context;
    if (!search_leaves_items_out(child)) {
        search_promise(child->parent, search_cost(child));
        search_offer_bound(child->parent, search_bound(child));
    }
    search_report(child->parent);
    return 0;
}

const char *solve_simplified(search *search, solver *solver) {
    simplified simplified;
    const char *method = NULL;
    if (simplified_open(&simplified, search->instance) && simplified.differs) {
        struct search child;
        search_open_child(&child, search, &simplified.instance);
        child.start = search->start;
        child.settings.gap = search->settings.gap;
        child.budget = search->budget;
        child.settings.progress = relay_progress;
        child.settings.progress_user = &child;
        method = solver(&child);
        search->is_over_budget |= child.is_over_budget;
        if (search_has_packing(&child) && simplified_restore(&simplified, &child.best))
            hand_over(search, &child.best, child.bound, child.least_shortfall);
        search_promise(search, WIDE_MAX);
        if (search->cost == WIDE_MAX)
            search->stopped = STOP_MEMORY;
        else if (child.stopped != STOP_PROVED && child.stopped != STOP_FAULT)
            search_stop(search, child.stopped);
        search_close(&child);
    }
    simplified_close(&simplified);
    return method;
}
