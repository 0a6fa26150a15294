/* Each stage starts from the solution that its lemmas make from the guide. So the scheme's packing always meets the
 * guarantee with the guide's cost in place of OPT, and meets it with the lower bound once the guide's gap is small.
 * The first guide comes from a quick run of the default solver. Longer runs follow while the guarantee is unproven.
 */
#include "aptas/guided.h"

#include <stdlib.h>

#include "base/tuning.h"

/* The guess Omega. */
static size_t dearest_level(const rounded_costs *costs, const packing *bins) {
    int64_t most = 0;
    for (size_t i = 0; i < bins->pattern_count; i++)
        most = larger(most, packing_pattern_items(bins, i));
    return rounded_level_of(costs, most);
}

static bool run_stage_one(scheme *scheme, const guess *guess, const packing *guide_bins, sparse_result *result) {
    search step;
    scheme_open_step(scheme, &step);
    bool fine = sparse_pack(&step, guess, guide_bins, result);
    scheme_close_step(scheme, &step);
    return fine;
}

static bool run_stage_two(scheme *scheme, const guess *guess, const packing *guide_bins, dense_result *result) {
    search step;
    rounded_instance rounded;
    scheme_open_step(scheme, &step);
    bool fine = rounded_instance_build(&rounded, guess, &scheme->costs) &&
                dense_pack(&step, &rounded, dearest_level(&scheme->costs, guide_bins), guide_bins, result);
    rounded_instance_free(&rounded);
    scheme_close_step(scheme, &step);
    return fine;
}

static bool try_guess_of(scheme *scheme, const guide *guide) {
    guess guess;
    packing sparse_bins = {0}, dense_bins = {0};
    sparse_result sparse = {0};
    dense_result dense = {0};
    bool fine = guess_open(&guess, scheme->search->instance, scheme->search->settings.inverse_epsilon) &&
                guess_read_off(&guess, &guide->bins, &sparse_bins, &dense_bins) &&
                run_stage_one(scheme, &guess, &sparse_bins, &sparse) &&
                run_stage_two(scheme, &guess, &dense_bins, &dense) && scheme_offer(scheme, &guess, &sparse, &dense);
    scheme->report.guesses++;
    packing_free(&sparse.bins);
    packing_free(&dense.bins);
    packing_free(&sparse_bins);
    packing_free(&dense_bins);
    guess_close(&guess);
    return fine;
}

/* Tries the guess of a better guide, if the solver finds one. A stopped search tries only its first guess. */
static bool follow_guide(scheme *scheme, guide *guide, guide_effort effort, double gap) {
    wide former_cost = guide->cost;
    if (!scheme_improve_guide(scheme, guide, effort, gap))
        return false;
    search_offer_bound(scheme->search, guide->bound);
    if (scheme->report.guesses > 0 && (guide->cost == former_cost || search_should_stop(scheme->search)))
        return true;
    return try_guess_of(scheme, guide);
}

static bool is_done(scheme *scheme) {
    return scheme_meets_guarantee(scheme) || search_should_stop(scheme->search);
}

void guided_run(scheme *scheme) {
    double gap = GUIDE_GAP / (double)scheme->search->settings.inverse_epsilon;
    guide guide = {0};
    bool fine = follow_guide(scheme, &guide, GUIDE_QUICK, gap) &&
                (is_done(scheme) || follow_guide(scheme, &guide, GUIDE_COMPLETE, gap * GUIDE_GAP)) &&
                (is_done(scheme) || follow_guide(scheme, &guide, GUIDE_COMPLETE, 0));
    if (!fine)
        search_stop(scheme->search, STOP_MEMORY);
    packing_free(&guide.bins);
}
