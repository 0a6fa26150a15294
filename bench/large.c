/* The gap that the default solver reaches on large inputs in 10 s, beside that of its greedy method.
 *
 * Usage: bench_large [PREFIX [SECONDS [THREADS [SEED]]]] runs the cases whose names start with PREFIX.
 */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "gcbp.h"

#define MILLION INT64_C(1000000)
#define BILLION INT64_C(1000000000)
#define GIBI (INT64_C(1) << 30)

typedef enum shape {
    UNIFORM,    /* from `first` to `second`, as shares of the capacity */
    LOG_NORMAL, /* with mu = `first` and sigma = `second`, cut off at the capacity */
    TRIPLETS,   /* threes that fill a bin exactly */
    CROWDED     /* 6% triplets, 4% zeros, and the rest in sets of 10,000 that fill a bin exactly */
} shape;

typedef struct family {
    const char *name;
    int64_t items, capacity;
    shape shape;
    double first, second;
    const char *max_items, *cost;
} family;

#define CONCAVE "1000,1414,1732,2000,2236,2449,2646,2828,3000,3162,3317,3464"
#define CONVEX "16,19,24,31,40,51,64,79"
#define TIERS "1:10,2:13,4:19,8:33,inf:60"
#define TOKEN_TIERS "2:100,4:104,8:112,16:130,64:200"
#define FILE_TIERS "10:5,100:8,1000:30,inf:400"
#define CROWDED_TIERS "1:2,3:3,100:60,12000:700,inf:90000"

static const family families[] = {
    {"large/distinct", MILLION, BILLION, UNIFORM, 0.05, 0.7, "inf", "1"},
    {"large/distinct-concave", MILLION, BILLION, UNIFORM, 0.05, 0.7, "inf", CONCAVE},
    {"large/distinct-tiers", MILLION, BILLION, UNIFORM, 0.05, 0.7, "inf", TIERS},
    {"large/distinct-convex", MILLION, BILLION, UNIFORM, 0.05, 0.7, "inf", CONVEX},
    {"large/pairs", MILLION, BILLION, UNIFORM, 0.05, 0.7, "inf", "10,13,20,27,33,40,46,54"},
    {"large/planted", 999999, BILLION, TRIPLETS, 0, 0, "inf", "1"},
    {"large/planted-convex", 999999, BILLION, TRIPLETS, 0, 0, "inf", "16,19,24"},
    {"large/tokens", 10 * MILLION, 8192, LOG_NORMAL, 6.6, 1.1, "8", "1"},
    {"large/tokens-tiers", 10 * MILLION, 8192, LOG_NORMAL, 6.6, 1.1, "inf", TOKEN_TIERS},
    {"large/files", MILLION, GIBI, LOG_NORMAL, 13, 2.2, "200", "1"},
    {"large/files-tiers", MILLION, GIBI, LOG_NORMAL, 13, 2.2, "inf", FILE_TIERS},
    {"large/messages", MILLION, 262144, LOG_NORMAL, 9.6, 1.2, "10", "1"},
    {"large/crowded", MILLION, BILLION, CROWDED, 0, 0, "inf", CROWDED_TIERS},
    {"other/narrow", MILLION, BILLION, UNIFORM, 0.15, 0.3, "inf", "1"},
    {"other/jagged", MILLION, BILLION, UNIFORM, 0, 0.45, "inf", "10,19,20,29,30,30,41,42,55,55,56,70"},
    {"other/dozens", MILLION, BILLION, UNIFORM, 0.01, 0.06, "inf", "20:10,28:12,40:16,inf:25"},
    {"other/root", MILLION, GIBI, LOG_NORMAL, 13, 2.2, "inf", "10+3*sqrt(n)"},
    {"other/square", MILLION, GIBI, LOG_NORMAL, 15, 1.8, "inf", "1000+n^2/10"},
    {"other/long-context", 3 * MILLION, 131072, LOG_NORMAL, 8.5, 1.5, "inf", "100+n"},
    {"other/short-context", 3 * MILLION, 2048, LOG_NORMAL, 5.8, 0.9, "4", "1"},
    {"huge/distinct-tiers", 10 * MILLION, 1000 * BILLION, UNIFORM, 0.05, 0.7, "inf", TIERS},
    {"middle/distinct-300", 300, BILLION, UNIFORM, 0.05, 0.7, "inf", CONCAVE},
    {"middle/narrow-1000", 1000, BILLION, UNIFORM, 0.2, 0.35, "inf", CONVEX},
    {"middle/tokens-2000", 2000, 1024, LOG_NORMAL, 5.2, 0.9, "inf", TOKEN_TIERS},
    {"middle/distinct-1500", 1500, MILLION, UNIFORM, 0.05, 0.7, "inf", TIERS},
    {"middle/distinct-5000", 5000, BILLION, UNIFORM, 0.1, 0.5, "inf", "1"},
    {"middle/concave-20000", 20000, BILLION, UNIFORM, 0.05, 0.7, "inf", CONCAVE},
    {"middle/convex-50000", 50000, BILLION, UNIFORM, 0.05, 0.7, "inf", CONVEX},
    {"middle/planted-3000", 3000, BILLION, TRIPLETS, 0, 0, "inf", "1"},
    {"middle/planted-30000", 30000, BILLION, TRIPLETS, 0, 0, "inf", "16,19,24"},
    {"middle/tokens-10000", 10000, 8192, LOG_NORMAL, 6.6, 1.1, "inf", TOKEN_TIERS},
    {"middle/files-3000", 3000, GIBI, LOG_NORMAL, 15, 2.2, "inf", FILE_TIERS},
    {"middle/files-30000", 30000, GIBI, LOG_NORMAL, 13, 2.2, "inf", FILE_TIERS},
    {"middle/root-10000", 10000, GIBI, LOG_NORMAL, 15, 2, "inf", "10+3*sqrt(n)"},
    {"middle/messages-20000", 20000, 262144, LOG_NORMAL, 9.6, 1.2, "10", "1"},
};

static double draw_share(uint64_t *random) {
    return ldexp((double)(random_next(random) >> 11) + 0.5, -53);
}

/* Sizes from `low` to `high` that fill bins exactly, `count` to a bin. */
static void draw_full_bins(uint64_t *random, int64_t *sizes, int64_t items, int64_t count, int64_t low,
                           int64_t high) {
    for (int64_t first = 0; first + count <= items;) {
        int64_t room = BILLION;
        for (int64_t place = 1; place < count; place++)
            room -= sizes[first + place] = random_between(random, low, high);
        sizes[first] = room;
        first += low <= room && room <= high ? count : 0;
    }
}

static void draw_sizes(const family *family, uint64_t random, int64_t *sizes) {
    int64_t items = family->items;
    double capacity = (double)family->capacity;
    if (family->shape == TRIPLETS || family->shape == CROWDED) {
        int64_t in_triplets = family->shape == TRIPLETS ? items : items / 100 * 6;
        draw_full_bins(&random, sizes, in_triplets, 3, BILLION / 4 + 1, BILLION / 2 - 1);
        if (family->shape == CROWDED)
            draw_full_bins(&random, sizes + in_triplets, items / 10 * 9, 10000, 0, BILLION / 5000);
        return;
    }
    for (int64_t item = 0; item < items; item++) {
        double share = draw_share(&random);
        double size = capacity * (family->first + share * (family->second - family->first));
        if (family->shape == LOG_NORMAL)
            size =
                exp(family->first + family->second * sqrt(-2 * log(share)) * cos(2 * M_PI * draw_share(&random)));
        sizes[item] = (int64_t)fmin(size, capacity);
    }
}

/* The longest time between two chances to cancel. */
typedef struct silence {
    double last, longest;
} silence;

static int note_progress(void *user, const gcbp_progress *progress) {
    silence *silence = user;
    silence->longest = fmax(silence->longest, progress->seconds - silence->last);
    silence->last = progress->seconds;
    return 0;
}

static gcbp_result *solve(gcbp_problem *problem, const char *method) {
    gcbp_result *result = NULL;
    if (gcbp_set(problem, "method", method) != GCBP_OK || gcbp_solve(problem, &result) != GCBP_OK)
        (void)fprintf(stderr, "%s\n", gcbp_error_message(problem));
    return result;
}

static int run(const family *family, const char *seconds, const char *threads, uint64_t seed) {
    int64_t *sizes = calloc((size_t)family->items, sizeof *sizes);
    if (sizes == NULL)
        return 1;
    draw_sizes(family, random_mix(seed), sizes);
    char capacity[32];
    (void)snprintf(capacity, sizeof capacity, "%" PRId64, family->capacity);
    gcbp_problem *problem = gcbp_problem_new();
    int failed = gcbp_set(problem, "capacity", capacity) || gcbp_set(problem, "cost", family->cost) ||
                 gcbp_set(problem, "max_items", family->max_items) || gcbp_set(problem, "time_limit", seconds) ||
                 gcbp_set(problem, "threads", threads) ||
                 gcbp_add_sizes(problem, (size_t)family->items, sizes, 1, NULL);
    free(sizes);
    if (failed)
        (void)fprintf(stderr, "%s\n", gcbp_error_message(problem));
    gcbp_result *greedy = failed ? NULL : solve(problem, "greedy");
    silence silence = {0, 0};
    gcbp_set_progress(problem, note_progress, &silence);
    gcbp_result *full = greedy == NULL ? NULL : solve(problem, "auto");
    if (full != NULL)
        printf("| %s | %" PRId64 " | %.4f%% | %.2f s | %s | %s | %.4f%% | %.2f s | %.2f s |\n", family->name,
               family->items, 100 * gcbp_result_number(greedy, "gap"), gcbp_result_number(greedy, "seconds"),
               gcbp_result_text(full, "cost"), gcbp_result_text(full, "lower_bound"),
               100 * gcbp_result_number(full, "gap"), gcbp_result_number(full, "seconds"), silence.longest);
    failed = fflush(stdout) != 0 || full == NULL;
    gcbp_result_free(greedy);
    gcbp_result_free(full);
    gcbp_problem_free(problem);
    return failed;
}

int main(int count, char **arguments) {
    const char *prefix = count > 1 ? arguments[1] : "";
    uint64_t seed = count > 4 ? strtoull(arguments[4], NULL, 10) : 1;
    puts("| Case | Items | Greedy: gap | Time | Default: cost | Lower bound | Gap | Time | Longest silence |");
    puts("|---|---:|---:|---:|---:|---:|---:|---:|---:|");
    int failed = 0;
    for (size_t index = 0; index < sizeof families / sizeof *families; index++)
        if (strncmp(families[index].name, prefix, strlen(prefix)) == 0)
            failed |= run(&families[index], count > 2 ? arguments[2] : "10", count > 3 ? arguments[3] : "0", seed);
    return failed;
}
