/* gcbp_classify: the cost's complexity class, with the reason in plain words. */
#include <stdlib.h>

#include "api/result.h"
#include "base/text.h"
#include "classes/classes.h"

#define MOST_ITEMS_WITHOUT_SIZES 1000000

/* "Among bins of 1 to 8 items, one of 3 has the lowest cost per item (17 for 3, against 10 for 1). " */
static void describe_cheapest_count(text *reason, const instance *instance, wide cost_denominator, int64_t k) {
    if (instance_item_limit(instance) == 1) {
        text_append(reason, "No bin can hold more than one item. ");
        return;
    }
    text_append(reason, "Among bins of 1 to ");
    text_append_number(reason, instance_item_limit(instance), 1);
    text_append(reason, k == 1 ? " items, none is cheaper per item than a bin of " : " items, a bin of ");
    text_append_number(reason, k, 1);
    text_append(reason, k == 1 ? " (which costs " : " is the cheapest per item (it costs ");
    text_append_number(reason, instance_bin_cost(instance, k), cost_denominator);
    if (k > 1) {
        text_append(reason, ", and a bin of 1 costs ");
        text_append_number(reason, instance_bin_cost(instance, 1), cost_denominator);
    }
    text_append(reason, "). ");
}

static const char *consequence_of(int64_t k) {
    if (k == 1)
        return "So giving every item a bin of its own is optimal, and gcbp does that at once.";
    if (k == 2)
        return "So some optimal packing has only pairs, single items and at most one bin with an odd number of "
               "items. gcbp finds it exactly, in about the time it takes to sort the items.";
    return "From 3 items up, filling such bins is as hard as the 3-Partition problem, so no known method is fast "
           "on every input. gcbp searches, and says how far its packing can be from the best.";
}

/* The classes are those of the paper, which has one kind of bin and no other limits. */
static const char *consequence_alone(int64_t k) {
    if (k == 1)
        return "So with this kind alone, in unlimited stock, giving every item a bin of its own is optimal.";
    if (k == 2)
        return "So with this kind alone, in unlimited stock and without resources, an optimal packing can be found "
               "in about the time it takes to sort the items.";
    return consequence_of(k);
}

static void classify_kind(gcbp_result *result, size_t index) {
    const prepared *prepared = &result->solved;
    kind kind = instance_kind(&prepared->instance, index);
    instance alone = {.level_count = kind.level_count, .levels = prepared->levels + kind.first_level};
    gcbp_kind *answer = &prepared->terms.kinds[index];
    answer->k = classes_cheapest_count(alone.levels, alone.level_count, answer->most_items);
    answer->complexity = answer->k <= 2 ? "polynomial" : "strongly-np-hard";
    text reason = {0};
    describe_cheapest_count(&reason, &alone, prepared->terms.cost_denominator, answer->k);
    text_append(&reason, (instance_is_plain(&prepared->instance) ? consequence_of : consequence_alone)(answer->k));
    char *finished = text_finish(&reason);
    answer->reason = result_keep_text(result, finished);
    free(finished);
}

static void set_classes(gcbp_result *result) {
    for (size_t index = 0; index < result->solved.terms.kind_count; index++)
        classify_kind(result, index);
    if (result->lacked_memory)
        return;
    const gcbp_kind *first = result->solved.terms.kinds;
    result_set_number(result, "k", first->k, 1);
    result_set_text(result, "complexity", first->complexity);
    result_set_text(result, "reason", first->reason);
    result_set_number(result, "most_items", first->most_items, 1);
    result_set_shape(result);
}

gcbp_error gcbp_classify(gcbp_problem *problem, gcbp_result **result) {
    gcbp_result *answer = NULL;
    gcbp_error error = result_begin(problem, result, &answer);
    if (error == GCBP_OK &&
        (error = problem_prepare(problem, MOST_ITEMS_WITHOUT_SIZES, &answer->solved)) == GCBP_OK) {
        set_classes(answer);
        histogram_free(&answer->solved.histogram);
    }
    return result_deliver(problem, error, answer, result);
}
