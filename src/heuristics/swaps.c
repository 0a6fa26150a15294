#include "heuristics/swaps.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

#define HEAVIEST 1e200

/* Up to two items of a bin. */
typedef struct handful {
    int64_t size;
    int items[2];
} handful;

/* What a bin can part with. */
typedef struct offer {
    draft_bin *bin;
    double weight;
    int starts[4]; /* of the handfuls with no, one and two items, and their end */
    handful handfuls[1 + SWAPPED_SINGLES + SWAPPED_PAIRS];
} offer;

typedef struct swapper {
    draft *draft;
    wide cutoff;
    uint64_t *random;
    offer *offers; /* by bin */
    int *shuffled; /* room for one bin's items */
    int64_t trials;
} swapper;

typedef struct swap {
    offer *other;
    handful given, taken;
    double gain;
} swap;

static int pick(const swapper *swapper, int choices) {
    return (int)random_between(swapper->random, 0, choices - 1);
}

/* Of a crowded bin's handfuls, it lists a random sample. */
static void list_handfuls(swapper *swapper, offer *offer) {
    const draft *draft = swapper->draft;
    int *items = swapper->shuffled, count = 0, end = 0;
    for (int item = offer->bin->first_item; item != NO_ITEM; item = draft->next_item[item]) {
        int place = pick(swapper, ++count);
        items[count - 1] = items[place];
        items[place] = item;
    }
    offer->handfuls[end++] = (handful){0, {NO_ITEM, NO_ITEM}};
    offer->starts[1] = end;
    for (int first = 0; first < count && first < SWAPPED_SINGLES; first++)
        offer->handfuls[end++] = (handful){draft_size(draft, items[first]), {items[first], NO_ITEM}};
    offer->starts[2] = end;
    for (int apart = 1; apart < count; apart++) {
        for (int first = 0; first + apart < count && end < offer->starts[2] + SWAPPED_PAIRS; first++) {
            int left = items[first], right = items[first + apart];
            offer->handfuls[end++] = (handful){draft_size(draft, left) + draft_size(draft, right), {left, right}};
        }
    }
    offer->starts[3] = end;
    swapper->trials += 10 * (int64_t)(end + count);
}

static double penalty(const offer *offer, int64_t added_load) {
    return offer->weight * (double)larger(0, offer->bin->overload + added_load);
}

/* Improves on `best` among the swaps of `given` items for `taken`. */
static void try_swaps(swapper *swapper, const offer *full, offer *other, int given, int taken, swap *best) {
    double before = penalty(full, 0) + penalty(other, 0);
    /* A larger load hurts the other bin more than it can help this one. */
    double most = (double)larger(0, -other->bin->overload) + (penalty(full, 0) - best->gain) / other->weight;
    uint64_t reach = most < (double)(INT64_MAX / 2) ? (uint64_t)fmax(0, most) : INT64_MAX;
    const handful *first = other->handfuls + other->starts[taken],
                  *end = other->handfuls + other->starts[taken + 1];
    for (int index = full->starts[given]; index < full->starts[given + 1]; index++) {
        const handful *ours = &full->handfuls[index];
        for (const handful *theirs = first; theirs < end; theirs++) {
            int64_t moved = ours->size - theirs->size;
            if ((uint64_t)(moved - 1) >= reach)
                continue;
            double gain = before - penalty(full, -moved) - penalty(other, moved);
            if (gain > best->gain)
                *best = (swap){other, *ours, *theirs, gain};
        }
        swapper->trials += 2 + (end - first);
    }
    swapper->trials += 10;
}

/* Its `other` is NULL if no swap gains. */
static swap best_swap(swapper *swapper, const offer *full) {
    const draft *draft = swapper->draft;
    swap best = {.gain = 1e-9 * full->weight};
    int start = pick(swapper, draft->bin_count);
    for (int turn = 0; turn < draft->bin_count && best.gain < penalty(full, 0); turn++) {
        offer *other = &swapper->offers[(start + turn) % draft->bin_count];
        if ((other->bin->overload >= 0 && other->weight >= full->weight) || other->bin->group != full->bin->group)
            continue;
        for (int given = 1; given <= 2 && given <= full->bin->count; given++)
            for (int taken = 0; taken <= 2 && taken <= other->bin->count; taken++)
                if (given == taken ||
                    draft_cost_of_moving(full->bin, other->bin, given - taken) <= swapper->cutoff - draft->cost)
                    try_swaps(swapper, full, other, given, taken, &best);
    }
    swapper->trials += 2 * (int64_t)draft->bin_count;
    return best;
}

static int items_in(handful handful) {
    return (handful.items[0] != NO_ITEM) + (handful.items[1] != NO_ITEM);
}

static void make_swap(swapper *swapper, offer *full, swap swap) {
    draft *draft = swapper->draft;
    draft->cost += draft_cost_of_moving(full->bin, swap.other->bin, items_in(swap.given) - items_in(swap.taken));
    for (int place = 0; place < 2; place++) {
        if (swap.given.items[place] != NO_ITEM)
            draft_move(draft, swap.given.items[place], full->bin, swap.other->bin);
        if (swap.taken.items[place] != NO_ITEM)
            draft_move(draft, swap.taken.items[place], swap.other->bin, full->bin);
    }
    list_handfuls(swapper, swap.other);
}

/* One step for each overfull bin. Returns whether there was none. */
static bool sweep(swapper *swapper, int64_t trial_limit, search *search) {
    bool fits = true;
    for (offer *offer = swapper->offers; offer < swapper->offers + swapper->draft->bin_count; offer++) {
        if (offer->bin->overload <= 0)
            continue;
        fits = false;
        if (swapper->trials >= trial_limit || search_should_stop(search))
            break;
        swap swap = best_swap(swapper, offer);
        if (swap.other != NULL)
            make_swap(swapper, offer, swap);
        else
            offer->weight = fmin(HEAVIEST, offer->weight * (2 + 2 * random_share(swapper->random)));
        list_handfuls(swapper, offer);
    }
    swapper->trials += 2 * (int64_t)swapper->draft->bin_count;
    return fits;
}

/* False when memory is short. Close the swapper in either case. */
static bool swapper_open(swapper *swapper, draft *draft, wide cutoff, uint64_t *random) {
    *swapper = (struct swapper){.draft = draft,
                                .cutoff = cutoff,
                                .random = random,
                                .offers = array_new((size_t)draft->bin_count, sizeof(offer)),
                                .shuffled = array_new((size_t)draft->item_count, sizeof(int))};
    bool fine = swapper->offers != NULL && swapper->shuffled != NULL;
    for (int index = 0; fine && index < draft->bin_count; index++) {
        swapper->offers[index].bin = &draft->bins[index];
        swapper->offers[index].weight = 1;
        list_handfuls(swapper, &swapper->offers[index]);
    }
    return fine;
}

static void swapper_close(swapper *swapper, int64_t *work) {
    *work -= swapper->trials / SWAP_TRIALS_PER_WORK;
    free(swapper->offers);
    free(swapper->shuffled);
}

bool swaps_make_fit(draft *draft, wide cutoff, search *search, uint64_t *random, int64_t *work) {
    swapper swapper;
    bool fine = swapper_open(&swapper, draft, cutoff, random), fits = false;
    int64_t trial_limit = *work * SWAP_TRIALS_PER_WORK;
    while (fine && !fits && swapper.trials < trial_limit && search->stopped == STOP_NONE)
        fits = sweep(&swapper, trial_limit, search);
    swapper_close(&swapper, work);
    return fits;
}

/* The swap that moves the most load from the roomy bin to the other, at no cost, if that is `least` or more. One
 * that moves none must give the roomy bin more items, which are easier to pass on. */
static swap fullest_swap(swapper *swapper, const offer *roomy, offer *other, int64_t least) {
    swap best = {0};
    for (int given = 1; given <= 2 && given <= roomy->bin->count; given++) {
        for (int taken = 0; taken <= 2 && taken <= other->bin->count; taken++) {
            if (given != taken && draft_cost_of_moving(roomy->bin, other->bin, given - taken) > 0)
                continue;
            const handful *first = other->handfuls + other->starts[taken],
                          *end = other->handfuls + other->starts[taken + 1];
            for (int index = roomy->starts[given]; index < roomy->starts[given + 1]; index++) {
                for (const handful *theirs = first; theirs < end; theirs++) {
                    int64_t moved = roomy->handfuls[index].size - theirs->size;
                    if ((uint64_t)moved > (uint64_t)-other->bin->overload || moved < least ||
                        (moved == 0 && taken <= given))
                        continue;
                    best = (swap){other, roomy->handfuls[index], *theirs, 0};
                    least = moved + 1;
                }
                swapper->trials += 2 + (end - first);
            }
        }
    }
    swapper->trials += 100;
    return best;
}

void swaps_gather_room(draft *draft, int rounds, uint64_t *random, int64_t *work) {
    swapper swapper;
    bool fine = swapper_open(&swapper, draft, draft->cost, random);
    for (int turn = 0; fine && turn < rounds * draft->bin_count; turn++) {
        offer *other = &swapper.offers[turn % draft->bin_count],
              *roomy = &swapper.offers[pick(&swapper, draft->bin_count)];
        for (int draws = pick(&swapper, ROOMY_DRAWS); draws > 0; draws--) {
            offer *rival = &swapper.offers[pick(&swapper, draft->bin_count)];
            roomy = rival->bin->count > 0 && rival->bin->overload < roomy->bin->overload ? rival : roomy;
        }
        bool is_free = draft_bin_cost(other->bin) == 0;
        if (roomy == other || other->bin->count == 0 || (draft_bin_cost(roomy->bin) == 0 && !is_free))
            continue;
        int64_t least =
            is_free && draft_bin_cost(roomy->bin) > 0 ? 0 : roomy->bin->overload - other->bin->overload + 1;
        swap swap = fullest_swap(&swapper, roomy, other, least);
        if (swap.other != NULL) {
            make_swap(&swapper, roomy, swap);
            list_handfuls(&swapper, roomy);
        }
    }
    swapper_close(&swapper, work);
}

bool swaps_fit_into(draft *draft, const int64_t *bins_by_level, search *search, uint64_t *random, int64_t *work) {
    const instance *instance = draft->instance;
    int64_t *wanted = array_new(instance->level_count, sizeof *wanted);
    mould *moulds = array_new((size_t)draft->item_count, sizeof *moulds);
    bool fine = wanted != NULL && moulds != NULL && draft->bin_count > 0;
    int kept = 0, mould_count = 0;
    for (int index = 0; fine && index < draft->bin_count; index++) {
        draft_bin bin = draft->bins[index];
        size_t level = instance_kind_level(instance, bin.kind_index, bin.count);
        fine = bin.group == draft->bins->group;
        if (bins_by_level[level] + wanted[level] > 0) {
            wanted[level]--;
            draft->bins[index] = draft->bins[kept];
            draft->bins[kept++] = bin;
        }
    }
    wide cutoff = 0;
    for (size_t index = 0; fine && index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        for (size_t level = kind.first_level; level < kind.first_level + kind.level_count; level++) {
            cutoff += (wide)bins_by_level[level] * instance->levels[level].cost;
            for (wanted[level] += bins_by_level[level]; wanted[level] > 0 && kept + mould_count < draft->item_count;
                 wanted[level]--)
                moulds[mould_count++] = (mould){index, kind.capacity, instance->levels[level].most};
        }
    }
    fine = fine && draft_recast(draft, draft->bin_count - kept, moulds, mould_count) && draft->cost <= cutoff;
    free(wanted);
    free(moulds);
    return fine && swaps_make_fit(draft, cutoff, search, random, work);
}
