/* The solver's proofs, as written and as forged, against brute force. GCBP_SEEDS multiplies the number of problems.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "run/certify.h"
#include "run/solve.h"
#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"
#include "verify/proof/certificate_check.h"

#define TIGHT_ITEMS 30

/* How each type of step and row begins. */
static const char *const features[] = {"claim size all", "claim zeros all", "claim cost all", "claim size 1",
                                       "claim zeros 1",  "claim cost 1",    "split bins",     "split cardinality",
                                       "split group",    "split large",     "split subset",   "leaf\"",
                                       "leaf ",          "list ",           "fix 1 2",        "fix 1 3",
                                       "rest",           "cover",           "subset-row",     "left-size",
                                       "left-zeros",     "weights"};
#define FEATURE_COUNT (sizeof features / sizeof *features)
static int sightings[FEATURE_COUNT];

static uint64_t seed_count(uint64_t usual) {
    const char *text = getenv("GCBP_SEEDS");
    return usual * (text == NULL ? 1 : strtoull(text, NULL, 10));
}

static bool never_stops(void *user) {
    (void)user;
    return false;
}

/* The best packing's figures, and the steps that prove them. */
typedef struct proof {
    job_optimum optimum;
    char *steps;
} proof;

static proof prove(const instance *instance) {
    settings settings = test_settings();
    settings.certificate = true;
    search search;
    search_open(&search, instance, &settings);
    solve_search(&search);
    claims claims = certify(&search);
    text_append(&claims.steps, claims.steps.length == 0 ? "," : "");
    proof proof = {{search.shortfall, search.cost}, text_finish(&claims.steps)};
    search_close(&search);
    return proof;
}

static bool certifies(const instance *instance, const char *steps, shortfall left_out, covering_bounds stated) {
    text whole = {0};
    text_append(&whole, "{\"format\": \"gcbp-certificate\", \"version\": 2, \"argument\": \"search\", \"bound\": ");
    text_append_number(&whole, stated.cost, 1);
    text_append(&whole, ", \"unpacked_bound\": ");
    text_append_number(&whole, stated.unpacked_size, 1);
    text_append(&whole, ", \"nodes\": [");
    text_append(&whole, steps + 1);
    text_append(&whole, "]}");
    terms terms = {.size_denominator = 1, .cost_denominator = 1};
    check check = {.instance = instance, .terms = &terms, .should_stop = never_stops};
    covering_bounds bounds = {0, 0};
    verdict verdict = check_certificate(&check, whole.characters, whole.length, left_out, &bounds);
    free(text_finish(&whole));
    assert_true(verdict == VERDICT_FALSE || (verdict == VERDICT_HOLDS && bounds.cost == stated.cost &&
                                             bounds.unpacked_size == stated.unpacked_size));
    return verdict == VERDICT_HOLDS;
}

/* ---- Forgeries ---- */

/* Replaces a stretch of `*steps`, by text that may lie in it. */
static void splice(char **steps, const char *start, const char *end, const char *piece, size_t length) {
    size_t head = (size_t)(start - *steps), tail = strlen(end);
    char *made = malloc(head + length + tail + 1);
    memcpy(mempcpy(mempcpy(made, *steps, head), piece, length), end, tail + 1);
    free(*steps);
    *steps = made;
}

static const char *draw_place(const char *steps, uint64_t *random, char character) {
    const char *place = strchr(steps + random_between(random, 0, (int64_t)strlen(steps)), character);
    return place != NULL ? place : strchr(steps, character);
}

static void change_number(char **steps, const char *start, uint64_t *random) {
    char *end = NULL;
    wide number = strtoll(start, &end, 10);
    wide choices[] = {number + 1,
                      number - 1,
                      0,
                      -number,
                      2 * number,
                      number / 2,
                      number + number / 64,
                      number - number / 64,
                      (wide)1 << random_between(random, 0, 125)};
    wide choice = choices[random_between(random, 0, 8)];
    char digits[200];
    int length = snprintf(digits, sizeof digits, "%s%s", choice < 0 ? "-" : "",
                          numeral_of(choice < 0 ? -choice : choice, 1).text);
    if (end > start)
        splice(steps, start, end, digits, (size_t)length);
}

/* Changes a number, or drops a step, repeats it elsewhere, or puts it in another's place. */
static void alter(char **steps, uint64_t *random) {
    const char *space = draw_place(*steps, random, ' ');
    int64_t way = random_between(random, 0, 7);
    if (space == NULL || way > 2) {
        change_number(steps, space == NULL ? "" : space + 1, random);
        return;
    }
    const char *one = draw_place(*steps, random, ','), *other = draw_place(*steps, random, ',');
    size_t length = 1 + strcspn(one + 1, ","), other_length = 1 + strcspn(other + 1, ",");
    if (way > 0 || one[length] != '\0')
        splice(steps, one, one + (way == 1 ? 0 : length), other, way == 0 ? 0 : other_length);
}

/* Adds 1 to the last claim on the subject. */
static void raise_claim(char **steps, const char *subject) {
    const char *last = NULL;
    for (const char *next = *steps; (next = strstr(next, subject)) != NULL; next++)
        last = next;
    if (last == NULL)
        return;
    char *end = NULL;
    const char *start = strchr(last + strlen(subject), ' ') + 1;
    numeral raised = numeral_of((wide)strtoll(start, &end, 10) + 1, 1);
    splice(steps, start, end, raised.text, strlen(raised.text));
}

static void expect_no_forgery(const instance *instance, const proof *proof, uint64_t random, int attempts) {
    job_optimum best = proof->optimum;
    for (int attempt = 0; attempt < attempts; attempt++) {
        bool raises_size = best.shortfall.size > 0 && attempt % 3 == 1;
        char *steps = strdup(proof->steps);
        raise_claim(&steps, raises_size ? "claim size " : "claim cost ");
        for (int edit = 0; edit < attempt % 4; edit++)
            alter(&steps, &random);
        if (certifies(instance, steps, best.shortfall,
                      raises_size ? (covering_bounds){0, best.shortfall.size + 1}
                                  : (covering_bounds){best.cost + 1, 0}))
            fail_msg("a forgery passes: %s", steps);
        free(steps);
    }
}

/* ---- Problems ---- */

/* With no `known` optimum, the solver's checked packing serves. */
static void expect_certified(const instance *instance, const job_optimum *known, uint64_t seed) {
    proof proof = prove(instance);
    job_optimum best = known == NULL ? proof.optimum : *known;
    assert_true(proof.optimum.cost == best.cost && proof.optimum.shortfall.size == best.shortfall.size &&
                proof.optimum.shortfall.zeros == best.shortfall.zeros);
    if (!certifies(instance, proof.steps, best.shortfall, (covering_bounds){best.cost, best.shortfall.size}))
        fail_msg("seed %d is not certified by %s", (int)seed, proof.steps);
    for (size_t feature = 0; feature < FEATURE_COUNT; feature++)
        sightings[feature] += strstr(proof.steps, features[feature]) != NULL;
    expect_no_forgery(instance, &proof, random_mix(seed), strstr(proof.steps, "split") == NULL ? 6 : 40);
    free(proof.steps);
}

/* A proof for smaller bins is true in every detail but that, and often of a higher bound. */
static void expect_no_proof_for_smaller_bins(const instance *instance, wide optimum) {
    struct instance tighter = *instance;
    tighter.capacity = larger(larger(1, instance->sizes[0]), instance->capacity - instance->capacity / 16 - 1);
    proof proof = prove(&tighter);
    assert_false(certifies(instance, proof.steps, (shortfall){0}, (covering_bounds){optimum + 1, 0}));
    free(proof.steps);
}

static void plain_problems_are_certified_at_their_optimum(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(150); seed++) {
        sample sample;
        sample_draw(&sample, seed, 11);
        job_optimum best = {.cost = brute_force(&sample.instance)};
        expect_certified(&sample.instance, &best, seed);
        expect_no_proof_for_smaller_bins(&sample.instance, best.cost);
    }
}

static void jobs_are_certified_at_their_optimum(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(600); seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 9, seed % 2 * JOB_RESOURCE_LIMIT);
        job_optimum best = job_brute_force(&sample.instance);
        expect_certified(&sample.instance, &best, seed);
    }
}

/* Full bins of two or three items, of which one item has given a unit to another. That leaves no room to spare. */
static void tight_problems_are_certified(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(100); seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[TIGHT_ITEMS], costs[TIGHT_ITEMS], capacity = (int64_t[]){100, 200, 400, 10000}[seed % 4];
        for (int64_t *bin = items; bin < items + TIGHT_ITEMS; bin += 3) {
            bin[0] = random_between(&random, capacity / 4, capacity / 2);
            bin[1] = random_between(&random, 0, 9) == 0 ? 0 : random_between(&random, capacity / 8, capacity / 3);
            bin[2] = capacity - bin[0] - bin[1];
            for (int64_t *item = bin; item < bin + 3; item++)
                costs[item - items] = 7;
        }
        items[0]++;
        items[3]--;
        sample sample;
        sample_build(&sample, items, TIGHT_ITEMS, capacity, costs, TIGHT_ITEMS);
        expect_certified(&sample.instance, NULL, seed);
    }
}

/* Each item has a resource that keeps it from most items outside its own small circle. The LP fills fractions of
 * bins in every circle, which calls for cuts, lists and splits on contents. */
static void tangled_problems_are_certified(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(160); seed++) {
        uint64_t random = random_mix(seed);
        int64_t sizes[RESOURCE_LIMIT], counts[RESOURCE_LIMIT], limits[RESOURCE_LIMIT], circles[RESOURCE_LIMIT];
        int64_t uses[RESOURCE_LIMIT][RESOURCE_LIMIT] = {0}, most = 2 + (int64_t)seed % 2;
        for (size_t index = 0; index < RESOURCE_LIMIT; index++) {
            sizes[index] = 30 - (int64_t)index;
            counts[index] = 1 + (random_between(&random, 0, 5) == 0);
            circles[index] = random_between(&random, 0, 3);
            limits[index] = uses[index][index] = 100;
            for (size_t other = 0; other < index; other++)
                uses[other][index] = circles[other] != circles[index] && random_between(&random, 0, 19) > 0;
        }
        instance instance = {.size_count = RESOURCE_LIMIT,
                             .sizes = sizes,
                             .true_sizes = sizes,
                             .counts = counts,
                             .capacity = 100,
                             .level_count = 2,
                             .levels = (level[]){{1, 10}, {most, 11}},
                             .kind_count = 1,
                             .kinds = &(kind){100, UNLIMITED_STOCK, EVERY_GROUP, 0, 2, limits},
                             .resource_count = RESOURCE_LIMIT,
                             .uses = &uses[0][0]};
        expect_certified(&instance, NULL, seed);
    }
}

static void larger_problems_are_certified(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(80); seed++) {
        sample sample;
        sample_draw(&sample, seed, 40);
        expect_certified(&sample.instance, NULL, seed);
        job_sample job;
        job_sample_draw(&job, seed, JOB_ITEM_LIMIT, seed % 2 * 2);
        for (size_t index = 0; index < job.instance.size_count; index++)
            job.counts[index] += (int64_t)((seed + index) % 3);
        expect_certified(&job.instance, NULL, seed);
    }
}

/* Large items, of one group or two, contend for a small stock. */
static void short_problems_are_certified_at_their_optimum(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(200); seed++) {
        uint64_t random = random_mix(seed);
        int64_t sizes[10], counts[10];
        int32_t groups[10];
        for (int index = 0; index < 10; index++) {
            groups[index] = seed % 2 == 1 && index >= 5;
            sizes[index] = (index == 0 || groups[index] != groups[index - 1] ? 700 : sizes[index - 1]) -
                           random_between(&random, 1, 60 + 60 * (int64_t)(seed % 2));
            counts[index] = 1;
        }
        instance instance = {.size_count = 10,
                             .sizes = sizes,
                             .true_sizes = sizes,
                             .counts = counts,
                             .groups = groups,
                             .capacity = 1300,
                             .level_count = 2,
                             .levels = (level[]){{9, 13}, {9, 8}},
                             .kind_count = 2,
                             .kinds =
                                 (kind[]){{1300, 2, EVERY_GROUP, 0, 1, NULL}, {900, 2, EVERY_GROUP, 1, 1, NULL}}};
        job_optimum best = job_brute_force(&instance);
        expect_certified(&instance, &best, seed);
    }
}

/* One bin takes the 4 and the 0 for 5, which leaves out 9. But it also takes the 9 for 1, which leaves out less.
 * The prices would prove 5 if the 0 had to be packed. */
static void a_better_packing_may_leave_out_more_zeros(void **state) {
    (void)state;
    instance instance = {.size_count = 3,
                         .sizes = (int64_t[]){10, 5, 1},
                         .true_sizes = (int64_t[]){9, 4, 0},
                         .counts = (int64_t[]){1, 1, 1},
                         .capacity = 10,
                         .level_count = 2,
                         .levels = (level[]){{1, 1}, {2, 5}},
                         .kind_count = 1,
                         .kinds = &(kind){10, 1, EVERY_GROUP, 0, 2, NULL}};
    assert_false(certifies(&instance, ",\"claim cost all 5\", \"leaf 1 1 9 4 10 -1 left-size 2 3 0 -9 bins 0 2 0\"",
                           (shortfall){9, 0}, (covering_bounds){5, 0}));
}

static void every_type_of_step_and_row_has_occurred(void **state) {
    (void)state;
    for (size_t feature = 0; feature < FEATURE_COUNT; feature++)
        if (sightings[feature] == 0)
            fail_msg("no proof has '%s'", features[feature]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(plain_problems_are_certified_at_their_optimum),
                                       cmocka_unit_test(jobs_are_certified_at_their_optimum),
                                       cmocka_unit_test(tight_problems_are_certified),
                                       cmocka_unit_test(tangled_problems_are_certified),
                                       cmocka_unit_test(larger_problems_are_certified),
                                       cmocka_unit_test(short_problems_are_certified_at_their_optimum),
                                       cmocka_unit_test(a_better_packing_may_leave_out_more_zeros),
                                       cmocka_unit_test(every_type_of_step_and_row_has_occurred)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
