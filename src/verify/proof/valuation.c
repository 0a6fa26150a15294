#include "verify/proof/valuation.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define PRICED_ROW_LIMIT 20000 /* which bounds the work between two chances to stop */

bool valuation_open(valuation *valuation, const claim *claim) {
    size_t sizes = claim->items.size_count;
    *valuation = (struct valuation){.size_prices = array_new(sizes, sizeof(int64_t)),
                                    .charges = array_new(claim->mode_count, sizeof(int64_t)),
                                    .tier_prices = array_new(sizes, sizeof(int64_t)),
                                    .sums = array_new(sizes + 1, sizeof(wide))};
    return valuation->size_prices != NULL && valuation->charges != NULL && valuation->tier_prices != NULL &&
           valuation->sums != NULL;
}

void valuation_close(valuation *valuation) {
    free(valuation->size_prices);
    free(valuation->rows);
    free(valuation->weightings);
    free(valuation->charges);
    free(valuation->tier_prices);
    free(valuation->sums);
}

/* ---- Reading ---- */

/* A positive price on halves would be a reward that the search for bins does not foresee. */
static verdict read_priced_row(valuation *valuation, words *words, branch *branch) {
    if (valuation->row_count == PRICED_ROW_LIMIT)
        return VERDICT_UNDECIDED;
    if (!array_reserve(&valuation->rows, &valuation->row_room, valuation->row_count + 1, sizeof(priced_row)))
        return VERDICT_NO_MEMORY;
    priced_row *priced = &valuation->rows[valuation->row_count++];
    priced->price = (int64_t)words_number(words, -GAIN_LIMIT, GAIN_LIMIT);
    verdict verdict = proof_row_read(&priced->row, words, branch->claim, &branch->entries);
    valuation->has_group_rows |= priced->row.type == ROW_GROUP;
    return priced->row.type == ROW_HALVES && priced->price > 0 ? VERDICT_FALSE : verdict;
}

static verdict read_weighting(valuation *valuation, words *words, const claim *claim) {
    if (!array_reserve(&valuation->weightings, &valuation->weighting_room, valuation->weighting_count + 1,
                       sizeof(weighting)))
        return VERDICT_NO_MEMORY;
    weighting *weighting = &valuation->weightings[valuation->weighting_count++];
    weighting->mode = (size_t)words_number(words, 0, claim->mode_count - 1);
    weighting->first_size = (size_t)words_number(words, 0, (wide)claim->items.size_count - 1);
    int64_t left = GAIN_LIMIT;
    for (size_t extent = EXTENT_SIZE; extent < EXTENT_USES + claim->items.resource_count; extent++)
        left -= weighting->weights[extent] = (int64_t)words_number(words, 0, left);
    return VERDICT_HOLDS;
}

/* At least any bin's term in the row, given how many items of the sizes before each one a bin can hold. */
static wide most_term(const proof_row *row, const entry_stack *entries, const wide *held_before) {
    const entry *own = entries->list + row->first_entry;
    if (row->type == ROW_LARGE)
        return held_before[own->size_index + 1];
    wide most = row->type == ROW_CARDINALITY ? row->end_mode - row->first_mode : row->length == 0;
    for (size_t place = 0; place < row->length; place++)
        most += held_before[own[place].size_index + 1] - held_before[own[place].size_index];
    return most;
}

static bool gains_are_small(valuation *valuation, const branch *branch) {
    const claim *claim = branch->claim;
    const instance *items = &claim->items;
    int64_t capacity = claim->modes[claim->mode_count - 1].capacity, most_items = 0, highest_cost = 0;
    for (size_t mode = 0; mode < claim->mode_count; mode++) {
        most_items = larger(most_items, claim->modes[mode].most);
        highest_cost = larger(highest_cost, claim->modes[mode].cost);
    }
    wide reach = (wide)highest_cost * valuation->multiplier / valuation->divisor, *held_before = valuation->sums;
    held_before[0] = 0;
    for (size_t index = 0; index < items->size_count; index++) {
        int64_t held = smaller(items->counts[index], most_items);
        if (held > 1 && items->sizes[index] > 0)
            held = smaller(held, capacity / items->sizes[index]);
        held_before[index + 1] = held_before[index] + larger(1, held);
        reach += (wide)valuation->size_prices[index] * larger(1, held);
    }
    for (size_t index = 0; index < valuation->row_count && reach <= GAIN_LIMIT; index++) {
        const priced_row *priced = &valuation->rows[index];
        reach += llabs(priced->price) * most_term(&priced->row, &branch->entries, held_before);
    }
    return reach <= GAIN_LIMIT;
}

static void set_charges(valuation *valuation, const claim *claim) {
    for (size_t mode = 0; mode < claim->mode_count; mode++)
        valuation->charges[mode] =
            (int64_t)((wide)claim->modes[mode].cost * valuation->multiplier / valuation->divisor);
    for (size_t index = 0; index < valuation->row_count; index++) {
        const proof_row *row = &valuation->rows[index].row;
        if (row->type != ROW_BINS && row->type != ROW_CARDINALITY)
            continue;
        for (size_t mode = row->first_mode; mode < row->end_mode; mode++)
            valuation->charges[mode] -=
                valuation->rows[index].price * (row->type == ROW_BINS ? 1 : (int64_t)(mode - row->first_mode + 1));
    }
}

verdict valuation_read(valuation *valuation, words *words, branch *branch) {
    const claim *claim = branch->claim;
    valuation->multiplier = (int64_t)words_number(words, 0, GAIN_LIMIT);
    valuation->divisor = words_number(words, 1, PROOF_NUMBER_LIMIT);
    for (size_t index = 0; index < claim->items.size_count; index++)
        valuation->size_prices[index] = (int64_t)words_number(words, 0, GAIN_LIMIT);
    valuation->row_count = valuation->weighting_count = 0;
    valuation->has_group_rows = false;
    verdict verdict = VERDICT_HOLDS;
    while (verdict == VERDICT_HOLDS && words_remain(words))
        verdict = words_take(words, "weights") ? read_weighting(valuation, words, claim)
                                               : read_priced_row(valuation, words, branch);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    if (!words_are_done(words) || !gains_are_small(valuation, branch))
        return VERDICT_FALSE;
    set_charges(valuation, claim);
    return VERDICT_HOLDS;
}

/* ---- Gains ---- */

int64_t valuation_charge(const valuation *valuation, const branch *branch, size_t mode, size_t size_index) {
    const instance *items = &branch->claim->items;
    int64_t charge = valuation->charges[mode];
    for (size_t index = 0; valuation->has_group_rows && index < valuation->row_count; index++) {
        const proof_row *row = &valuation->rows[index].row;
        if (row->type == ROW_GROUP && proof_row_covers(row, mode) &&
            instance_group(items, branch->entries.list[row->first_entry].size_index) ==
                instance_group(items, size_index))
            charge -= valuation->rows[index].price;
    }
    return charge;
}

size_t valuation_enter_tier(valuation *valuation, const claim *claim, const entry_stack *entries,
                            size_t first_mode) {
    size_t end = claim->mode_count, sizes = claim->items.size_count;
    int64_t *prices = valuation->tier_prices, sum = 0;
    memset(prices, 0, sizes * sizeof *prices);
    for (size_t index = 0; index < valuation->row_count; index++) {
        const proof_row *row = &valuation->rows[index].row;
        if (row->type != ROW_LARGE || row->end_mode <= first_mode)
            continue;
        size_t change = row->first_mode > first_mode ? row->first_mode : row->end_mode;
        end = change < end ? change : end;
        if (proof_row_covers(row, first_mode))
            prices[entries->list[row->first_entry].size_index] += valuation->rows[index].price;
    }
    for (size_t index = sizes; index-- > 0;) {
        sum += prices[index];
        prices[index] = valuation->size_prices[index] + sum;
    }
    return end;
}

/* ---- The demand ---- */

/* False if the sum leaves the range of a proof's numbers. */
static bool add_product(wide *sum, wide left, wide right) {
    wide product = 0;
    return !__builtin_mul_overflow(left, right, &product) && !__builtin_add_overflow(*sum, product, sum) &&
           *sum >= -PROOF_NUMBER_LIMIT && *sum <= PROOF_NUMBER_LIMIT;
}

static bool deduct_left_out(valuation *valuation, const branch *branch, wide *demand) {
    const claim *claim = branch->claim;
    int64_t per_size = 0, per_zero = 0;
    for (size_t index = 0; index < valuation->row_count; index++) {
        const priced_row *priced = &valuation->rows[index];
        per_size += priced->row.type == ROW_LEFT_SIZE ? priced->price : 0;
        per_zero += priced->row.type == ROW_LEFT_ZEROS ? priced->price : 0;
    }
    valuation_enter_tier(valuation, claim, &branch->entries, claim->mode_count);
    for (size_t index = 0; index < claim->items.size_count; index++) {
        if (branch->is_packed[index])
            continue;
        int64_t size = claim->items.true_sizes[index];
        wide gain = valuation->tier_prices[index] + (size == 0 ? per_zero : (wide)per_size * size) -
                    (wide)claim_forfeit(claim, index) * valuation->multiplier / valuation->divisor;
        if (gain > 0 && !add_product(demand, -gain, claim->items.counts[index]))
            return false;
    }
    return true;
}

bool valuation_demand(valuation *valuation, const branch *branch, wide *demand) {
    const instance *items = &branch->claim->items;
    wide worth = 0;
    *demand = 0;
    for (size_t index = 0; index < items->size_count; index++)
        *demand += (wide)valuation->size_prices[index] * items->counts[index];
    for (size_t index = 0; index < valuation->row_count; index++) {
        const priced_row *priced = &valuation->rows[index];
        if (!add_product(demand, priced->price, branch_limit(branch, &priced->row, priced->price > 0)))
            return false;
    }
    return deduct_left_out(valuation, branch, demand) &&
           !__builtin_mul_overflow(branch->dearest, (wide)valuation->multiplier, &worth) &&
           add_product(demand, -1, worth / valuation->divisor);
}
