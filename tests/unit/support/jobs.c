#include "support/jobs.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"

typedef struct drawn_item {
    int64_t keys[2 + JOB_RESOURCE_LIMIT]; /* minus the group, the size, the uses */
} drawn_item;

static int compare_falling(const void *left_item, const void *right_item) {
    const drawn_item *left = left_item, *right = right_item;
    for (size_t place = 0; place < 2 + JOB_RESOURCE_LIMIT; place++)
        if (left->keys[place] != right->keys[place])
            return left->keys[place] > right->keys[place] ? -1 : 1;
    return 0;
}

static void draw_levels(job_sample *sample, kind *kind, uint64_t *random, int64_t items) {
    int64_t style = random_between(random, 0, 5), cost = style == 0 ? 0 : random_between(random, 0, 30);
    int64_t most = random_between(random, 0, 3) == 0 ? random_between(random, 1, items) : items;
    cost = style == 1 ? kind->capacity + 1 : cost;
    kind->first_level = sample->instance.level_count;
    for (int64_t count = 1; count <= most; count++) {
        int64_t rise = count > 1 && style >= 3 ? random_between(random, 0, 2) * random_between(random, 0, 9) : 0;
        kind->level_count += count == 1 || rise > 0;
        sample->levels[kind->first_level + kind->level_count - 1] = (level){count, cost += rise};
    }
    sample->instance.level_count += kind->level_count;
}

static void draw_kinds(job_sample *sample, uint64_t *random, int64_t items, int64_t groups, int64_t scale) {
    instance *instance = &sample->instance;
    int64_t scarcity = random_between(random, 0, 3);
    for (size_t index = 0; index < instance->kind_count; index++) {
        kind *kind = &sample->kinds[index];
        sample->trims[index] = random_between(random, 0, 3) == 0 ? random_between(random, 1, 3) : 0;
        kind->capacity = random_between(random, scale / 3, scale) + sample->spacing;
        kind->stock = random_between(random, 1, 3) <= scarcity ? random_between(random, 0, 3) : UNLIMITED_STOCK;
        kind->group = index > 0 && random_between(random, 0, 1) ? (int32_t)random_between(random, 0, groups - 1)
                                                                : EVERY_GROUP;
        kind->limits = sample->limits[index];
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            sample->limits[index][resource] =
                random_between(random, 0, 9) == 0 ? 0 : random_between(random, scale / 3, scale);
        instance->capacity = larger(instance->capacity, kind->capacity);
        draw_levels(sample, kind, random, items);
    }
}

static drawn_item draw_item(const job_sample *sample, uint64_t *random, int64_t groups) {
    const kind *home = &sample->kinds[random_between(random, 0, (int64_t)sample->instance.kind_count - 1)];
    int64_t share = random_between(random, 1, 3);
    drawn_item item = {{home->group == EVERY_GROUP ? -random_between(random, 0, groups - 1) : -home->group}};
    if (random_between(random, 0, 9) > 0)
        item.keys[1] = random_between(random, 0, (home->capacity - sample->spacing) / share);
    for (size_t resource = 0; resource < sample->instance.resource_count; resource++)
        item.keys[2 + resource] = random_between(random, 0, home->limits[resource] / (1 + share / 2));
    return item;
}

void job_sample_draw(job_sample *sample, uint64_t seed, int most_items, int most_resources) {
    uint64_t random = random_mix(seed);
    int64_t items = random_between(&random, 0, 2) == 0 ? random_between(&random, 1, most_items) : most_items;
    int64_t groups = larger(1, random_between(&random, -1, 3));
    int64_t scale = (int64_t[]){12, 30, 100, 1000000}[random_between(&random, 0, 3)];
    memset(sample, 0, sizeof *sample);
    sample->spacing = larger(0, random_between(&random, -2, 2));
    instance *instance = &sample->instance;
    *instance = (struct instance){.sizes = sample->sizes,
                                  .counts = sample->counts,
                                  .levels = sample->levels,
                                  .kinds = sample->kinds,
                                  .groups = groups > 1 ? sample->groups : NULL,
                                  .true_sizes = sample->true_sizes};
    instance->kind_count = (size_t)random_between(&random, 1, JOB_KIND_LIMIT);
    instance->resource_count = (size_t)random_between(&random, 0, most_resources);
    instance->uses = instance->resource_count > 0 ? sample->uses : NULL;
    draw_kinds(sample, &random, items, groups, scale);
    drawn_item drawn[JOB_ITEM_LIMIT];
    for (int64_t index = 0; index < items; index++)
        drawn[index] =
            index > 0 && random_between(&random, 0, 3) == 0 ? drawn[index - 1] : draw_item(sample, &random, groups);
    qsort(drawn, (size_t)items, sizeof *drawn, compare_falling);
    for (int64_t index = 0; index < items; index++) {
        instance->size_count += index == 0 || compare_falling(&drawn[index - 1], &drawn[index]) != 0;
        size_t place = instance->size_count - 1;
        sample->groups[place] = (int32_t)-drawn[index].keys[0];
        sample->true_sizes[place] = drawn[index].keys[1];
        sample->sizes[place] = drawn[index].keys[1] + sample->spacing;
        sample->counts[place]++;
        memcpy(sample->uses + place * instance->resource_count, drawn[index].keys + 2,
               instance->resource_count * sizeof(int64_t));
    }
}

/* ---- Brute force ---- */

#define NO_COST (INT64_MAX / 4)

/* The cost of one bin with a set of items, or NO_COST. */
static int64_t cost_of_bin(const instance *instance, const kind *kind, const size_t *items, unsigned set) {
    int64_t load = 0, count = 0, uses[JOB_RESOURCE_LIMIT] = {0};
    int32_t group = kind->group;
    for (; set != 0; set &= set - 1, count++) {
        size_t index = items[__builtin_ctz(set)];
        group = group == EVERY_GROUP ? instance_group(instance, index) : group;
        if (group != instance_group(instance, index) || (load += instance->sizes[index]) > kind->capacity)
            return NO_COST;
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            if ((uses[resource] += instance->uses[index * instance->resource_count + resource]) >
                kind->limits[resource])
                return NO_COST;
    }
    for (size_t level = kind->first_level; level < kind->first_level + kind->level_count; level++)
        if (count <= instance->levels[level].most)
            return instance->levels[level].cost;
    return NO_COST;
}

/* `least` has by set of items the least cost of packing just those. Each bin in stock is offered to every set. */
static void offer_bins(const instance *instance, const kind *kind, const size_t *items, int count, int64_t *least) {
    int64_t costs[1 << JOB_ITEM_LIMIT];
    for (unsigned set = 1; set < 1U << count; set++)
        costs[set] = cost_of_bin(instance, kind, items, set);
    bool is_ample = kind->stock >= count;
    for (int64_t bin = 0; bin < (is_ample ? 1 : kind->stock); bin++)
        for (unsigned turn = 1; turn < 1U << count; turn++) {
            unsigned set = is_ample ? turn : (1U << count) - turn;
            for (unsigned held = set; held != 0; held = (held - 1) & set)
                least[set] = smaller(least[set], least[set ^ held] + costs[held]);
        }
}

job_optimum job_brute_force(const instance *instance) {
    size_t items[JOB_ITEM_LIMIT] = {0};
    int64_t least[1 << JOB_ITEM_LIMIT] = {0};
    int count = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        for (int64_t copy = 0; copy < instance->counts[index]; copy++)
            items[count++] = index;
    for (unsigned set = 1; set < 1U << count; set++)
        least[set] = NO_COST;
    for (size_t index = 0; index < instance->kind_count; index++)
        offer_bins(instance, &instance->kinds[index], items, count, least);
    job_optimum best = {{WIDE_MAX, 0}, 0};
    for (unsigned set = 0; set < 1U << count; set++) {
        shortfall left = {0, 0};
        for (int item = 0; item < count; item++)
            if ((set >> item & 1) == 0) {
                left.size += instance->true_sizes[items[item]];
                left.zeros += instance->true_sizes[items[item]] == 0;
            }
        if (least[set] < NO_COST && !shortfall_is_less(best.shortfall, left) &&
            (shortfall_is_less(left, best.shortfall) || least[set] < best.cost))
            best = (job_optimum){left, least[set]};
    }
    return best;
}
