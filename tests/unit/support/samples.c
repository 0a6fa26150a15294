#include "support/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "support/testing.h"

static int compare_largest_first(const void *left, const void *right) {
    return (*(const int64_t *)left < *(const int64_t *)right) - (*(const int64_t *)left > *(const int64_t *)right);
}

void sample_build(sample *sample, const int64_t *items, size_t item_count, int64_t capacity, const int64_t *table,
                  size_t table_length) {
    assert_true(item_count <= SAMPLE_ROOM && table_length <= SAMPLE_ROOM);
    int64_t sorted[SAMPLE_ROOM];
    memcpy(sorted, items, item_count * sizeof *items);
    qsort(sorted, item_count, sizeof *sorted, compare_largest_first);
    *sample = (struct sample){.instance = {0, sample->sizes, sample->counts, capacity, 0, sample->levels}};
    instance *instance = &sample->instance;
    for (size_t index = 0; index < item_count; index++) {
        if (index == 0 || sorted[index] != sorted[index - 1])
            sample->sizes[instance->size_count++] = sorted[index];
        sample->counts[instance->size_count - 1]++;
    }
    int64_t most = smaller((int64_t)table_length, larger(1, instance_most_that_fit(instance)));
    for (int64_t count = 1; count <= most; count++) {
        instance->level_count += count == 1 || table[count - 1] != table[count - 2];
        sample->levels[instance->level_count - 1] = (level){count, table[count - 1]};
    }
}

static void draw_costs(uint64_t *random, int64_t *table, int length) {
    enum { FLAT, CONVEX, CONCAVE, TIERED, JAGGED, JAGGED_AGAIN, FREE_START, KINDS };
    int64_t kind = random_between(random, 0, KINDS - 1), base = random_between(random, 5, 40);
    for (int count = 1; count <= length; count++) {
        int64_t before = count == 1 ? base : table[count - 2], cost = base;
        if (kind == CONVEX)
            cost = base + (int64_t)count * count;
        else if (kind == CONCAVE)
            cost = llround(10 * (double)base * sqrt(count));
        else if (kind == TIERED)
            cost = before + (random_between(random, 0, 2) == 0 ? random_between(random, 1, base) : 0);
        else if (kind == JAGGED || kind == JAGGED_AGAIN)
            cost = before + (random_between(random, 0, 1) ? random_between(random, 0, base) : base / 10);
        else if (kind == FREE_START)
            cost = count == 1 ? 0 : before + random_between(random, 0, 3);
        table[count - 1] = cost;
    }
}

void sample_draw(sample *sample, uint64_t seed, int most_items) {
    static const int64_t capacities[] = {6, 10, 20, 50, 100, 1000, 1000003, INT64_C(999999999999999989)};
    uint64_t random = random_mix(seed);
    int64_t capacity = capacities[random_between(&random, 0, 7)];
    int count = (int)larger(random_between(&random, 1, most_items), random_between(&random, 1, most_items));
    int64_t high = capacity / 6 * random_between(&random, 2, 6), low = high / 4 * random_between(&random, 0, 2);
    bool has_zeros = random_between(&random, 0, 4) == 0, has_ties = random_between(&random, 0, 2) == 0;
    int64_t items[SAMPLE_ROOM], table[SAMPLE_ROOM];
    for (int index = 0; index < count; index++) {
        if (has_zeros && random_between(&random, 0, 3) == 0)
            items[index] = 0;
        else if (has_ties && index > 0 && random_between(&random, 0, 1) == 0)
            items[index] = items[index - 1];
        else
            items[index] = random_between(&random, low, high);
    }
    int limit = random_between(&random, 0, 3) == 0 ? (int)random_between(&random, 1, 5) : count;
    draw_costs(&random, table, limit);
    sample_build(sample, items, (size_t)count, capacity, table, (size_t)limit);
}

wide brute_force(const instance *instance) {
    int64_t items[BRUTE_FORCE_LIMIT] = {0};
    unsigned count = 0;
    assert_true(instance_items(instance) <= BRUTE_FORCE_LIMIT);
    for (size_t index = 0; index < instance->size_count; index++)
        for (int64_t copy = 0; copy < instance->counts[index]; copy++)
            items[count++] = instance->sizes[index];
    /* For each set of items: its load, its cost as one bin (or -1), and its optimum. */
    struct {
        wide load, best;
        int64_t cost;
    } *sets = test_calloc((size_t)1 << count, sizeof *sets);
    for (unsigned set = 1; set < 1U << count; set++) {
        unsigned first = set & -set, rest = set ^ first;
        int held = __builtin_popcount(set);
        sets[set].load = sets[rest].load + items[__builtin_ctz(set)];
        bool fits = sets[set].load <= instance->capacity && held <= instance_item_limit(instance);
        sets[set].cost = fits ? instance_bin_cost(instance, held) : -1;
        sets[set].best = sets[first].cost + sets[rest].best;
        for (unsigned mates = rest; mates != 0; mates = (mates - 1) & rest)
            if (sets[first | mates].cost >= 0 &&
                sets[first | mates].cost + sets[rest ^ mates].best < sets[set].best)
                sets[set].best = sets[first | mates].cost + sets[rest ^ mates].best;
    }
    wide optimum = sets[(1U << count) - 1].best;
    test_free(sets);
    return optimum;
}

settings test_settings(void) {
    return (settings){.time_limit = INFINITY, .threads = 1, .inverse_epsilon = 4};
}

gcbp_problem *problem_of(const instance *instance) {
    char capacity[GCBP_NUMBER_LENGTH];
    number_format((fraction){instance->capacity, 1}, capacity);
    text tiers = {0};
    for (size_t index = 0; index < instance->level_count; index++) {
        text_append(&tiers, index == 0 ? "" : ",");
        text_append_number(&tiers, instance->levels[index].most, 1);
        text_append(&tiers, ":");
        text_append_number(&tiers, instance->levels[index].cost, 1);
    }
    char *cost = text_finish(&tiers);
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_set(problem, "capacity", capacity), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "cost", cost), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "threads", "1"), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "time_limit", "inf"), GCBP_OK);
    assert_int_equal(gcbp_add_sizes(problem, instance->size_count, instance->sizes, 1, instance->counts), GCBP_OK);
    free(cost);
    return problem;
}
