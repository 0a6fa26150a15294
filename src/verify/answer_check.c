#include "verify/answer_check.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "verify/document.h"

typedef struct tally {
    int64_t *packed; /* by size, and never above its count */
    wide bins, cost;
} tally;

static numeral size_numeral(const check *check, size_t index) {
    return numeral_of(check->instance->sizes[index] * check->size_unit - check->spacing, check->size_denominator);
}

/* Whether the object has the key, with another value than units / denominator. */
static bool misstates(json_object *object, const char *key, wide units, wide denominator) {
    return json_object_object_get_ex(object, key, NULL) && read_units(member_of(object, key), denominator) != units;
}

/* The index of a size, or the number of sizes if the input has no such item. */
static size_t find_size(const check *check, json_object *value) {
    const instance *instance = check->instance;
    wide units = read_units(value, check->size_denominator);
    if (units < 0 || units > check->capacity)
        return instance->size_count;
    int64_t spaced = (int64_t)units + check->spacing;
    size_t index = instance_first_at_most(instance, spaced / check->size_unit);
    bool is_found = index < instance->size_count && instance->sizes[index] * check->size_unit == spaced;
    return is_found ? index : instance->size_count;
}

static verdict check_pattern(check *check, json_object *pattern, int64_t number, tally *tally) {
    const instance *instance = check->instance;
    json_object *entries = member_of(pattern, "items");
    int64_t copies = 0, items = 0;
    if (!read_integer(member_of(pattern, "copies"), 1, ITEM_LIMIT, &copies) || length_of(entries) < 1)
        return REJECT(check, "pattern %" PRId64 " needs a positive whole \"copies\" and a list of \"items\"",
                      number);
    wide load = -check->spacing;
    for (int64_t place = 0; place < length_of(entries); place++) {
        json_object *entry = json_object_array_get_idx(entries, (size_t)place);
        size_t index = find_size(check, member_of(entry, "size"));
        int64_t count = 0;
        if (index == instance->size_count)
            return REJECT(check,
                          "entry %" PRId64 " of pattern %" PRId64 " has a size that no item of the input has",
                          place + 1, number);
        if (!read_integer(member_of(entry, "count"), 1, ITEM_LIMIT, &count))
            return REJECT(check, "entry %" PRId64 " of pattern %" PRId64 " needs a positive whole \"count\"",
                          place + 1, number);
        if ((wide)count * copies > instance->counts[index] - tally->packed[index])
            return REJECT(check, "pattern %" PRId64 " packs more items of size %s than the input's %" PRId64,
                          number, size_numeral(check, index).text, instance->counts[index]);
        tally->packed[index] += count * copies;
        items += count;
        load += (wide)count * instance->sizes[index] * check->size_unit;
    }
    if (load > check->capacity)
        return REJECT(check, "pattern %" PRId64 " has a load of %s, over the capacity of %s", number,
                      numeral_of(load, check->size_denominator).text,
                      numeral_of(check->capacity, check->size_denominator).text);
    if (items > instance_item_limit(instance))
        return REJECT(check, "pattern %" PRId64 " holds %" PRId64 " items, over the limit of %" PRId64, number,
                      items, instance_item_limit(instance));
    int64_t cost = instance_bin_cost(instance, items);
    if (misstates(pattern, "load", load, check->size_denominator))
        return REJECT(check, "pattern %" PRId64 " misstates its load, which is %s", number,
                      numeral_of(load, check->size_denominator).text);
    if (misstates(pattern, "cost", cost, check->cost_denominator))
        return REJECT(check, "pattern %" PRId64 " misstates its cost, which is %s", number,
                      numeral_of(cost, check->cost_denominator).text);
    tally->bins += copies;
    tally->cost += (wide)copies * cost;
    return VERDICT_HOLDS;
}

static verdict check_patterns(check *check, document *document, tally *tally) {
    const instance *instance = check->instance;
    if (!document->has_list)
        return REJECT(check, "the answer has no list of \"patterns\"");
    while (document_has_next(document)) {
        verdict verdict = document_read_next(document, check);
        if (verdict != VERDICT_HOLDS ||
            (verdict = check_pattern(check, document->element, document->elements, tally)) != VERDICT_HOLDS)
            return verdict;
    }
    for (size_t index = 0; index < instance->size_count; index++)
        if (tally->packed[index] != instance->counts[index])
            return REJECT(check, "only %" PRId64 " of the %" PRId64 " items of size %s are packed",
                          tally->packed[index], instance->counts[index], size_numeral(check, index).text);
    return VERDICT_HOLDS;
}

static verdict check_totals(check *check, json_object *members, const tally *tally) {
    const struct {
        const char *key;
        wide units, denominator;
    } totals[] = {{"cost", tally->cost, check->cost_denominator},
                  {"bins", tally->bins, 1},
                  {"items", instance_items(check->instance), 1},
                  {"capacity", check->capacity, check->size_denominator},
                  {"spacing", check->spacing, check->size_denominator}};
    for (size_t index = 0; index < sizeof totals / sizeof *totals; index++)
        if (misstates(members, totals[index].key, totals[index].units, totals[index].denominator))
            return REJECT(check, "the answer misstates \"%s\", which is %s", totals[index].key,
                          numeral_of(totals[index].units, totals[index].denominator).text);
    return VERDICT_HOLDS;
}

static verdict check_claims(check *check, json_object *members, checked_answer *answer) {
    json_object *status = member_of(members, "status"), *bound = member_of(members, "lower_bound");
    wide stated = read_units(bound, check->cost_denominator);
    if (bound != NULL && (stated < 0 || stated > answer->cost))
        return REJECT(check, "the answer's \"lower_bound\" is above its cost, or is no possible cost");
    if (status != NULL && !is_text(status, stated == answer->cost ? "optimal" : "feasible"))
        return REJECT(check, "the answer's \"status\" does not agree with its cost and its lower bound");
    answer->stated_bound = stated;
    return VERDICT_HOLDS;
}

verdict check_answer(check *check, const char *text, size_t length, checked_answer *answer) {
    *answer = (checked_answer){-1, -1};
    document document;
    tally tally = {array_new(check->instance->size_count, sizeof(int64_t)), 0, 0};
    verdict verdict = document_open(&document, check, "the answer", "patterns", text, length);
    if (verdict == VERDICT_HOLDS)
        verdict = tally.packed == NULL ? VERDICT_NO_MEMORY : check_patterns(check, &document, &tally);
    if (verdict == VERDICT_HOLDS) {
        answer->cost = tally.cost;
        verdict = check_totals(check, document.members, &tally);
    }
    if (verdict == VERDICT_HOLDS)
        verdict = check_claims(check, document.members, answer);
    document_close(&document);
    free(tally.packed);
    return verdict;
}
