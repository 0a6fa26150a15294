/* gcbp_classify: the cost's complexity class, with the reason in plain words. */
#include "api/result.h"
#include "base/text.h"
#include "classes/classes.h"

#define MOST_ITEMS_WITHOUT_SIZES 1000000

/* "Among bins of 1 to 8 items, one of 3 has the lowest cost per item (17 for 3, against 10 for 1). " */
static void describe_cheapest_count(text *reason, const prepared *prepared, int64_t k) {
    const instance *instance = &prepared->instance;
    if (instance_item_limit(instance) == 1) {
        text_append(reason, "No bin can hold more than one item. ");
        return;
    }
    text_append(reason, "Among bins of 1 to ");
    text_append_number(reason, instance_item_limit(instance), 1);
    text_append(reason, k == 1 ? " items, none is cheaper per item than a bin of " : " items, a bin of ");
    text_append_number(reason, k, 1);
    text_append(reason, k == 1 ? " (which costs " : " is the cheapest per item (it costs ");
    text_append_number(reason, instance_bin_cost(instance, k), prepared->cost.denominator);
    if (k > 1) {
        text_append(reason, ", and a bin of 1 costs ");
        text_append_number(reason, instance_bin_cost(instance, 1), prepared->cost.denominator);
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

static void set_class(gcbp_result *result, const prepared *prepared) {
    const instance *instance = &prepared->instance;
    int64_t k = classes_cheapest_count(instance->levels, instance->level_count, instance_item_limit(instance));
    text reason = {0};
    describe_cheapest_count(&reason, prepared, k);
    text_append(&reason, consequence_of(k));
    result_set_number(result, "k", k, 1);
    result_set_text(result, "complexity", k <= 2 ? "polynomial" : "strongly-np-hard");
    result_adopt_text(result, "reason", text_finish(&reason));
    result_set_number(result, "most_items", instance_item_limit(instance), 1);
}

gcbp_error gcbp_classify(gcbp_problem *problem, gcbp_result **result) {
    gcbp_result *answer = NULL;
    prepared prepared;
    gcbp_error error = result_begin(problem, result, &answer);
    if (error == GCBP_OK)
        error = problem_prepare(problem, MOST_ITEMS_WITHOUT_SIZES, &prepared);
    if (error == GCBP_OK) {
        set_class(answer, &prepared);
        prepared_free(&prepared);
    }
    return result_deliver(problem, error, answer, result);
}
