/* The bins must supply what the items demand: of size, of places for items, and of each resource. Take one such
 * measure. A bin of a kind supplies at most some amount, and no bin of the kind pays less for each unit that it
 * holds than the kind's best rate. So no packing costs less than buying the demand at the best rates first, in any
 * fraction, as far as the stock goes. Nor does it cost less than the fewest bins that hold the demand, at the least
 * price of any bin.
 *
 * This holds for all items and kinds together. It also holds for each group with the kinds that serve it, and these
 * bounds add up; there, the shared kinds are relaxed to one offer that is as good as the best of them in every way.
 */
#include "verify/covering_bound.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"

/* Above every total size and cost, so sums may stop there. */
#define PLENTY ((wide)1 << 116)

/* The resources follow these, in their order. */
enum { MEASURE_TRUE_SIZE = -3, MEASURE_SPACED_SIZE, MEASURE_ITEMS };

typedef struct offer {
    int32_t group;
    int64_t price, units;            /* the best rate */
    int64_t least_price, most_units; /* of one bin */
    wide supply;
} offer;

typedef struct supplies {
    const instance *instance;
    const terms *terms;
    int64_t step;
    offer *offers;
    size_t count;
} supplies;

static wide capped(wide value) {
    return value < PLENTY ? value : PLENTY;
}

static wide greater(wide left, wide right) {
    return left > right ? left : right;
}

static wide capped_product(wide value, int64_t factor) {
    return factor > 0 && value > PLENTY / factor ? PLENTY : value * factor;
}

static wide demand_of(const supplies *supplies, int measure, size_t first, size_t end) {
    const instance *instance = supplies->instance;
    wide demand = 0;
    for (size_t index = first; index < end; index++) {
        int64_t each = measure >= 0 ? instance_uses(instance, index)[measure] : instance->sizes[index];
        each = measure == MEASURE_TRUE_SIZE ? instance->true_sizes[index] : measure == MEASURE_ITEMS ? 1 : each;
        demand += (wide)each * instance->counts[index];
    }
    return demand;
}

static bool has_better_rate(const offer *left, const offer *right) {
    return (wide)left->price * right->units < (wide)right->price * left->units;
}

static offer offer_of(const supplies *supplies, int measure, size_t index) {
    const kind *kind = &supplies->instance->kinds[index];
    const level *levels = supplies->instance->levels + kind->first_level;
    const gcbp_kind *given = &supplies->terms->kinds[index];
    int64_t units = measure >= 0 ? kind->limits[measure] : kind->capacity;
    units = measure == MEASURE_TRUE_SIZE ? given->capacity - given->trim
            : measure == MEASURE_ITEMS   ? levels[kind->level_count - 1].most
                                         : units;
    offer best = {kind->group, levels[0].cost,
                  units,       levels[0].cost,
                  units,       kind->stock == UNLIMITED_STOCK ? PLENTY : (wide)kind->stock * units};
    for (size_t place = 0; measure == MEASURE_ITEMS && place < kind->level_count; place++) {
        offer other = {.price = levels[place].cost, .units = levels[place].most};
        if (place == 0 || has_better_rate(&other, &best)) {
            best.price = other.price;
            best.units = other.units;
        }
    }
    return best;
}

static int by_rate(const void *left, const void *right) {
    return has_better_rate(right, left) - has_better_rate(left, right);
}

static int by_group(const void *left, const void *right) {
    return ((const offer *)left)->group - ((const offer *)right)->group;
}

static void list_offers(supplies *supplies, int measure) {
    supplies->count = 0;
    for (size_t index = 0; index < supplies->instance->kind_count; index++) {
        offer offer = offer_of(supplies, measure, index);
        if (offer.most_units > 0 && offer.supply > 0)
            supplies->offers[supplies->count++] = offer;
    }
}

/* One offer that is at least as good as any mix of these. */
static offer best_of(const offer *offers, size_t count) {
    offer best = count == 0 ? (offer){0} : offers[0];
    for (size_t index = 1; index < count; index++) {
        if (has_better_rate(&offers[index], &best)) {
            best.price = offers[index].price;
            best.units = offers[index].units;
        }
        best.least_price = smaller(best.least_price, offers[index].least_price);
        best.most_units = larger(best.most_units, offers[index].most_units);
        best.supply = capped(best.supply + offers[index].supply);
    }
    return best;
}

/* Parts are rounded down but for the last, so the sum is at most the true one rounded up. */
static wide cost_of_covering(const supplies *supplies, offer *offers, size_t count, wide demand) {
    if (count == 0 || demand <= 0)
        return 0;
    offer best = best_of(offers, count);
    wide by_bins = capped_product(ceiling_divide(demand, best.most_units), best.least_price), by_rates = 0;
    qsort(offers, count, sizeof *offers, by_rate);
    for (const offer *offer = offers; offer < offers + count && demand > 0; offer++) {
        wide taken = demand < offer->supply ? demand : offer->supply, rest = taken % offer->units * offer->price;
        demand -= taken;
        by_rates = capped(by_rates + capped_product(taken / offer->units, offer->price) +
                          (demand == 0 ? ceiling_divide(rest, offer->units) : rest / offer->units));
    }
    return ceiling_divide(greater(by_bins, by_rates), supplies->step) * supplies->step;
}

/* Moves `*next` past the offers up to this group's, which are sorted by group, and returns where its own start. */
static size_t pass_group(const supplies *supplies, int32_t group, size_t *next) {
    while (*next < supplies->count && supplies->offers[*next].group < group)
        ++*next;
    size_t first = *next;
    while (*next < supplies->count && supplies->offers[*next].group == group)
        ++*next;
    return first;
}

/* Raises each group's bound, which is kept at the index of its first size. The place before a group's own offers is
 * done with by then, and takes the shared one. */
static void raise_group_bounds(supplies *supplies, int measure, wide *bounds) {
    const instance *instance = supplies->instance;
    qsort(supplies->offers, supplies->count, sizeof(offer), by_group);
    size_t next = 0;
    pass_group(supplies, EVERY_GROUP, &next);
    offer shared = best_of(supplies->offers, next);
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        size_t start = pass_group(supplies, instance_group(instance, first), &next);
        if (shared.supply > 0)
            supplies->offers[--start] = shared;
        bounds[first] = greater(bounds[first], cost_of_covering(supplies, supplies->offers + start, next - start,
                                                                demand_of(supplies, measure, first, end)));
    }
}

static wide bound_packing_all(supplies *supplies, wide *group_bounds) {
    const instance *instance = supplies->instance;
    wide together = 0, apart = 0;
    for (int measure = MEASURE_SPACED_SIZE; measure < (int)instance->resource_count; measure++) {
        list_offers(supplies, measure);
        together = greater(together, cost_of_covering(supplies, supplies->offers, supplies->count,
                                                      demand_of(supplies, measure, 0, instance->size_count)));
        raise_group_bounds(supplies, measure, group_bounds);
    }
    for (size_t index = 0; index < instance->size_count; index++)
        apart = capped(apart + group_bounds[index]);
    return greater(together, apart);
}

/* What a group's own kinds cannot hold must go to the shared ones, or be left out. */
static wide least_unpacked_size(supplies *supplies) {
    const instance *instance = supplies->instance;
    list_offers(supplies, MEASURE_TRUE_SIZE);
    qsort(supplies->offers, supplies->count, sizeof(offer), by_group);
    size_t next = 0;
    pass_group(supplies, EVERY_GROUP, &next);
    wide excess = -best_of(supplies->offers, next).supply;
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        size_t start = pass_group(supplies, instance_group(instance, first), &next);
        excess += greater(0, demand_of(supplies, MEASURE_TRUE_SIZE, first, end) -
                                 best_of(supplies->offers + start, next - start).supply);
    }
    return greater(0, excess);
}

bool verify_covering_bounds(const instance *instance, const terms *terms, shortfall left_out,
                            covering_bounds *bounds) {
    supplies supplies = {instance, terms, instance_cost_step(instance),
                         array_new(instance->kind_count, sizeof(offer)), 0};
    wide *group_bounds = array_new(instance->size_count, sizeof *group_bounds);
    bool fine = supplies.offers != NULL && group_bounds != NULL;
    if (fine) {
        bounds->unpacked_size = least_unpacked_size(&supplies);
        wide packed_size = demand_of(&supplies, MEASURE_TRUE_SIZE, 0, instance->size_count) - left_out.size;
        bounds->cost = left_out.size > 0 || left_out.zeros > 0
                           ? cost_of_covering(&supplies, supplies.offers, supplies.count, packed_size)
                           : bound_packing_all(&supplies, group_bounds);
    }
    free(supplies.offers);
    free(group_bounds);
    return fine;
}
