#include "exact/primal/scheduler.h"

#include "base/random.h"
#include "base/tuning.h"
#include "exact/primal/dive.h"
#include "exact/primal/rounding.h"
#include "heuristics/draft.h"
#include "resources/shrink.h"
#include <math.h>

scheduler scheduler_new(const worker *worker, int thread) {
    return (scheduler){.share = thread % 2 == 0 ? HEURISTIC_SHARE : SECOND_HEURISTIC_SHARE,
                       .first_work = worker->pricer.work,
                       .heuristic_work = thread % 2 == 0 ? 1 : 0,
                       .search_work = FIRST_SEARCH_WORK,
                       .repacked_bins = FIRST_REPACKED_BINS};
}

/* The number of bins grows while their search runs to its end, and shrinks when it does not. */
static void repack_for_a_while(scheduler *scheduler, const master *master) {
    const worker *worker = master->worker;
    int64_t limit = worker->pricer.work + 2 * scheduler->search_work;
    while (worker->pricer.work < limit && !search_should_stop(worker->search)) {
        size_t bins = scheduler->repacked_bins;
        bool is_complete = repack(master, bins, scheduler->search_work / 2);
        scheduler->repacked_bins =
            is_complete ? (size_t)smaller((int64_t)(bins + 1 + bins / 8), MOST_REPACKED_BINS) : bins - bins / 6;
        /* Its search then spanned all the items, and would only repeat itself. */
        if (is_complete && (int64_t)bins >= instance_items(&master->instance) / 2)
            return;
    }
}

/* The work that the heuristics get their shares of. With several modes the tree's own leaves find packings too, so
 * the work counts for less once the best packing has stood for long. */
static double shared_work(const scheduler *scheduler, const master *master) {
    int64_t work = master->worker->pricer.work, patience = larger(2 * scheduler->news_work, HEURISTIC_PATIENCE);
    return master->modes->count == 1 || work <= patience
               ? (double)work
               : (double)patience + STALE_SHARE * (double)(work - patience);
}

/* Where the cost has levels, dives seldom reach the costs between the bound and the best packing. Each try aims at
 * a random one of those. */
static void round_for_a_while(scheduler *scheduler, const master *master, wide bound) {
    worker *worker = master->worker;
    if (master->modes->count == 1 || !instance_is_plain(&master->instance) || !draft_suits(&master->instance))
        return;
    while ((double)scheduler->rounding_work < ROUNDING_SHARE * shared_work(scheduler, master) &&
           !search_should_stop(worker->search)) {
        wide room = master_cutoff(master) - bound;
        if (room < 0)
            return;
        int64_t before = worker->pricer.work;
        wide above = (wide)(random_share(&worker->random) * (double)(room + 1));
        if (!pack_by_rounding(master, bound + (above < room ? above : room), ROUNDING_WORK))
            scheduler->rounding_work += larger(worker->pricer.work - before, ROUNDING_WORK / 3);
    }
}

/* With resources the local search rivals the dives. It starts afresh each time, so its turns grow ever longer. */
static void shrink_for_a_while(scheduler *scheduler, worker *worker) {
    int64_t due = (int64_t)(SHRINK_SHARE * (double)worker->pricer.work) - scheduler->shrinking_work;
    if (worker->search->instance->resource_count == 0 || due < scheduler->shrinking_work / 2 || due <= 0)
        return;
    scheduler->shrinking_work += larger(due, shrink_packing(worker->search, due, &worker->random));
}

static bool is_due(const scheduler *scheduler, const master *master, node_report report) {
    double spent = (double)scheduler->heuristic_work,
           whole = fmax(0, shared_work(scheduler, master) - (double)scheduler->first_work);
    /* A tree that has gone on to contents is stuck at its bound, and mostly for want of a packing. */
    if (report.counts != NULL && !report.is_fresh)
        whole = (double)(master->worker->pricer.work - scheduler->first_work);
    if (report.counts == NULL)
        return spent + (double)scheduler->search_work < scheduler->share * FRACTIONAL_SHARE * whole;
    return spent <= (report.is_fresh ? FRESH_SHARE : scheduler->share) * whole;
}

/* It takes turns: a dive for the node's bound, repacking, and a dive for any better packing. */
void schedule_heuristics(void *context, const master *master, node_report report) {
    scheduler *scheduler = context;
    search *search = master->worker->search;
    if (search_cost(search) != scheduler->known_cost) {
        scheduler->known_cost = search_cost(search);
        scheduler->news_work = master->worker->pricer.work;
    }
    double start = enter_phase(master->worker, PHASE_ROUNDING);
    shrink_for_a_while(scheduler, master->worker);
    round_for_a_while(scheduler, master, report.bound);
    leave_phase(master->worker, start);
    int64_t before = master->worker->pricer.work;
    if (report.bound > master_cutoff(master) || !is_due(scheduler, master, report))
        return;
    wide cost = search_cost(search);
    int turn = report.is_fresh ? 0 : ++scheduler->rounds % 3;
    dive_style style = {
        .is_random = true, .gives_up = report.counts == NULL, .search_work = scheduler->search_work};
    start = enter_phase(master->worker, turn == 1 ? PHASE_REPACKING : PHASE_DIVE);
    if (turn == 1)
        repack_for_a_while(scheduler, master);
    else if (turn == 0 && report.counts != NULL)
        dive_for(master, style, report.bound, report.counts);
    else
        dive(master, style);
    leave_phase(master->worker, start);
    if (search_cost(search) == cost)
        scheduler->search_work += scheduler->search_work / 16;
    scheduler->heuristic_work += master->worker->pricer.work - before;
}
