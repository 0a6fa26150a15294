#include "support/samples.h"
#include "support/testing.h"

#include "base/random.h"
#include "heuristics/greedy.h"
#include "model/checker.h"
#include "rounding/fluid.h"
#include "rounding/grouping.h"

/* Ten items in four classes of 3, 3, 2 and 2, which start at the ranks 0, 3, 6 and 8. */
static void linear_grouping_rounds_up_to_each_class(void **state) {
    (void)state;
    const int64_t counts[] = {1, 1, 0, 2, 1, 4, 1};
    const int64_t expected[] = {3, 0, 0, 3, 0, 4, 0};
    int64_t rounded[7];
    grouping_linear(counts, 7, 4, rounded);
    assert_memory_equal(rounded, expected, sizeof rounded);
    grouping_linear(counts, 7, 1000000000, rounded);
    assert_memory_equal(rounded, counts, sizeof rounded);
}

static void true_items_fit_the_packing_of_their_rounded_sizes(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sample true_items;
        sample_draw(&true_items, seed, 60);
        size_t size_count = true_items.instance.size_count;
        for (size_t index = 0; seed % 2 == 1 && index < size_count; index++)
            true_items.counts[index] *= random_between(&(uint64_t){seed + index}, 1, 1000000000);
        int64_t sizes[SAMPLE_ROOM];
        int64_t counts[SAMPLE_ROOM];
        grouping_linear(true_items.counts, size_count, 1 + (int64_t)seed % 7, counts);
        instance rounded = true_items.instance;
        rounded.sizes = sizes;
        rounded.counts = counts;
        rounded.size_count = 0;
        for (size_t index = 0; index < size_count; index++) {
            sizes[rounded.size_count] = true_items.sizes[index];
            counts[rounded.size_count] = counts[index];
            rounded.size_count += counts[index] > 0;
        }
        settings settings = test_settings();
        search search;
        search_open(&search, &rounded, &settings);
        greedy_solve(&search);
        packing result = {0};
        assert_true(grouping_by_rank(&search.best, rounded.size_count, true_items.counts, size_count, &result));
        wide cost;
        failure failure;
        assert_int_equal(check_packing(&true_items.instance, &result, &cost, &failure), GCBP_OK);
        assert_true(cost == search.cost);
        packing_free(&result);
        search_close(&search);
    }
}

/* The rule, on single items in ascending order: removes the heaviest window and returns its load. */
static int64_t pour_by_hand(int64_t *items, int64_t *item_count, int64_t places, int64_t room) {
    for (int64_t length = smaller(places, *item_count); length > 0; length--) {
        int64_t last_start = length == smaller(places, *item_count) ? *item_count - length : 0;
        for (int64_t start = last_start; start >= 0; start--) {
            int64_t load = 0;
            for (int64_t item = start; item < start + length; item++)
                load += items[item];
            if (load > room)
                continue;
            *item_count -= length;
            for (int64_t item = start; item < *item_count; item++)
                items[item] = items[item + length];
            return load;
        }
    }
    return 0;
}

static void pouring_on_counts_follows_the_rule_on_single_items(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        uint64_t random = seed;
        int64_t sizes[] = {19, 12, 11, 7, 3, 1, 0};
        int64_t counts[7];
        int64_t items[7 * 12];
        int64_t item_count = 0;
        for (size_t index = 7; index-- > 0;) {
            counts[index] = larger(0, random_between(&random, -4, 12));
            for (int64_t copy = 0; copy < counts[index]; copy++)
                items[item_count++] = sizes[index];
        }
        instance instance = {.size_count = 7,
                             .sizes = sizes,
                             .counts = counts,
                             .capacity = 1000,
                             .level_count = 1,
                             .levels = &(level){100, 1}};
        unplaced unplaced;
        assert_true(unplaced_open(&unplaced, &instance));
        unplaced_fill(&unplaced, counts);
        for (int round = 0; round < 4; round++) {
            vessel vessel = {NULL, 0, random_between(&random, 0, 8), random_between(&random, 0, 70),
                             random_between(&random, 1, 6)};
            packing result = {0};
            assert_true(fluid_pour(&unplaced, vessel, &result));
            int64_t load = 0;
            for (size_t index = 0; index < result.pattern_count; index++)
                load += packing_pattern_load(&result, index, &instance) * result.patterns[index].copies;
            for (int64_t copy = 0; copy < vessel.copies; copy++)
                load -= pour_by_hand(items, &item_count, vessel.places, vessel.room);
            assert_int_equal(load, 0);
            assert_int_equal(unplaced.items, item_count);
            packing_free(&result);
        }
        unplaced_close(&unplaced);
    }
}

/* Each item is given, in halves, to two bins that then get just the places and the room for what they hold. */
static void pouring_leaves_at_most_one_item_for_each_bin(void **state) {
    (void)state;
    int64_t most_left = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        uint64_t random = seed;
        int64_t sizes[] = {90, 41, 19, 12, 7, 1, 0}, counts[7];
        int64_t bins = random_between(&random, 1, 4), halves[4] = {0}, half_loads[4] = {0};
        for (size_t index = 0; index < 7; index++) {
            counts[index] = larger(0, random_between(&random, -9, 20));
            int64_t first = random_between(&random, 0, bins - 1), last = random_between(&random, first, bins - 1);
            for (int64_t half = 0; half < 2 * counts[index]; half++) {
                int64_t bin = random_between(&random, first, last);
                halves[bin]++;
                half_loads[bin] += sizes[index];
            }
        }
        instance instance = {.size_count = 7, .sizes = sizes, .counts = counts, .capacity = 10000};
        unplaced unplaced;
        assert_true(unplaced_open(&unplaced, &instance));
        unplaced_fill(&unplaced, counts);
        packing result = {0};
        for (int64_t bin = 0; bin < bins; bin++)
            assert_true(fluid_pour(
                &unplaced, (vessel){NULL, 0, (halves[bin] + 1) / 2, (half_loads[bin] + 1) / 2, 1}, &result));
        assert_true(unplaced.items <= bins);
        most_left = larger(most_left, unplaced.items);
        packing_free(&result);
        unplaced_close(&unplaced);
    }
    assert_true(most_left > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_grouping_rounds_up_to_each_class),
        cmocka_unit_test(true_items_fit_the_packing_of_their_rounded_sizes),
        cmocka_unit_test(pouring_on_counts_follows_the_rule_on_single_items),
        cmocka_unit_test(pouring_leaves_at_most_one_item_for_each_bin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
