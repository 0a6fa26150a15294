/* Kinds, stock, trim, groups and resources, through gcbp.h. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "support/jobs.h"
#include "support/testing.h"

#define OK(call) assert_int_equal(call, GCBP_OK)

/* The samples' numbers are given in these parts, so that they have different denominators. */
#define SIZE_PARTS 20
#define COST_PARTS 4
#define USE_PARTS 3

static const char *const group_names[] = {"oak", "ash", "elm"};
static const char *const resource_names[] = {"cpu", "gpu", "kg", "slots"};

/* ---- Seeded problems ---- */

static void add_kind(gcbp_problem *problem, const job_sample *sample, size_t index) {
    const kind *kind = &sample->kinds[index];
    OK(gcbp_add_kind(problem,
                     numeral_of(kind->capacity - sample->spacing + sample->trims[index], SIZE_PARTS).text));
    OK(gcbp_set_kind(problem, index, "trim", numeral_of(sample->trims[index], SIZE_PARTS).text));
    if (kind->stock != UNLIMITED_STOCK)
        OK(gcbp_set_kind(problem, index, "stock", numeral_of(kind->stock, 1).text));
    if (kind->group != EVERY_GROUP && sample->instance.groups != NULL)
        OK(gcbp_set_kind(problem, index, "group", group_names[kind->group]));
    for (size_t resource = 0; resource < sample->instance.resource_count; resource++)
        OK(gcbp_set_kind_limit(problem, index, resource, numeral_of(kind->limits[resource], USE_PARTS).text));
    text tiers = {0};
    for (size_t place = 0; place < kind->level_count; place++) {
        text_append(&tiers, place == 0 ? "" : ",");
        text_append_number(&tiers, sample->levels[kind->first_level + place].most, 1);
        text_append(&tiers, ":");
        text_append_number(&tiers, sample->levels[kind->first_level + place].cost, COST_PARTS);
    }
    OK(gcbp_set_kind(problem, index, "cost", tiers.characters));
    free(text_finish(&tiers));
}

/* Each item is a row, and `row_sizes` tells of which size. Rows come by text or in bulk. */
static gcbp_problem *problem_of_job(const job_sample *sample, uint64_t random, size_t *row_sizes) {
    const instance *instance = &sample->instance;
    gcbp_problem *problem = gcbp_problem_new();
    OK(gcbp_set(problem, "threads", "1"));
    OK(gcbp_set(problem, "spacing", numeral_of(sample->spacing, SIZE_PARTS).text));
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        OK(gcbp_add_resource(problem, resource_names[resource], NULL));
    for (size_t index = 0; index < instance->kind_count; index++)
        add_kind(problem, sample, index);
    size_t rows = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        for (int64_t item = 0; item < instance->counts[index]; item++) {
            size_t place = (size_t)random_between(&random, 0, (int64_t)rows);
            row_sizes[rows++] = row_sizes[place];
            row_sizes[place] = index;
        }
    for (size_t row = 0; row < rows; row++) {
        size_t index = row_sizes[row];
        int32_t group = 0;
        OK(row % 2 ? gcbp_add_sizes(problem, 1, &sample->true_sizes[index], SIZE_PARTS, NULL)
                   : gcbp_add_size(problem, numeral_of(sample->true_sizes[index], SIZE_PARTS).text, 1));
        OK(gcbp_set_id(problem, row, numeral_of((wide)row, 1).text));
        if (instance->groups != NULL) {
            OK(gcbp_add_group(problem, group_names[sample->groups[index]], &group));
            OK(gcbp_set_groups(problem, row, 1, &group));
        }
        for (size_t resource = 0; resource < instance->resource_count; resource++) {
            const int64_t *use = instance_uses(instance, index) + resource;
            if (*use > 0)
                OK(row % 3 ? gcbp_set_uses(problem, resource, row, 1, use, USE_PARTS)
                           : gcbp_set_use(problem, resource, row, numeral_of(*use, USE_PARTS).text));
        }
    }
    return problem;
}

typedef struct writer {
    const gcbp_result *result;
    text json;
    bool is_first;
    int64_t row_bins[JOB_ITEM_LIMIT];
} writer;

__attribute__((format(printf, 2, 3))) static void put(writer *writer, const char *format, ...) {
    char piece[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(piece, sizeof piece, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized)
    va_end(arguments);
    text_append(&writer->json, piece);
}

static void put_group_and_uses(writer *writer, const gcbp_pattern *pattern, const int64_t *uses) {
    char number[GCBP_NUMBER_LENGTH];
    if (pattern->group != NULL)
        put(writer, "\"group\": \"%s\", ", pattern->group);
    for (size_t resource = 0; resource < pattern->resources; resource++) {
        gcbp_format_use(writer->result, resource, uses[resource], number);
        put(writer, "%s\"%s\": \"%s\"%s", resource == 0 ? "\"uses\": {" : "",
            gcbp_result_resource(writer->result, resource)->name, number,
            resource + 1 == pattern->resources ? "}, " : ", ");
    }
}

static int put_entries(void *user, const gcbp_pattern *pattern) {
    writer *writer = user;
    char size[GCBP_NUMBER_LENGTH];
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        put(writer, writer->is_first ? "{" : ", {");
        writer->is_first = false;
        put_group_and_uses(writer, pattern,
                           pattern->resources == 0 ? NULL : pattern->entry_uses + entry * pattern->resources);
        if (pattern->rows != NULL) {
            put(writer, "\"id\": \"%" PRId64 "\", ", pattern->rows[entry]);
            writer->row_bins[pattern->rows[entry]] = pattern->first_bin;
        }
        gcbp_format_size(writer->result, pattern->sizes[entry], size);
        put(writer, "\"size\": \"%s\", \"count\": %" PRId64 "}", size, pattern->counts[entry]);
    }
    return 0;
}

static int put_pattern(void *user, const gcbp_pattern *pattern) {
    writer *writer = user;
    char load[GCBP_NUMBER_LENGTH], cost[GCBP_NUMBER_LENGTH];
    gcbp_format_size(writer->result, pattern->load, load);
    gcbp_format_cost(writer->result, pattern->cost, cost);
    put(writer, pattern->first_bin == 0 ? "{" : ", {");
    put_group_and_uses(writer, pattern, pattern->uses);
    put(writer, "\"kind\": %" PRId64 ", \"copies\": %" PRId64 ", \"load\": \"%s\", \"cost\": \"%s\", \"items\": [",
        pattern->kind, pattern->copies, load, cost);
    writer->is_first = true;
    put_entries(writer, pattern);
    put(writer, "]}");
    return 0;
}

static void write_answer(writer *writer, gcbp_problem *problem, bool by_row) {
    static const char *const fields[] = {"status",        "cost",           "lower_bound", "certified_bound",
                                         "gap",           "bins",           "items",       "unpacked_items",
                                         "unpacked_size", "unpacked_bound", "stopped"};
    const gcbp_result *result = writer->result;
    const gcbp_kind *kind = NULL;
    put(writer, "{");
    for (size_t index = 0; index < sizeof fields / sizeof *fields; index++)
        put(writer, "\"%s\": \"%s\", ", fields[index], gcbp_result_text(result, fields[index]));
    for (size_t index = 0; (kind = gcbp_result_kind(result, index)) != NULL; index++)
        put(writer, "%s{\"id\": \"%s\", \"used\": %" PRId64 ", \"cost\": \"%s\"}",
            index == 0 ? "\"kinds\": [" : ", ", kind->id, kind->used, kind->used_cost);
    put(writer, "], \"patterns\": [");
    OK(by_row ? gcbp_result_row_patterns(result, problem, put_pattern, writer)
              : gcbp_result_patterns(result, put_pattern, writer));
    put(writer, "], \"unpacked\": [");
    writer->is_first = true;
    OK(by_row ? gcbp_result_row_unpacked(result, problem, put_entries, writer)
              : gcbp_result_unpacked(result, put_entries, writer));
    put(writer, "]}");
}

static void expect_acceptance(gcbp_problem *problem, const gcbp_result *result, bool by_row, size_t rows) {
    writer writer = {.result = result};
    write_answer(&writer, problem, by_row);
    const char *certificate = gcbp_result_text(result, "certificate");
    gcbp_result *verdict = NULL;
    OK(gcbp_verify(problem, writer.json.characters, writer.json.length, certificate, strlen(certificate),
                   &verdict));
    if (gcbp_result_text(verdict, "reason") != NULL)
        fail_msg("%s in %s", gcbp_result_text(verdict, "reason"), writer.json.characters);
    assert_string_equal(gcbp_result_text(verdict, "certified_bound"), gcbp_result_text(result, "certified_bound"));
    if (gcbp_result_text(verdict, "unpacked_size") != NULL)
        assert_string_equal(gcbp_result_text(verdict, "certified_unpacked_bound"),
                            gcbp_result_text(result, "unpacked_size"));
    int64_t bins[JOB_ITEM_LIMIT];
    OK(gcbp_result_item_bins(result, problem, bins, rows));
    if (by_row)
        assert_memory_equal(bins, writer.row_bins, rows * sizeof *bins);
    gcbp_result_free(verdict);
    free(text_finish(&writer.json));
}

static void expect_number(const gcbp_result *result, const char *field, wide units, wide parts, uint64_t seed) {
    if (strcmp(gcbp_result_text(result, field), numeral_of(units, parts).text) != 0)
        fail_msg("seed %" PRIu64 ": %s is %s, not %s", seed, field, gcbp_result_text(result, field),
                 numeral_of(units, parts).text);
}

static void seeded_problems_are_proven_at_the_optimum_and_verified(void **state) {
    (void)state;
    const char *asked = getenv("GCBP_SAMPLES");
    uint64_t samples = asked == NULL ? 500 : strtoull(asked, NULL, 10), short_ones = 0;
    for (uint64_t seed = 0; seed < samples; seed++) {
        job_sample sample;
        size_t row_sizes[JOB_ITEM_LIMIT] = {0};
        job_sample_draw(&sample, seed, 8, seed % 2 * JOB_RESOURCE_LIMIT);
        job_optimum optimum = job_brute_force(&sample.instance);
        gcbp_problem *problem = problem_of_job(&sample, random_mix(seed), row_sizes);
        gcbp_result *result = NULL;
        OK(gcbp_set(problem, "certificate", "true"));
        if (gcbp_solve(problem, &result) != GCBP_OK)
            fail_msg("seed %" PRIu64 ": %s", seed, gcbp_error_message(problem));
        bool is_short = optimum.shortfall.size > 0 || optimum.shortfall.zeros > 0;
        expect_number(result, "unpacked_size", optimum.shortfall.size, SIZE_PARTS, seed);
        expect_number(result, "unpacked_bound", optimum.shortfall.size, SIZE_PARTS, seed);
        expect_number(result, "cost", optimum.cost, COST_PARTS, seed);
        expect_number(result, "lower_bound", optimum.cost, COST_PARTS, seed);
        assert_string_equal(gcbp_result_text(result, "status"), is_short ? "short" : "optimal");
        expect_acceptance(problem, result, false, (size_t)instance_items(&sample.instance));
        expect_acceptance(problem, result, true, (size_t)instance_items(&sample.instance));
        short_ones += is_short;
        expect_number(result, "certified_bound", optimum.cost, COST_PARTS, seed);
        gcbp_result_free(result);
        gcbp_problem_free(problem);
    }
    assert_true(short_ones > samples / 20);
}

/* ---- Problems by hand ---- */

/* Steps are a verb and up to two words, and end in NULL. A step speaks of the last kind or row. */
static gcbp_error take_steps(gcbp_problem *problem, const char *const *steps) {
    gcbp_error error = GCBP_OK;
    size_t kinds = 0, rows = 0;
    for (; error == GCBP_OK && *steps != NULL; steps++) {
        char verb[16] = "", name[48] = "", value[48] = "";
        int32_t group = 0;
        (void)sscanf(*steps, "%15s %47s %47s", verb, name, value);
        if (strcmp(verb, "set") == 0)
            error = gcbp_set(problem, name, value);
        else if (strcmp(verb, "resource") == 0)
            error = gcbp_add_resource(problem, name, value[0] == '\0' ? NULL : value);
        else if (strcmp(verb, "kind") == 0)
            kinds += (error = gcbp_add_kind(problem, name)) == GCBP_OK;
        else if (strcmp(verb, "with") == 0)
            error = gcbp_set_kind(problem, kinds - 1, name, value);
        else if (strcmp(verb, "limit") == 0)
            error = gcbp_set_kind_limit(problem, kinds - 1, 0, name);
        else if (strcmp(verb, "items") == 0)
            rows += (error = gcbp_add_size(problem, value, strtoll(name, NULL, 10))) == GCBP_OK;
        else if (strcmp(verb, "use") == 0)
            error = gcbp_set_use(problem, 0, rows - 1, name);
        else if ((error = gcbp_add_group(problem, name, &group)) == GCBP_OK)
            error = gcbp_set_groups(problem, rows - 1, 1, &group);
    }
    return error;
}

static void figures_are_exact_and_have_their_defaults(void **state) {
    (void)state;
    static const struct {
        const char *field, *expected, *steps[9];
    } examples[] = {
        {"cost", "8.5", {"kind 6", "kind 2.5", "items 1 5", "items 1 2"}},
        {"cost", "3", {"set cost 3", "kind 6", "kind 7", "items 1 5", "items 1 2"}},
        {"cost", "7/12", {"kind 6", "with cost 1/3", "kind 2", "with cost 0.25", "items 1 5", "items 1 2"}},
        {"cost", "2", {"set capacity 10", "set trim 0.5", "items 2 5"}},
        {"cost", "1", {"set capacity 10", "set trim 0.5", "set spacing 0.5", "items 2 4.5"}},
        {"cost", "1", {"set capacity 10", "set trim 10", "items 3 0"}},
        {"cost", "10", {"set trim 1", "kind 10", "with trim 0", "kind 0.5", "items 2 5"}},
        {"cost", "20", {"set max_items 1", "kind 10", "with max_items 2", "items 4 1"}},
        {"cost", "2", {"items 1 0.5", "group a", "items 1 0.5", "group b"}},
        {"cost", "1", {"resource kg 0.3", "items 1 0", "use 0.1", "items 1 0", "use 0.2"}},
        {"cost", "2", {"resource kg 0.3", "items 1 0", "use 0.1", "items 1 0", "use 0.20000000000000001"}},
        {"cost", "1", {"resource gpu 0", "items 2 0.5"}},
        {"status", "optimal", {"kind 5", "kind 6", "with group a"}},
        {"status", "short", {"kind 5", "with stock 0", "items 1 0"}},
        {"unpacked_size", "5000000000000000000", {"kind 5000", "with stock 0", "items 1000000000000000 5000"}},
        {"plain", "true", {"set trim 0", "items 1 1"}},
        {"plain", "false", {"set trim 0.1", "items 1 0.5"}},
        {"method", "aptas", {"set method aptas", "set trim 1", "kind 9", "items 3 4"}},
        {"cost_tiers", "1:1,2:2,3:3", {"set cost n", "resource kg 3", "items 1000000000 0", "use 1"}},
        {"warning",
         "1 use was rounded up at the limit's 18th digit; the packing holds for the true uses, but the lower bound "
         "speaks of the rounded uses",
         {"resource kg 1", "items 1 0", "use 0.1234567890123456789"}}};
    for (size_t index = 0; index < sizeof examples / sizeof *examples; index++) {
        gcbp_problem *problem = gcbp_problem_new();
        gcbp_result *result = NULL;
        if (take_steps(problem, examples[index].steps) != GCBP_OK || gcbp_solve(problem, &result) != GCBP_OK)
            fail_msg("example %zu: %s", index, gcbp_error_message(problem));
        gcbp_problem_free(problem);
        assert_string_equal(gcbp_result_text(result, examples[index].field), examples[index].expected);
        gcbp_result_free(result);
    }
}

static void bad_input_names_its_row_or_kind(void **state) {
    (void)state;
    static const struct {
        int64_t row, kind;
        const char *cause, *steps[12];
    } examples[] = {
        {1, -1, "7 fits no kind of bin; the largest capacity is 6", {"kind 6", "kind 5", "items 1 1", "items 1 7"}},
        {0,
         -1,
         "6 fits no kind of bin for the group 'b'; the largest holds 5",
         {"kind 9", "with group a", "kind 5", "items 1 6", "group b", "items 1 8", "group b"}},
        {1,
         -1,
         "no kind of bin for the group 'b'",
         {"kind 9", "with group a", "items 1 6", "group a", "items 1 6", "group b"}},
        {1, -1, "has no group", {"items 1 1", "group a", "items 1 1"}},
        {1, -1, "capacity less the trim, 9", {"set capacity 10", "set trim 1", "items 1 9", "items 1 9.5"}},
        {0, -1, "too low a limit", {"resource kg", "kind 9", "limit 1", "kind 2", "limit 9", "items 1 5", "use 5"}},
        {0, -1, "the use 5 of 'kg' is above the highest limit, 4", {"resource kg 4", "items 1 1", "use 5"}},
        {0, -1, "the use -1 of 'kg' is negative", {"resource kg 4", "items 1 1", "use -1"}},
        {-1, 1, "no limit on 'kg'", {"resource kg", "kind 9", "limit 1", "kind 2", "items 1 1"}},
        {-1, 1, "the stock -1 is negative", {"kind 9", "kind 8", "with stock -1"}},
        {-1, 0, "a whole number", {"kind 9", "with stock 1.5"}},
        {-1, 1, "above 0", {"kind 9", "kind 0"}},
        {-1, 1, "decreases", {"kind 9", "kind 8", "with cost 5,4"}},
        {-1, 1, "decreases", {"set cost 9-n", "kind 1", "kind 8", "items 9 1"}},
        {-1, 0, "cost would overflow", {"kind 9", "with cost 1e17", "kind 8", "with cost 0.01", "items 1 1"}},
        {-1, 1, "would overflow", {"kind 6000", "kind 0.30000000000000004", "items 1 0"}},
        {-1, 0, "trim 10 is larger", {"kind 9", "with trim 10", "items 1 0"}},
        {-1, 1, "before adding items", {"kind 9", "items 1 1", "kind 10"}},
        {-1, -1, "not both", {"set capacity 9", "kind 9"}},
        {-1, -1, "not both", {"kind 9", "set capacity 9"}},
        {-1, -1, "twice", {"resource kg 1", "resource kg 2"}},
        {-1, -1, "offcut, patterns, balance", {"set prefer speed"}},
        {-1, -1, "no option 'stock'", {"set stock 1"}},
        {-1, -1, "not cover several kinds", {"set method aptas", "kind 9", "kind 8", "items 1 1"}},
        {-1, -1, "not cover a limited stock", {"set method aptas", "kind 9", "with stock 5", "items 1 1"}},
        {-1, -1, "not cover groups", {"set method aptas", "items 1 1", "group a"}},
        {-1, -1, "not cover resources", {"set method aptas", "resource kg 1", "items 1 1"}}};
    for (size_t index = 0; index < sizeof examples / sizeof *examples; index++) {
        gcbp_problem *problem = gcbp_problem_new();
        gcbp_result *result = NULL;
        gcbp_error error = take_steps(problem, examples[index].steps);
        assert_int_equal(error == GCBP_OK ? gcbp_solve(problem, &result) : error, GCBP_ERROR_INPUT);
        if (strstr(gcbp_error_message(problem), examples[index].cause) == NULL ||
            gcbp_error_row(problem) != examples[index].row || gcbp_error_kind(problem) != examples[index].kind)
            fail_msg("example %zu: row %" PRId64 ", kind %" PRId64 ": %s", index, gcbp_error_row(problem),
                     gcbp_error_kind(problem), gcbp_error_message(problem));
        gcbp_problem_free(problem);
    }
}

static void each_kind_is_classified_over_the_counts_that_fit_it(void **state) {
    (void)state;
    static const char *const steps[] = {"set cost 10+n", "kind 2",    "kind 7",       "kind 7",
                                        "with group b",  "kind 1",    "with group b", "items 9 1",
                                        "group a",       "items 9 3", "group b",      NULL};
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    OK(take_steps(problem, steps));
    OK(gcbp_classify(problem, &result));
    gcbp_problem_free(problem);
    static const int64_t most_items[] = {2, 7, 2, 1};
    for (size_t index = 0; index < 4; index++) {
        const gcbp_kind *kind = gcbp_result_kind(result, index);
        assert_int_equal(kind->most_items, most_items[index]);
        assert_int_equal(kind->k, most_items[index]);
        assert_string_equal(kind->complexity, index == 1 ? "strongly-np-hard" : "polynomial");
    }
    assert_null(gcbp_result_kind(result, 4));
    gcbp_result_free(result);
}

static void a_result_refuses_a_problem_whose_groups_or_uses_changed(void **state) {
    (void)state;
    static const char *const steps[] = {"resource kg 5", "items 1 1", "group a", "items 1 1", "group b", NULL};
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    int64_t bins[2];
    OK(take_steps(problem, steps));
    OK(gcbp_solve(problem, &result));
    OK(gcbp_set_use(problem, 0, 1, "1"));
    assert_int_equal(gcbp_result_item_bins(result, problem, bins, 2), GCBP_ERROR_INPUT);
    OK(gcbp_set_use(problem, 0, 1, "0"));
    OK(gcbp_result_item_bins(result, problem, bins, 2));
    OK(gcbp_set_groups(problem, 1, 1, &(int32_t){0}));
    assert_int_equal(gcbp_result_item_bins(result, problem, bins, 2), GCBP_ERROR_INPUT);
    assert_int_equal(gcbp_set_groups(problem, 1, 1, &(int32_t){2}), GCBP_ERROR_INPUT);
    assert_int_equal(gcbp_set_use(problem, 0, 2, "0"), GCBP_ERROR_INPUT);
    assert_int_equal(gcbp_set_use(problem, 1, 0, "0"), GCBP_ERROR_INPUT);
    gcbp_result_free(result);
    gcbp_problem_free(problem);
}

static int count_packing_events(void *user, const gcbp_progress *progress) {
    *(int *)user += progress->event[0] != '\0' && strcmp(progress->event, "bound") != 0;
    return 0;
}

static void a_solve_tells_what_it_did(void **state) {
    (void)state;
    static const char *const steps[] = {"set capacity 100", "set cost 10,14,19,21,30",
                                        "set threads 1",    "items 70 41",
                                        "items 55 33",      "items 61 26",
                                        "items 47 17",      NULL};
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    int events = 0;
    OK(take_steps(problem, steps));
    gcbp_set_progress(problem, count_packing_events, &events);
    OK(gcbp_solve(problem, &result));
    assert_true(events > 0 && gcbp_result_number(result, "statistics.columns") > 0);
    size_t fields = 0;
    for (; gcbp_result_field(result, fields) != NULL; fields++)
        assert_non_null(gcbp_result_text(result, gcbp_result_field(result, fields)));
    assert_true(fields > 20 && gcbp_result_text(result, "seconds.greedy") != NULL);
    gcbp_result_free(result);
    gcbp_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(figures_are_exact_and_have_their_defaults),
                                       cmocka_unit_test(bad_input_names_its_row_or_kind),
                                       cmocka_unit_test(each_kind_is_classified_over_the_counts_that_fit_it),
                                       cmocka_unit_test(a_result_refuses_a_problem_whose_groups_or_uses_changed),
                                       cmocka_unit_test(a_solve_tells_what_it_did),
                                       cmocka_unit_test(seeded_problems_are_proven_at_the_optimum_and_verified)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
