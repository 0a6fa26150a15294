/* The dense simplex method against Clp, through the changes that a search makes. */
#include <math.h>

#include "base/random.h"
#include "base/tuning.h"
#include "lp/batch.h"
#include "support/testing.h"

/* The same program twice. The second is scaled, and so goes to Clp. */
typedef struct twins {
    lp *programs[2];
    int rows, columns, first_rows;
    uint64_t random;
} twins;

/* A dear column for each first row keeps the program feasible, as the later rows allow 0. */
static void open_twins(twins *twins, uint64_t seed) {
    *twins = (struct twins){.random = random_mix(seed)};
    twins->rows = twins->columns = twins->first_rows = (int)random_between(&twins->random, 1, 30);
    for (int twin = 0; twin < 2; twin++) {
        assert_non_null(twins->programs[twin] = lp_new(twins->rows, NULL, NULL, NULL, NULL));
        lp_batch batch = {0};
        for (int row = 0; row < twins->rows; row++) {
            lp_set_row_bounds(twins->programs[twin], row, 1 + row % 3, LP_INFINITY);
            lp_batch_put(&batch, (size_t)row, 1);
            lp_batch_end(&batch, 9);
        }
        assert_true(lp_batch_add_columns(&batch, twins->programs[twin]));
    }
    lp_enable_scaling(twins->programs[1]);
}

static lp_batch draw_vectors(uint64_t *random, int count, int first, int end) {
    lp_batch batch = {0};
    for (int vector = 0; vector < count; vector++) {
        for (int index = first; index < end; index++)
            lp_batch_put(&batch, (size_t)index, (double)larger(0, random_between(random, -10, 2)));
        lp_batch_end(&batch, (double)random_between(random, 1, 3));
    }
    return batch;
}

static void change(twins *twins, lp *lp, int choice, uint64_t random) {
    int column = (int)random_between(&random, twins->first_rows, larger(twins->first_rows, twins->columns - 1));
    int row = (int)random_between(&random, twins->first_rows, larger(twins->first_rows, twins->rows - 1));
    double limit = (double)random_between(&random, 0, 4);
    if (choice == 0) {
        lp_batch batch = draw_vectors(&random, 8, 0, twins->rows);
        assert_true(lp_batch_add_columns(&batch, lp));
    } else if (choice == 1) {
        lp_batch batch = draw_vectors(&random, 1, twins->first_rows, twins->columns);
        assert_true(lp_batch_add_rows(&batch, lp));
        lp_set_row_bounds(lp, twins->rows, -LP_INFINITY, limit);
    } else if (choice == 2) {
        assert_true(lp_delete_columns(lp, 1, &column));
    } else if (choice == 3) {
        assert_true(lp_delete_rows(lp, 1, &row));
    } else if (choice == 4) {
        lp_set_column_upper(lp, column, limit > 2 ? LP_INFINITY : limit / 2);
    } else {
        lp_set_row_bounds(lp, row, -LP_INFINITY, limit > 2 ? LP_INFINITY : limit);
    }
}

static void both_solvers_reach_the_same_objective(void **state) {
    (void)state;
    int solves = 0, dense_solves = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        twins twins;
        open_twins(&twins, seed);
        for (int step = 0; step < 40; step++) {
            int choice = (int)random_between(&twins.random, 0, 5);
            bool can_change = choice % 2 == 0 ? twins.columns > twins.first_rows : twins.rows > twins.first_rows;
            choice = can_change ? choice : choice % 2;
            for (int twin = 0; twin < 2; twin++)
                change(&twins, twins.programs[twin], choice, twins.random);
            twins.columns += choice == 0 ? 8 : -(choice == 2);
            twins.rows += (choice == 1) - (choice == 3);
            if (random_between(&twins.random, 0, 2) == 0)
                continue;
            for (int twin = 0; twin < 2; twin++)
                assert_int_equal(lp_solve_primal(twins.programs[twin]), LP_OPTIMAL);
            assert_true(fabs(lp_objective(twins.programs[0]) - lp_objective(twins.programs[1])) < 1e-5);
            solves++;
            dense_solves += lp_work(twins.programs[0]) < LP_CALL_WORK;
        }
        lp_free(twins.programs[0]);
        lp_free(twins.programs[1]);
    }
    assert_in_range(dense_solves, solves * 99 / 100, solves);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(both_solvers_reach_the_same_objective)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
