#include "exact/master/solution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

amount amount_of(int64_t whole, double more) {
    double below = floor(more + WHOLE_TOLERANCE), fraction = more - below;
    return (amount){whole + (int64_t)below, fraction < WHOLE_TOLERANCE ? 0 : fraction};
}

bool solution_read(solution *solution, const master *master) {
    *solution = (struct solution){array_new(master->columns.count, sizeof(share)), 0};
    const double *values = master_values(master);
    for (size_t index = 0; solution->shares != NULL && index < master->columns.count; index++)
        if (master->states[index].base > 0 || values[index] > WHOLE_TOLERANCE)
            solution->shares[solution->count++] = (share){
                &master->columns.list[index],
                amount_of(master->states[index].base, fmax(-(double)master->states[index].base, values[index]))};
    return solution->shares != NULL;
}

amount solution_sum(const solution *solution, const constraint *constraint) {
    int64_t whole = 0;
    double more = 0;
    for (size_t index = 0; index < solution->count; index++) {
        int64_t coefficient = constraint_coefficient(constraint, solution->shares[index].column);
        whole += coefficient * solution->shares[index].copies.whole;
        more += (double)coefficient * solution->shares[index].copies.fraction;
    }
    return amount_of(whole, more);
}

void solution_count_bins(const solution *solution, size_t level_count, amount *bins) {
    memset(bins, 0, level_count * sizeof *bins);
    for (size_t index = 0; index < solution->count; index++) {
        const share *share = &solution->shares[index];
        bins[share->column->level].whole += share->copies.whole;
        bins[share->column->level].fraction += share->copies.fraction;
    }
    amount above = {0, 0};
    for (size_t level = level_count; level-- > 0;) {
        above = (amount){above.whole + bins[level].whole, above.fraction + bins[level].fraction};
        bins[level] = amount_of(above.whole, above.fraction);
    }
}

/* A share's whole copies. The first fractional share with given contents also gets the fractions of all such. */
static amount pooled_copies(const solution *solution, size_t index) {
    const share *own = &solution->shares[index];
    double fractions = 0;
    for (size_t other = 0; own->copies.fraction > 0 && other < solution->count; other++) {
        const share *peer = &solution->shares[other];
        if (peer->copies.fraction == 0 || peer->column->length != own->column->length ||
            !same_entries(peer->column->entries, own->column->entries, own->column->length))
            continue;
        if (other < index)
            break;
        fractions += peer->copies.fraction;
    }
    return amount_of(own->copies.whole, fractions);
}

/* Fills one bin from the items left, and returns the number of its entries. */
static size_t fill_bin(const instance *instance, const int64_t *left, const entry *places, size_t length,
                       entry *bin) {
    size_t filled = 0, index = 0;
    int64_t open = 0;
    for (size_t place = 0; place < length; place++) {
        size_t next = place + 1 < length ? places[place + 1].size_index : instance->size_count;
        for (index = places[place].size_index, open += places[place].count; open > 0 && index < next; index++)
            if (left[index] > 0) {
                bin[filled] = entry_of(index, smaller(open, left[index]));
                open -= bin[filled++].count;
            }
    }
    return filled;
}

int64_t fill_places(const instance *instance, const packing *places, packing *filled) {
    int64_t *left = array_new(instance->size_count, sizeof *left), items = instance_items(instance);
    entry *bin = array_new(instance->size_count, sizeof *bin);
    bool fine = left != NULL && bin != NULL;
    if (fine)
        memcpy(left, instance->counts, instance->size_count * sizeof *left);
    for (size_t index = 0; fine && index < places->pattern_count; index++)
        for (int64_t wanted = places->patterns[index].copies, copies = 0; fine && wanted > 0; wanted -= copies) {
            size_t length =
                fill_bin(instance, left, packing_entries(places, index), places->patterns[index].entry_count, bin);
            copies = wanted;
            for (size_t place = 0; place < length; place++)
                copies = smaller(copies, left[bin[place].size_index] / bin[place].count);
            for (size_t place = 0; place < length; place++) {
                left[bin[place].size_index] -= copies * bin[place].count;
                items -= copies * bin[place].count;
            }
            fine = packing_add(filled, bin, length, copies);
        }
    free(left);
    free(bin);
    return fine ? items : -1;
}

bool solution_offer_if_whole(const solution *solution, const master *master) {
    packing bins = {0};
    bool is_whole = true, fine = true;
    for (size_t index = 0; is_whole && fine && index < solution->count; index++) {
        const column *column = solution->shares[index].column;
        amount copies = pooled_copies(solution, index);
        is_whole = copies.fraction == 0 || column->length == 0;
        fine = packing_add(&bins, column->entries, column->length, copies.whole);
    }
    packing filled = {0};
    int64_t left_over = !fine ? -1 : is_whole ? fill_places(&master->instance, &bins, &filled) : 1;
    if (left_over < 0 || (left_over == 0 && !master_offer(master, &filled)))
        search_stop(master->worker->search, STOP_MEMORY);
    packing_free(&bins);
    packing_free(&filled);
    return left_over == 0;
}
