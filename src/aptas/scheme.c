#include "aptas/scheme.h"

#include "run/solve.h"

bool scheme_offer(scheme *scheme, const guess *guess, const sparse_result *sparse, const dense_result *dense) {
    if (sparse->cost + dense->cost >= search_cost(scheme->search))
        return true;
    packing bins = {0};
    bool fine = packing_append(&bins, &sparse->bins) && packing_append(&bins, &dense->bins);
    if (fine && search_offer_packing(scheme->search, &bins)) {
        aptas_report *report = &scheme->report;
        report->sparse_items = guess->sparse_items;
        report->sparse_cost = sparse->cost;
        report->dense_items = guess->dense_items;
        report->dense_cost = dense->cost;
        report->supplementary_bins = dense->milp.supplementary_bins;
        report->leftover_bins = dense->leftover_bins;
    }
    packing_free(&bins);
    return fine;
}

bool scheme_meets_guarantee(const scheme *scheme) {
    search *search = scheme->search;
    int64_t q = search->settings.inverse_epsilon;
    /* The bound times the ratio, rounded down; in two parts, since the plain product may overflow. */
    wide bound = search_bound(search);
    wide ratio = aptas_scaled_ratio(q);
    wide allowed = bound / (q * q) * ratio + bound % (q * q) * ratio / (q * q);
    return search_cost(search) <= allowed + aptas_additive_term(search->instance, q);
}

void scheme_open_step(scheme *scheme, search *step) {
    search_open_child(step, scheme->search, scheme->search->instance);
    step->deadline = (step->start + step->deadline) / 2;
}

void scheme_close_step(scheme *scheme, search *step) {
    scheme->ran_out_of_time |= step->stopped == STOP_TIME;
    search_close(step);
}

bool scheme_improve_guide(scheme *scheme, guide *guide, guide_effort effort, double gap) {
    search step;
    scheme_open_step(scheme, &step);
    step.settings.method = METHOD_AUTO;
    step.settings.gap = gap;
    search_offer_bound(&step, guide->bound);
    if (guide->bins.pattern_count > 0)
        search_offer_packing(&step, &guide->bins);
    if (effort == GUIDE_QUICK)
        solve_quickly(&step);
    else
        solve_search(&step);

    packing_free(&guide->bins);
    *guide = (struct guide){step.best, step.cost, step.bound};
    step.best = (packing){0};
    scheme_close_step(scheme, &step);
    return guide->cost != WIDE_MAX;
}
