#include "model/cost.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"
#include "base/memory.h"
#include "base/number.h"
#include "model/formula.h"

#define UNLIMITED INT64_MAX

/* One entry of a table or of tiers, as written. */
typedef struct tier {
    int64_t most;
    fraction cost;
    const char *cost_text;
    int cost_length;
} tier;

static int shown_length(size_t length) {
    return (int)smaller((int64_t)length, 60);
}

static bool is_word_for_infinity(const char *text, size_t length) {
    size_t spaces = strspn(text, " \t");
    return length >= spaces + 3 && ascii_spells(text + spaces, 3, "inf") &&
           spaces + 3 + strspn(text + spaces + 3, " \t") >= length;
}

static gcbp_error read_tier_count(const char *text, size_t length, int64_t *most, failure *failure) {
    fraction count;
    if (is_word_for_infinity(text, length)) {
        *most = UNLIMITED;
        return GCBP_OK;
    }
    if (number_parse(text, length, &count) != NUMBER_EXACT || count.denominator != 1 || count.numerator == 0 ||
        count.numerator >= UNLIMITED)
        return fail(failure, GCBP_ERROR_INPUT,
                    "cost: a tier's count must be a whole number from 1, or inf, not '%.*s'", shown_length(length),
                    text);
    *most = (int64_t)count.numerator;
    return GCBP_OK;
}

static gcbp_error read_tiers(const char *text, tier *tiers, size_t count, failure *failure) {
    bool has_counts = strchr(text, ':') != NULL;
    for (size_t index = 0; index < count; index++) {
        tier *tier = &tiers[index];
        const char *end = text + strcspn(text, ",");
        const char *colon = memchr(text, ':', (size_t)(end - text));
        tier->most = count == 1 ? UNLIMITED : (int64_t)index + 1;
        if (has_counts && colon == NULL)
            return fail(failure, GCBP_ERROR_INPUT,
                        "cost: entry %zu has no count; write tiers like 2:10,5:14,inf:30", index + 1);
        if (colon != NULL && read_tier_count(text, (size_t)(colon - text), &tier->most, failure) != GCBP_OK)
            return GCBP_ERROR_INPUT;
        if (index > 0 && tier->most <= tier[-1].most)
            return fail(failure, GCBP_ERROR_INPUT,
                        "cost: the count of tier %zu is not above that of the tier before", index + 1);
        tier->cost_text = colon == NULL ? text : colon + 1;
        tier->cost_length = shown_length((size_t)(end - tier->cost_text));
        number_status status = number_parse(tier->cost_text, (size_t)(end - tier->cost_text), &tier->cost);
        if (status != NUMBER_EXACT)
            return fail(failure, GCBP_ERROR_INPUT, "cost: entry %zu, '%.*s', %s", index + 1, tier->cost_length,
                        tier->cost_text, number_complaint(status));
        text = end + 1;
    }
    return GCBP_OK;
}

static gcbp_error fail_for_overflow(const tier *tier, int64_t items, failure *failure) {
    return fail(failure, GCBP_ERROR_INPUT,
                "cost: f(%" PRId64 ") = %.*s would overflow, as the costs need more than 18 digits over a common "
                "denominator; round them, or use a larger unit",
                items, tier->cost_length, tier->cost_text);
}

static gcbp_error tiers_to_levels(const tier *tiers, size_t count, int64_t most_items, cost_levels *result,
                                  failure *failure) {
    wide denominator = 1;
    for (size_t index = 0; index < count; index++) {
        denominator = common_denominator(denominator, tiers[index].cost.denominator);
        if (denominator < 0)
            return fail_for_overflow(&tiers[index], index == 0 ? 1 : tiers[index - 1].most + 1, failure);
    }
    result->denominator = denominator;
    wide before = -1;
    for (size_t index = 0; index < count; index++) {
        const tier *tier = &tiers[index];
        int64_t fewest = index == 0 ? 1 : tier[-1].most + 1;
        bool exact = true;
        wide cost = fraction_scaled_up(tier->cost, denominator, COST_LIMIT, &exact);
        if (cost < 0)
            return fail_for_overflow(tier, fewest, failure);
        if (cost < before)
            return fail(failure, GCBP_ERROR_INPUT,
                        "cost: it decreases from f(%" PRId64 ") = %.*s to f(%" PRId64
                        ") = %.*s; a bin must not get cheaper with more items",
                        fewest - 1, tier[-1].cost_length, tier[-1].cost_text, fewest, tier->cost_length,
                        tier->cost_text);
        if (fewest <= most_items) {
            result->level_count += cost > before;
            result->levels[result->level_count - 1] = (level){smaller(tier->most, most_items), (int64_t)cost};
        }
        before = cost;
    }
    return GCBP_OK;
}

/* A formula may hold commas, but only inside brackets. */
static bool is_formula(const char *text) {
    fraction value;
    if (strchr(text, '(') != NULL)
        return true;
    return strpbrk(text, ",:") == NULL && number_parse(text, strlen(text), &value) == NUMBER_MALFORMED;
}

gcbp_error cost_levels_from_text(const char *text, int64_t most_items, cost_levels *result, failure *failure) {
    *result = (cost_levels){0};
    if (is_formula(text))
        return formula_levels(text, most_items, result, failure);
    size_t count = 1;
    for (const char *cursor = text; *cursor != '\0'; cursor++)
        count += *cursor == ',';
    tier *tiers = array_new(count, sizeof *tiers);
    result->levels = array_new(count, sizeof *result->levels);
    gcbp_error error = GCBP_ERROR_MEMORY;
    if (tiers == NULL || result->levels == NULL)
        fail_for_memory(failure);
    else if ((error = read_tiers(text, tiers, count, failure)) == GCBP_OK)
        error = tiers_to_levels(tiers, count, most_items, result, failure);
    free(tiers);
    if (error != GCBP_OK) {
        free(result->levels);
        *result = (cost_levels){0};
    }
    return error;
}
