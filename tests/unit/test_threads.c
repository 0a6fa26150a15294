/* The tests that CI also runs under ThreadSanitizer. */
#include <pthread.h>
#include <stdio.h>

#include "base/random.h"
#include "support/testing.h"

typedef struct job {
    uint64_t seed;
    int items;
    const char *capacity, *cost, *threads, *gap;
    int calls_until_cancel; /* 0 for never */
    gcbp_error error;
    double found_cost, bound;
    char stopped[16];
} job;

static int count_down(void *user, const gcbp_progress *progress) {
    (void)progress;
    return --((job *)user)->calls_until_cancel == 0;
}

static void *run_job(void *argument) {
    job *job = argument;
    uint64_t random = job->seed;
    gcbp_problem *problem = gcbp_problem_new();
    const char *const options[][2] = {{"capacity", job->capacity},
                                      {"cost", job->cost},
                                      {"threads", job->threads},
                                      {"gap", job->gap},
                                      {"time_limit", "inf"}};
    for (size_t index = 0; job->error == GCBP_OK && index < sizeof options / sizeof *options; index++)
        job->error = gcbp_set(problem, options[index][0], options[index][1]);
    for (int item = 0; job->error == GCBP_OK && item < job->items; item++)
        job->error = gcbp_add_sizes(problem, 1, &(int64_t){random_between(&random, 100000, 600000)}, 1000000, NULL);
    gcbp_set_progress(problem, count_down, job);
    gcbp_result *result = NULL;
    if (job->error == GCBP_OK && (job->error = gcbp_solve(problem, &result)) == GCBP_OK) {
        job->found_cost = gcbp_result_number(result, "cost");
        job->bound = gcbp_result_number(result, "lower_bound");
        (void)snprintf(job->stopped, sizeof job->stopped, "%s", gcbp_result_text(result, "stopped"));
    }
    gcbp_result_free(result);
    gcbp_problem_free(problem);
    return NULL;
}

static job job_of(uint64_t seed, int items, const char *threads) {
    const char *cost = seed % 2 == 0 ? "100,190,207,224,314,314,355" : "1000,1414,1732,2000,2236,2449";
    return (job){.seed = seed, .items = items, .capacity = "1", .cost = cost, .threads = threads, .gap = "0"};
}

static void many_threads_prove_what_one_does(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 5; seed++) {
        job alone = job_of(seed, 36, "1"), shared = job_of(seed, 36, "4");
        run_job(&alone);
        run_job(&shared);
        assert_string_equal(alone.stopped, "proved");
        assert_string_equal(shared.stopped, "proved");
        assert_true(alone.found_cost == shared.found_cost);
    }
}

static void problems_are_solved_side_by_side(void **state) {
    (void)state;
    job jobs[4];
    pthread_t threads[4];
    for (int index = 0; index < 4; index++) {
        jobs[index] = job_of(20 + (uint64_t)index % 2, 36, "2");
        assert_int_equal(pthread_create(&threads[index], NULL, run_job, &jobs[index]), 0);
    }
    for (int index = 0; index < 4; index++) {
        assert_int_equal(pthread_join(threads[index], NULL), 0);
        assert_string_equal(jobs[index].stopped, "proved");
        assert_true(jobs[index].found_cost == jobs[index % 2].found_cost);
    }
}

static void a_large_input_shares_its_work(void **state) {
    (void)state;
    job large = job_of(1, 30000, "3");
    large.gap = "0.3%";
    run_job(&large);
    assert_string_equal(large.stopped, "gap");
    assert_true(large.bound >= 0.997 * large.found_cost);
}

static void cancelling_stops_every_thread(void **state) {
    (void)state;
    job cancelled = job_of(1, 400, "3");
    cancelled.calls_until_cancel = 12;
    run_job(&cancelled);
    assert_string_equal(cancelled.stopped, "interrupt");
    assert_true(cancelled.bound > 0 && cancelled.bound < cancelled.found_cost);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_threads_prove_what_one_does), cmocka_unit_test(problems_are_solved_side_by_side),
        cmocka_unit_test(a_large_input_shares_its_work), cmocka_unit_test(cancelling_stops_every_thread)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
