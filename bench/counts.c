/* The time to prove orders of seven sizes with counts near 10^12, beside the same sizes with counts near 10^3.
 * An argument gives the first seed, for other orders. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "gcbp.h"

#define ORDERS 40
#define SIZES 7

/* The seconds that a proof took, the time limit if there was none, or -1 for an error. */
static double time_to_prove(uint64_t seed, const char *cost, int64_t count, int *proven) {
    static const char *const capacities[] = {"1000", "6000", "100000", "1000000"};
    static const int64_t percents[][2] = {{5, 50}, {1, 30}, {10, 70}, {1, 60}, {2, 15}};
    uint64_t random = random_mix(seed);
    int64_t percent = strtoll(capacities[seed % 4], NULL, 10) / 100, sizes[SIZES], counts[SIZES];
    for (size_t row = 0; row < SIZES; row++) {
        sizes[row] = random_between(&random, percents[seed % 5][0] * percent, percents[seed % 5][1] * percent);
        counts[row] = random_between(&random, count / 2, 2 * count);
    }
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    double seconds = -1;
    if (gcbp_set(problem, "capacity", capacities[seed % 4]) == GCBP_OK &&
        gcbp_set(problem, "cost", cost) == GCBP_OK && gcbp_set(problem, "time_limit", "2") == GCBP_OK &&
        gcbp_add_sizes(problem, SIZES, sizes, 1, counts) == GCBP_OK && gcbp_solve(problem, &result) == GCBP_OK) {
        seconds = gcbp_result_number(result, "seconds");
        *proven += strcmp(gcbp_result_text(result, "status"), "optimal") == 0;
    }
    gcbp_result_free(result);
    gcbp_problem_free(problem);
    return seconds;
}

static int compare_seconds(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) - (*(const double *)left < *(const double *)right);
}

int main(int argument_count, char **arguments) {
    uint64_t first = argument_count > 1 ? strtoull(arguments[1], NULL, 10) : 0;
    static const char *const costs[] = {"1", "10,14,17,19,20,22,25,29", "2:10,5:14,inf:30", "10*sqrt(n)"};
    puts("| Cost | Proven in 2 s | Median, ms | Slowest, ms | Median at counts near 1,000, ms "
         "|\n|---|---|---|---|---|");
    for (size_t index = 0; index < sizeof costs / sizeof *costs; index++) {
        double huge[ORDERS], small[ORDERS];
        int proven = 0, small_proven = 0;
        for (uint64_t seed = 0; seed < ORDERS; seed++) {
            huge[seed] = time_to_prove(first + seed, costs[index], INT64_C(1000000000000), &proven);
            small[seed] = time_to_prove(first + seed, costs[index], 1000, &small_proven);
            if (huge[seed] < 0 || small[seed] < 0)
                return 1;
        }
        qsort(huge, ORDERS, sizeof *huge, compare_seconds);
        qsort(small, ORDERS, sizeof *small, compare_seconds);
        printf("| `%s` | %d of %d | %.1f | %.0f | %.1f |\n", costs[index], proven, ORDERS, 1e3 * huge[ORDERS / 2],
               1e3 * huge[ORDERS - 1], 1e3 * small[ORDERS / 2]);
    }
    return 0;
}
