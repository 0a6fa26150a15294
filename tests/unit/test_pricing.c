#include "base/random.h"
#include "exact/pricing/pricer.h"
#include "support/samples.h"
#include "support/testing.h"

static void the_kernels_agree_exactly(void **state) {
    (void)state;
    enum { ROOM = 160 };
    uint64_t random = 1;
    for (int trial = 0; trial < 4000; trial++) {
        int32_t without[ROOM], with[ROOM], expected[ROOM], target[ROOM];
        for (size_t index = 0; index < ROOM; index++) {
            without[index] = (int32_t)random_between(&random, INT32_MIN, 1 << 30);
            with[index] = (int32_t)random_between(&random, INT32_MIN, 1 << 30);
            expected[index] = -7;
        }
        size_t start = (size_t)random_between(&random, 0, 20), shift = (size_t)random_between(&random, 0, 20);
        size_t length = (size_t)random_between(&random, 0, 130);
        int32_t value = (int32_t)random_between(&random, 0, 1 << 29);
        for (size_t index = 0; index < length; index++)
            expected[start + index] = (int32_t)larger(without[index], (int64_t)with[shift + index] + value);
        for (int variant = 0; variant < KERNEL_VARIANTS; variant++) {
            kernel *kernel = kernel_of_variant((kernel_variant)variant);
            if (kernel == NULL)
                continue;
            for (size_t index = 0; index < ROOM; index++)
                target[index] = -7;
            kernel(target + start, without, with + shift, value, length);
            assert_memory_equal(target, expected, sizeof target);
        }
    }
}

#define MOST_RESOURCES 4

/* A pricing problem with every kind of rule and priced constraint. */
typedef struct trial {
    sample sample;
    modes modes;
    restrictions restrictions;
    prices prices;
    size_t together_next[SAMPLE_ROOM];
    int64_t size_prices[SAMPLE_ROOM], charges[SAMPLE_ROOM];
    entry subjects[5][3];
    constraint ban;
    priced_constraint priced[4];
    kind kind;
    int64_t limits[MOST_RESOURCES], uses[SAMPLE_ROOM * MOST_RESOURCES];
} trial;

static column draw_subject(const instance *instance, uint64_t *random, size_t length, entry *entries) {
    for (size_t place = 0, next = 0; place < length; next = entries[place++].size_index + 1)
        entries[place] = entry_of(
            (size_t)random_between(random, (int64_t)next, (int64_t)(instance->size_count - length + place)), 1);
    return column_of(entries, length, 0);
}

static void draw_side_terms(trial *trial, uint64_t *random, int64_t scale) {
    const instance *instance = &trial->sample.instance;
    for (int64_t wanted = random_between(random, 0, 4); (int64_t)trial->prices.constraint_count < wanted;) {
        size_t index = trial->prices.constraint_count++;
        bool is_cut = random_between(random, 0, 1) == 0, is_upper = is_cut || random_between(random, 0, 1) == 0;
        constraint constraint = {.type = is_cut ? CONSTRAINT_SUBSET_ROW : CONSTRAINT_SUBSET,
                                 .is_upper = is_upper,
                                 .limit = 1,
                                 .subject = draw_subject(instance, random, is_cut ? 3 : 2, trial->subjects[index]),
                                 .end_mode = instance->level_count};
        if (!is_cut && random_between(random, 0, 1) == 0) {
            size_t level = (size_t)random_between(random, 0, (int64_t)instance->level_count - 1);
            constraint.type = CONSTRAINT_LARGE;
            constraint.subject = column_of(trial->subjects[index], 1, level);
        }
        trial->priced[index] =
            (priced_constraint){constraint, (is_upper ? -1 : 1) * random_between(random, 1, scale)};
    }
    trial->ban = (constraint){.type = CONSTRAINT_SUBSET,
                              .is_upper = true,
                              .subject = draw_subject(instance, random, 2, trial->subjects[4]),
                              .end_mode = instance->level_count};
    trial->restrictions.apart_count = (size_t)random_between(random, 0, 1);
    size_t first = (size_t)random_between(random, 1, (int64_t)instance->size_count - 1);
    if (instance->counts[0] == 1 && instance->counts[first] == 1 && random_between(random, 0, 1) == 0) {
        trial->together_next[0] = first;
        trial->together_next[first] = 0;
    }
}

static void draw_resources(trial *trial, uint64_t *random) {
    instance *instance = &trial->sample.instance;
    size_t resources = (size_t)larger(1, random_between(random, -1, MOST_RESOURCES));
    for (size_t resource = 0; resource < resources; resource++) {
        int64_t limit = (int64_t[]){0, 10, 1000, 1000, CAPACITY_LIMIT}[random_between(random, 0, 4)];
        trial->limits[resource] = limit;
        for (size_t index = 0; index < instance->size_count; index++)
            trial->uses[index * resources + resource] =
                random_between(random, 0, limit / random_between(random, 1, 6));
    }
    trial->kind = (kind){instance->capacity, UNLIMITED_STOCK, EVERY_GROUP, 0, instance->level_count, trial->limits};
    instance->kind_count = 1;
    instance->kinds = &trial->kind;
    instance->resource_count = resources;
    instance->uses = trial->uses;
    instance->true_sizes = instance->sizes;
}

static void draw_trial(trial *trial, uint64_t seed) {
    uint64_t random = random_mix(seed + 1);
    sample_draw(&trial->sample, seed, 12);
    if (seed % 2 == 1)
        draw_resources(trial, &random);
    const instance *instance = &trial->sample.instance;
    int64_t scale = random_between(&random, 0, 1) == 0 ? 20 : INT64_C(1) << 50;
    int64_t waste = random_between(&random, 0, 2) == 0 ? instance->capacity / 5 : instance->capacity;
    assert_true(modes_open(&trial->modes, instance));
    trial->restrictions =
        (restrictions){instance, &trial->modes, trial->together_next, &trial->ban, 0, 1, waste, NULL};
    trial->prices = (prices){.multiplier = 1,
                             .divisor = 1,
                             .sizes = trial->size_prices,
                             .charges = trial->charges,
                             .constraints = trial->priced,
                             .constraint_room = 4};
    for (size_t index = 0; index < instance->size_count; index++) {
        trial->together_next[index] = index;
        trial->size_prices[index] = larger(0, random_between(&random, -scale / 4, scale));
    }
    for (size_t level = 0; level < instance->level_count; level++)
        trial->charges[level] = random_between(&random, scale / 4, 2 * scale);
    if (instance->size_count >= 3)
        draw_side_terms(trial, &random, scale);
}

static int64_t gain_of(const trial *trial, const column *column) {
    return prices_plain_gain(&trial->prices, column) + prices_row_gain(&trial->prices, column);
}

typedef struct census {
    int64_t best, least_gain;
    size_t count; /* of the columns that gain at least that */
    entry entries[SAMPLE_ROOM];
} census;

static bool keeps_limits(const trial *trial, const entry *entries, size_t length) {
    const instance *instance = &trial->sample.instance;
    for (size_t resource = 0; resource < instance->resource_count; resource++) {
        wide use = 0;
        for (size_t place = 0; place < length; place++)
            use += (wide)entries[place].count * instance_uses(instance, entries[place].size_index)[resource];
        if (use > trial->limits[resource])
            return false;
    }
    return true;
}

static void try_all(const trial *trial, census *census, size_t next, size_t length, int64_t items, wide load) {
    const instance *instance = &trial->sample.instance;
    for (size_t level = instance_level_of(instance, items); level < instance->level_count; level++) {
        column column = column_of(census->entries, length, level);
        if (restrictions_allow(&trial->restrictions, &column)) {
            census->best = larger(census->best, gain_of(trial, &column));
            census->count += gain_of(trial, &column) >= census->least_gain;
        }
    }
    for (size_t index = next; index < instance->size_count; index++)
        for (int64_t copies = 1; copies <= instance->counts[index]; copies++) {
            census->entries[length] = entry_of(index, copies);
            wide heavier = load + (wide)copies * instance->sizes[index];
            if (heavier <= instance->capacity && keeps_limits(trial, census->entries, length + 1))
                try_all(trial, census, index + 1, length + 1, items + copies, heavier);
        }
}

static void pricing_and_enumeration_agree_with_trying_every_column(void **state) {
    (void)state;
    int with_gain = 0, with_plane = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        trial trial;
        draw_trial(&trial, seed);
        census census = {.least_gain = -trial.charges[0] / 2};
        try_all(&trial, &census, 0, 0, 0, 0);
        settings settings = test_settings();
        search search;
        pricer pricer;
        search_open(&search, &trial.sample.instance, &settings);
        assert_true(pricer_open(&pricer, &search));
        pricer.vector_search.plane_worth = seed % 8 == 1 ? 0 : INT64_MAX / 2;

        int64_t most_gain = -1;
        assert_true(pricer_find(&pricer, &trial.restrictions, &trial.prices, (demand){0, 0}, &most_gain));
        assert_true(most_gain >= census.best);
        assert_true(census.best > 0 ? pricer.found.count > 0 : most_gain == 0);
        for (size_t index = 0; index < pricer.found.count; index++) {
            assert_true(restrictions_allow(&trial.restrictions, &pricer.found.list[index]));
            assert_true(gain_of(&trial, &pricer.found.list[index]) > 0);
        }
        with_gain += census.best > 0;
        with_plane += pricer.vector_search.knapsack.plane != NULL;

        columns enumeration = {0};
        assert_true(
            pricer_enumerate(&pricer, &trial.restrictions, &trial.prices, census.least_gain, 100000, &enumeration));
        assert_int_equal(enumeration.count, census.count);
        columns_free(&enumeration);
        pricer_close(&pricer);
        modes_close(&trial.modes);
        search_close(&search);
    }
    assert_true(with_gain > 1500 && with_gain < 4600 && with_plane > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_kernels_agree_exactly),
                                       cmocka_unit_test(pricing_and_enumeration_agree_with_trying_every_column)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
