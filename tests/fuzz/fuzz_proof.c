/* Any lines as the steps of a proof, for each of the problems below. No claims may hold that add up to more than
 * its optimum. */
#include <stdlib.h>

#include "base/text.h"
#include "fuzzing.h"
#include "verify/proof/search_check.h"

#define HUGE_UNIT INT64_C(100000000000000000)
#define TRILLION INT64_C(1000000000000)

typedef struct known_problem {
    instance instance;
    shortfall left_out;
    wide cost;
} known_problem;

static const known_problem problems[] = {
    /* Three full bins: 7 3, 6 2 2 and 5 4 1. */
    {{8, (int64_t[]){7, 6, 5, 4, 3, 2, 1, 0}, (int64_t[]){1, 1, 1, 1, 1, 2, 1, 1}, 10, 1, (level[]){{9, 1}},
      .kinds = NULL},
     {0, 0},
     3},
    /* The example of docs/certificates.md. */
    {{2, (int64_t[]){8, 3}, (int64_t[]){1, 4}, 10, 3, (level[]){{1, 10}, {2, 14}, {3, 15}}, .kinds = NULL},
     {0, 0},
     35},
    /* Each large item needs a bin of its own, where the others fit too. */
    {{3, (int64_t[]){6 * HUGE_UNIT, HUGE_UNIT, 1}, (int64_t[]){TRILLION, 3, 5}, 9 * HUGE_UNIT, 1,
      (level[]){{TRILLION, COST_LIMIT}}, .kinds = NULL},
     {0, 0},
     (wide)TRILLION *COST_LIMIT},
    /* Two of the three sixes have a bar. The fives are kept apart by their use, and one takes the size of 0. */
    {{3, (int64_t[]){6, 5, 0}, (int64_t[]){3, 2, 1}, 10, 3, (level[]){{9, 10}, {1, 4}, {9, 5}}, 2,
      (kind[]){{10, 2, 0, 0, 1, (int64_t[]){3}}, {10, UNLIMITED_STOCK, 1, 1, 2, (int64_t[]){3}}},
      (int32_t[]){0, 1, 1}, 1, (int64_t[]){0, 2, 1}, (int64_t[]){6, 5, 0}, .forfeits = NULL},
     {6, 0},
     29}};

static bool never_stops(void *user) {
    (void)user;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text whole = {0};
    text_append(&whole, "{\"nodes\": [\"");
    for (size_t place = 0; place < size - (size > 0 && data[size - 1] == '\n'); place++)
        text_append(&whole, data[place] == '\n' ? "\",\"" : (char[]){(char)data[place], '\0'});
    text_append(&whole, "\"]}");
    for (size_t index = 0; index < sizeof problems / sizeof *problems; index++) {
        const known_problem *problem = &problems[index];
        check check = {.instance = &problem->instance, .should_stop = never_stops};
        document document;
        covering_bounds proven;
        if (document_open(&document, &check, "the proof", (const char *const[]){"nodes", NULL}, whole.characters,
                          whole.length) == VERDICT_HOLDS &&
            check_search(&check, &document, problem->left_out, &proven) == VERDICT_HOLDS)
            require(proven.cost <= problem->cost && proven.unpacked_size <= problem->left_out.size,
                    "the claims are true");
        document_close(&document);
    }
    free(text_finish(&whole));
    return 0;
}
