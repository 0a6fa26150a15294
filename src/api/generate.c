/* gcbp_generate: a 3-Partition yes-instance, reduced to packing and written as BPPLIB text. */
#include <inttypes.h>
#include <stdlib.h>

#include "api/result.h"
#include "base/memory.h"
#include "base/text.h"
#include "classes/reduction.h"

#define GENERATED_CAPACITY 1000
#define GENERATED_ITEM_LIMIT 10000000

static gcbp_error check_request(int64_t bins, int64_t k, failure *failure) {
    if (bins < 1)
        return fail(failure, GCBP_ERROR_INPUT, "the number of bins must be at least 1, not %" PRId64, bins);
    if (k < 3)
        return fail(failure, GCBP_ERROR_INPUT,
                    "k must be at least 3, not %" PRId64 "; with k = 1 or 2 there are no hard instances", k);
    if (bins > GENERATED_ITEM_LIMIT / k)
        return fail(failure, GCBP_ERROR_INPUT,
                    "%" PRId64 " bins of %" PRId64 " items are past the limit of %d items; ask for fewer", bins, k,
                    GENERATED_ITEM_LIMIT);
    return GCBP_OK;
}

static void append_line(text *text, int64_t number) {
    text_append_number(text, number, 1);
    text_append(text, "\n");
}

/* One item to a row, largest first, which leaves no trace of the triples. */
static char *bpplib_text(const reduced_items *items, int64_t item_count) {
    text text = {0};
    append_line(&text, item_count);
    append_line(&text, GENERATED_CAPACITY);
    for (size_t i = 0; i < items->size_count; i++)
        for (int64_t copy = 0; copy < items->counts[i]; copy++)
            append_line(&text, items->sizes[i]);
    return text_finish(&text);
}

static gcbp_error generate(gcbp_problem *problem, int64_t bins, int64_t k, gcbp_result *result) {
    three_partition partition = {bins, GENERATED_CAPACITY, array_new(3 * (size_t)bins, sizeof(int64_t))};
    if (partition.numbers == NULL)
        return fail_for_memory(&problem->failure);
    three_partition_draw(&partition, problem->settings.seed);
    reduced_items items;
    result_adopt_text(result, "bpplib",
                      three_partition_reduce(&partition, k, &items) ? bpplib_text(&items, bins * k) : NULL);
    result_set_number(result, "capacity", GENERATED_CAPACITY, 1);
    result_set_number(result, "items", (wide)bins * k, 1);
    reduced_items_free(&items);
    free(partition.numbers);
    return GCBP_OK;
}

gcbp_error gcbp_generate(gcbp_problem *problem, int64_t bins, int64_t k, gcbp_result **result) {
    gcbp_result *answer = NULL;
    gcbp_error error = result_begin(problem, result, &answer);
    if (error == GCBP_OK)
        error = check_request(bins, k, &problem->failure);
    if (error == GCBP_OK)
        error = generate(problem, bins, k, answer);
    return result_deliver(problem, error, answer, result);
}
