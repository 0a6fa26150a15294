/* The 3-Partition reduction (Theorem 3), in both directions, and gcbp_generate. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "classes/classes.h"
#include "classes/reduction.h"
#include "support/samples.h"
#include "support/testing.h"

/* Whether the numbers outside `used` split into triples of the right sum. */
static bool splits_into_triples(const three_partition *partition, unsigned used) {
    int count = 3 * (int)partition->triples;
    int first = __builtin_ctz(~used);
    if (first == count)
        return true;
    for (int second = first + 1; second < count; second++)
        for (int third = second + 1; third < count; third++) {
            unsigned triple = 1U << first | 1U << second | 1U << third;
            const int64_t *numbers = partition->numbers;
            if ((triple & used) == 0 && numbers[first] + numbers[second] + numbers[third] == partition->sum &&
                splits_into_triples(partition, used | triple))
                return true;
        }
    return false;
}

/* Moves units between numbers, which keeps the total but often leaves no solution. */
static void disturb(three_partition *partition, uint64_t *random) {
    for (int64_t moves = random_between(random, 0, 3); moves > 0; moves--) {
        int64_t *giver = &partition->numbers[random_between(random, 0, 3 * partition->triples - 1)];
        int64_t *taker = &partition->numbers[random_between(random, 0, 3 * partition->triples - 1)];
        if (4 * (*giver - 1) > partition->sum && 2 * (*taker + 1) < partition->sum) {
            --*giver;
            ++*taker;
        }
    }
}

/* A jagged cost whose cheapest count is k, at 100 an item; larger counts may tie with it. */
static void draw_cost(level *levels, int64_t level_count, int64_t k, uint64_t *random) {
    for (int64_t items = 1; items <= level_count; items++)
        levels[items - 1] = (level){items, 100 * items + (items == k ? 0 : random_between(random, items < k, 3))};
}

static void the_target_cost_is_reached_exactly_on_yes_instances(void **state) {
    (void)state;
    int answers[2] = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        uint64_t random = random_mix(seed);
        int64_t k = random_between(&random, 3, 6);
        int64_t numbers[12];
        three_partition partition = {random_between(&random, 2, 12 / k), random_between(&random, 20, 60), numbers};
        three_partition_draw(&partition, seed);
        assert_true(splits_into_triples(&partition, 0));
        disturb(&partition, &random);

        level levels[12];
        draw_cost(levels, 12, k, &random);
        reduced_items items;
        assert_true(three_partition_reduce(&partition, k, &items));
        instance instance = {.size_count = items.size_count,
                             .sizes = items.sizes,
                             .counts = items.counts,
                             .capacity = partition.sum,
                             .level_count = 12,
                             .levels = levels};
        assert_int_equal(instance_items(&instance), k * partition.triples);
        assert_int_equal(classes_cheapest_count(levels, 12, 12), k);

        wide target = (wide)partition.triples * levels[k - 1].cost;
        wide optimum = brute_force(&instance);
        bool is_yes = splits_into_triples(&partition, 0);
        assert_true(is_yes ? optimum == target : optimum > target);
        answers[is_yes]++;
        reduced_items_free(&items);
    }
    assert_true(answers[false] > 50 && answers[true] > 50);
}

static gcbp_result *generate(int64_t bins, int64_t k, const char *seed) {
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_set(problem, "seed", seed), GCBP_OK);
    assert_int_equal(gcbp_generate(problem, bins, k, &result), GCBP_OK);
    gcbp_problem_free(problem);
    return result;
}

static void generated_text_is_a_yes_instance(void **state) {
    (void)state;
    gcbp_result *result = generate(6, 5, "3");
    char *next = NULL;
    assert_int_equal(strtoll(gcbp_result_text(result, "bpplib"), &next, 10), 30);
    int64_t numbers[18];
    three_partition partition = {6, strtoll(next, &next, 10), numbers};
    for (int i = 0; i < 18; i++) {
        numbers[i] = strtoll(next, &next, 10);
        assert_true(4 * numbers[i] > partition.sum && 2 * numbers[i] < partition.sum);
    }
    assert_true(splits_into_triples(&partition, 0));
    assert_string_equal(next, "\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n");
    assert_string_equal(gcbp_result_text(result, "items"), "30");

    gcbp_result *again = generate(6, 5, "3");
    gcbp_result *other = generate(6, 5, "4");
    assert_string_equal(gcbp_result_text(result, "bpplib"), gcbp_result_text(again, "bpplib"));
    assert_string_not_equal(gcbp_result_text(result, "bpplib"), gcbp_result_text(other, "bpplib"));
    gcbp_result_free(result);
    gcbp_result_free(again);
    gcbp_result_free(other);
}

static void impossible_requests_are_refused(void **state) {
    (void)state;
    static const struct {
        int64_t bins, k;
        const char *complaint;
    } cases[] = {{0, 3, "at least 1"}, {5, 2, "at least 3"}, {INT64_MAX, INT64_MAX, "limit"}};
    gcbp_problem *problem = gcbp_problem_new();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        gcbp_result *result = NULL;
        assert_int_equal(gcbp_generate(problem, cases[i].bins, cases[i].k, &result), GCBP_ERROR_INPUT);
        assert_non_null(strstr(gcbp_error_message(problem), cases[i].complaint));
        assert_null(result);
    }
    gcbp_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_target_cost_is_reached_exactly_on_yes_instances),
        cmocka_unit_test(generated_text_is_a_yes_instance),
        cmocka_unit_test(impossible_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
