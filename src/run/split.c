#include "run/split.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "bounds/cover.h"
#include "heuristics/fewer_bins.h"
#include "heuristics/greedy.h"
#include "presolve/group.h"
#include "run/handover.h"
#include "run/subsets.h"

bool split_open(split *split, search *search, const instance *instance, solver *solver) {
    *split = (struct split){instance, search, solver, .kinds = kinds_by_group(instance), .method = "greedy"};
    size_t room = 0;
    for (size_t first = 0; first < instance->size_count; first = instance_group_end(instance, first)) {
        if (!array_reserve(&split->groups, &room, split->group_count + 1, sizeof(group_result)))
            return false;
        split->groups[split->group_count++] =
            (group_result){.first_size = first, .shortfall.size = WIDE_MAX, .cost = WIDE_MAX};
    }
    return split->kinds != NULL;
}

void split_close(split *split) {
    for (size_t index = 0; index < split->group_count; index++)
        packing_free(&split->groups[index].best);
    free(split->groups);
    free(split->kinds);
}

static bool is_nothing(shortfall shortfall) {
    return shortfall.size == 0 && shortfall.zeros == 0;
}

static group_result *group_of(const split *split, size_t size_index) {
    size_t low = 0;
    for (size_t high = split->group_count - 1; low < high;) {
        size_t middle = (low + high + 1) / 2;
        if (split->groups[middle].first_size <= size_index)
            low = middle;
        else
            high = middle - 1;
    }
    return &split->groups[low];
}

bool split_start_from(split *split, const packing *bins) {
    const instance *instance = split->instance;
    int64_t *packed = array_new(instance->size_count, sizeof *packed);
    bool fine = packed != NULL;
    for (size_t index = 0; fine && index < bins->pattern_count; index++) {
        const entry *entries = packing_entries(bins, index);
        fine = packing_add_kind(&group_of(split, entries->size_index)->best, packing_kind(bins, index), entries,
                                bins->patterns[index].entry_count, bins->patterns[index].copies);
    }
    if (fine)
        packing_subtract(bins, packed);
    for (group_result *group = split->groups; fine && group < split->groups + split->group_count; group++) {
        group->shortfall = (shortfall){0, 0};
        for (size_t index = group->first_size, end = instance_group_end(instance, index); index < end; index++) {
            int64_t left = instance->counts[index] + packed[index];
            group->shortfall.size += (wide)left * instance->true_sizes[index];
            group->shortfall.zeros += instance->true_sizes[index] == 0 ? left : 0;
        }
        group->cost = packing_cost(&group->best, instance);
        group->is_settled = is_nothing(group->shortfall);
    }
    free(packed);
    return fine;
}

/* ---- One pass ---- */

typedef struct pass {
    split *split;
    int number; /* 0 is the quick one */
    int workers;
    double deadline;
    pthread_mutex_t lock; /* guards what follows, and the split's method */
    size_t next, waiting;
    wide cost, bound; /* shown, in all */
    size_t unpacked;  /* groups that show no cost */
} pass;

typedef struct turn {
    pass *pass;
    group_result *group;
    search search;
} turn;

/* Call with the lock held. A cost of WIDE_MAX is for a group that leaves items out. */
static void count_shown(pass *pass, const group_result *group, int sign) {
    pass->unpacked += group->shown_cost == WIDE_MAX ? (size_t)sign : 0;
    pass->cost += group->shown_cost == WIDE_MAX ? 0 : sign * group->shown_cost;
    pass->bound += sign * group->shown_bound;
}

static void update_shown(group_result *group, wide cost, wide bound) {
    bool is_whole = is_nothing(group->shortfall);
    group->shown_cost = is_whole && group->cost < cost ? group->cost : cost;
    group->shown_bound = is_whole && group->bound > bound ? group->bound : bound;
}

/* `cost` and `bound` are those of a running search, for packings that leave nothing out. */
static void show(pass *pass, group_result *group, wide cost, wide bound) {
    search *search = pass->split->search;
    pthread_mutex_lock(&pass->lock);
    count_shown(pass, group, -1);
    update_shown(group, cost, bound);
    count_shown(pass, group, 1);
    if (pass->split->is_whole && pass->unpacked == 0) {
        search_promise(search, pass->cost);
        search_offer_bound(search, pass->bound);
    }
    pthread_mutex_unlock(&pass->lock);
}

static int relay_progress(void *context, const gcbp_progress *progress) {
    (void)progress;
    turn *turn = context;
    if (!search_leaves_items_out(&turn->search))
        show(turn->pass, turn->group, search_cost(&turn->search), search_bound(&turn->search));
    return 0;
}

/* Keeps what a search found, where it is no worse than what the group has. */
static void keep_result(group_result *group, const lone_group *lone, const search *child) {
    bool is_settled = child->cost < WIDE_MAX;
    if (shortfall_is_less(group->least_shortfall, child->least_shortfall))
        group->least_shortfall = child->least_shortfall;
    bool is_less = shortfall_is_less(child->shortfall, group->shortfall);
    bool is_more = shortfall_is_less(group->shortfall, child->shortfall);
    packing bins = {0};
    if (search_has_packing(child) && !is_more && (is_less || child->partial_cost <= group->cost) &&
        lone_group_append(lone, &child->best, &bins)) {
        packing former = group->best;
        group->best = bins;
        bins = former;
        group->shortfall = child->shortfall;
        group->cost = child->partial_cost;
        group->is_settled = is_settled || (group->is_settled && !is_less);
    }
    packing_free(&bins);
    /* A bound holds for less shortfall too. Until a search has settled, its bound is for none. */
    shortfall covered = is_settled ? child->shortfall : (shortfall){0, 0};
    if (!shortfall_is_less(covered, group->shortfall) && child->bound > group->bound)
        group->bound = child->bound;
    bool is_proven = group->bound == group->cost && !shortfall_is_less(group->least_shortfall, group->shortfall);
    group->is_closed = group->is_settled && (is_proven || child->stopped == STOP_GAP);
}

static void take_turn(pass *pass, group_result *group, double slice) {
    split *split = pass->split;
    lone_group lone;
    if (lone_group_open(&lone, split->instance, split->kinds, group->first_size)) {
        if (group->rations != NULL)
            lone_group_ration(&lone, split->instance, group->rations, group->ration_count);
        turn turn = {.pass = pass, .group = group};
        search *child = &turn.search;
        search_open_child(child, split->search, &lone.instance);
        child->deadline = fmin(pass->deadline, child->start + slice);
        /* The groups' bounds add up only once each has proven what it leaves out, which a small one soon has. */
        bool needs_proof = !is_nothing(group->shortfall) && lone.instance.size_count <= FEW_SIZES;
        child->settings.gap = needs_proof ? 0 : split->search->settings.gap;
        child->settings.threads = split->search->settings.threads / pass->workers;
        const char *method = NULL;
        if (pass->number > 0) {
            child->settings.progress = relay_progress;
            child->settings.progress_user = &turn;
            child->settings.seed += slice < SLICE_GROWTH * group->slice ? (uint64_t)pass->number : 0;
            method = split->solver(child);
            group->slice = fmax(group->slice, slice);
        } else if (subsets_solve(child)) {
            method = "subsets";
        } else {
            greedy_solve(child);
            try_least_mix(child);
        }
        keep_result(group, &lone, child);
        group->is_closed |= pass->number > 0 && (child->stopped == STOP_NONE || child->stopped == STOP_MEMORY);
        search_close(child);
        show(pass, group, WIDE_MAX, 0);
        pthread_mutex_lock(&pass->lock);
        split->method = method == NULL ? split->method : method;
        pthread_mutex_unlock(&pass->lock);
    }
    lone_group_close(&lone);
}

/* The first slices are short, to tell the easy groups from the hard. Without a time limit they grow by steps. */
static double slice_for(const pass *pass) {
    double left = pass->deadline - clock_seconds();
    double slice = left / ceil((double)pass->waiting / pass->workers);
    if (pass->number == 0 || (pass->number > 1 && pass->waiting <= (size_t)pass->workers))
        return left;
    if (left > ENDLESS_SECONDS)
        slice = fmin(slice, pow(FIRST_SLICE_SHARE, pass->number));
    return fmax(LEAST_SLICE_SECONDS, pass->number == 1 ? slice / FIRST_SLICE_SHARE : slice);
}

static void work(void *context, int worker) {
    (void)worker;
    pass *pass = context;
    split *split = pass->split;
    while (!search_should_stop(split->search) && clock_seconds() < pass->deadline) {
        pthread_mutex_lock(&pass->lock);
        while (pass->next < split->group_count && split->groups[pass->next].is_closed)
            pass->next++;
        group_result *group = pass->next < split->group_count ? &split->groups[pass->next++] : NULL;
        double slice = group == NULL ? 0 : slice_for(pass);
        pass->waiting -= group != NULL;
        pthread_mutex_unlock(&pass->lock);
        if (group == NULL)
            return;
        take_turn(pass, group, slice);
    }
}

void split_solve(split *split, double deadline) {
    for (int number = 0; !search_should_stop(split->search) && clock_seconds() < deadline; number++) {
        pass pass = {split, number, .deadline = deadline, .lock = PTHREAD_MUTEX_INITIALIZER};
        for (group_result *group = split->groups; group < split->groups + split->group_count; group++) {
            pass.waiting += !group->is_closed;
            update_shown(group, WIDE_MAX, 0);
            count_shown(&pass, group, 1);
        }
        if (pass.waiting == 0)
            return;
        pass.number += number == 1 && pass.waiting == 1;
        pass.workers = (int)smaller(split->search->settings.threads, (int64_t)pass.waiting);
        search_run_workers(split->search, pass.workers, work, &pass);
        pthread_mutex_destroy(&pass.lock);
    }
}

/* ---- Independent groups ---- */

/* If some group might leave out less, then another might leave out more, and its bound would not hold. */
static wide bound_of_all(const split *split, shortfall shortfall, struct shortfall least) {
    if (shortfall_is_less(least, shortfall)) {
        instance allowing = *split->instance;
        allowing.allowance = shortfall;
        return cover_bound(&allowing);
    }
    wide bound = 0;
    for (size_t index = 0; index < split->group_count; index++)
        bound += split->groups[index].bound;
    return bound;
}

static bool join_groups(split *split) {
    packing bins = {0};
    shortfall shortfall = {0, 0}, least = {0, 0};
    bool fine = true, is_settled = true;
    for (const group_result *group = split->groups; fine && group < split->groups + split->group_count; group++) {
        fine = packing_append(&bins, &group->best);
        shortfall.size += group->shortfall.size;
        shortfall.zeros += group->shortfall.zeros;
        least.size += group->least_shortfall.size;
        least.zeros += group->least_shortfall.zeros;
        is_settled &= group->is_settled;
    }
    if (fine && is_settled) {
        hand_over(split->search, &bins, bound_of_all(split, shortfall, least), least);
    } else if (fine) {
        search_offer_packing(split->search, &bins);
        split->search->least_shortfall = least;
    }
    packing_free(&bins);
    return fine;
}

const char *solve_groups(search *search, solver *solver) {
    split split;
    bool fine = split_open(&split, search, search->instance, solver) && split_start_from(&split, &search->best);
    if (fine) {
        split.is_whole = true;
        split_solve(&split, search->deadline);
        fine = join_groups(&split);
        search_promise(search, WIDE_MAX);
        search_should_stop(search);
    }
    split_close(&split);
    return fine ? split.method : NULL;
}
