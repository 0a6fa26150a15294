#include "prefer/sequential.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "model/part.h"
#include "prefer/question.h"

/* The run of patterns takes the same bins as the lots do. */
typedef struct purchase {
    size_t kind, level;
    int64_t bins;
} purchase;

typedef struct sequence {
    choice *choice;
    part part; /* the lots' items, and the stock that they may use */
    wide cost;
    purchase *purchases;
    size_t purchase_count;
    int64_t *left; /* by size */
    packing run;

    /* The search for one pattern. */
    int64_t copies, steps, most_waste, resource_rooms[RESOURCE_LIMIT];
    wide *volumes; /* that the sizes from each on can add */
    entry *entries;
    size_t entry_count;
} sequence;

static void take_resources(sequence *sequence, size_t index, int64_t count) {
    const instance *instance = &sequence->part.instance;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        sequence->resource_rooms[resource] -= count * instance_uses(instance, index)[resource];
}

static int64_t count_fitting(const sequence *sequence, size_t index, int64_t room, int64_t items) {
    const instance *instance = &sequence->part.instance;
    if (instance->sizes[index] > room || sequence->left[index] < sequence->copies)
        return 0;
    int64_t count = smaller(items, sequence->left[index] / sequence->copies);
    count = instance->sizes[index] == 0 ? count : smaller(count, room / instance->sizes[index]);
    for (size_t resource = 0; resource < instance->resource_count; resource++) {
        int64_t use = instance_uses(instance, index)[resource];
        count = use == 0 ? count : smaller(count, sequence->resource_rooms[resource] / use);
    }
    return count;
}

/* Depth first, with the large sizes first, so that the small ones are kept to fill the last bins. */
static bool complete_pattern(sequence *sequence, size_t first, int64_t room, int64_t items) {
    const instance *instance = &sequence->part.instance;
    for (size_t index = first; index < instance->size_count && sequence->steps-- > 0; index++) {
        if (sequence->volumes[index] < room - sequence->most_waste)
            break;
        for (int64_t count = count_fitting(sequence, index, room, items); count > 0 && sequence->steps-- > 0;
             count--) {
            sequence->entries[sequence->entry_count++] = entry_of(index, count);
            take_resources(sequence, index, count);
            if (complete_pattern(sequence, index + 1, room - count * instance->sizes[index], items - count))
                return true;
            take_resources(sequence, index, -count);
            sequence->entry_count--;
        }
    }
    return room <= sequence->most_waste && sequence->entry_count > 0;
}

static bool find_pattern(sequence *sequence, const purchase *purchase, int64_t copies, wide most_waste) {
    const instance *instance = &sequence->part.instance;
    kind kind = instance_kind(instance, purchase->kind);
    sequence->copies = copies;
    sequence->steps = SEQUENCE_STEPS;
    sequence->most_waste = most_waste < kind.capacity ? (int64_t)most_waste : kind.capacity;
    sequence->entry_count = 0;
    for (size_t index = instance->size_count; index-- > 0;)
        sequence->volumes[index] =
            sequence->volumes[index + 1] + (wide)(sequence->left[index] / copies) * instance->sizes[index];
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        sequence->resource_rooms[resource] = kind.limits[resource];
    bool is_found = complete_pattern(sequence, 0, kind.capacity, instance->levels[purchase->level].most);
    sequence->choice->work += (SEQUENCE_STEPS - sequence->steps + (int64_t)instance->size_count) / 2;
    return is_found;
}

/* Appends the pattern with the most copies among those that waste little more than their share of the spare room.
 */
static bool extend_run(sequence *sequence, int64_t percent) {
    const instance *instance = &sequence->part.instance;
    purchase *chosen = sequence->purchases;
    wide spare = 0, bins = 0;
    for (purchase *purchase = sequence->purchases; purchase < sequence->purchases + sequence->purchase_count;
         purchase++) {
        spare += (wide)purchase->bins * instance_kind(instance, purchase->kind).capacity;
        bins += purchase->bins;
        chosen = purchase->bins > chosen->bins ? purchase : chosen;
    }
    for (size_t index = 0; index < instance->size_count; index++)
        spare -= (wide)sequence->left[index] * instance->sizes[index];
    if (bins == 0 || spare < 0)
        return false;
    wide waste = spare * percent / 100 / bins;
    int64_t copies = 0;
    for (int64_t most = chosen->bins; copies < most;) {
        int64_t middle = most - (most - copies) / 2;
        if (find_pattern(sequence, chosen, middle, waste < spare / middle ? waste : spare / middle))
            copies = middle;
        else
            most = middle - 1;
    }
    /* A little fewer copies give another run each time. */
    int64_t fewer = copies - random_between(&sequence->choice->random, 0, copies / SEQUENCE_JITTER);
    if (copies == 0 || !(find_pattern(sequence, chosen, fewer, waste < spare / copies ? waste : spare / copies) ||
                         find_pattern(sequence, chosen, copies, waste < spare / copies ? waste : spare / copies)))
        return false;
    copies = chosen->bins;
    for (const entry *held = sequence->entries; held < sequence->entries + sequence->entry_count; held++)
        copies = smaller(copies, sequence->left[held->size_index] / held->count);
    for (const entry *held = sequence->entries; held < sequence->entries + sequence->entry_count; held++)
        sequence->left[held->size_index] -= copies * held->count;
    chosen->bins -= copies;
    return packing_add_kind(&sequence->run, chosen->kind, sequence->entries, sequence->entry_count, copies);
}

/* Whether the first `length` patterns of the run can be completed at the cost. If so, `whole` gets the packing. */
static bool complete_run(sequence *sequence, size_t length, packing *whole) {
    packing start = sequence->run, rest = {0};
    start.pattern_count = length;
    wide budget = sequence->cost - packing_cost(&start, &sequence->part.instance);
    part remainder;
    bool fine = part_open_remainder(&remainder, &sequence->part.instance, &start);
    if (fine && remainder.instance.size_count > 0) {
        question question = {.instance = &remainder.instance, .budget = budget, .work = SEQUENCE_QUESTION_WORK};
        fine = question_ask(sequence->choice, question, &rest) == REPLY_YES;
    }
    packing_clear(whole);
    for (size_t index = 0; fine && index < length; index++)
        fine = packing_add_kind(whole, packing_kind(&start, index), packing_entries(&start, index),
                                start.patterns[index].entry_count, start.patterns[index].copies);
    fine = fine && part_append(&remainder, &rest, whole) && packing_normalise(whole);
    part_close(&remainder);
    packing_free(&rest);
    return fine;
}

/* Leaves in `best` the packing of the part with the fewest patterns, or none. The longer the run, the less there is
 * to solve, so it backs off from the end in doubling steps, and then bisects. */
static void find_packing(sequence *sequence, size_t most_patterns, packing *best) {
    choice *choice = sequence->choice;
    int64_t percent = random_between(&choice->random, SEQUENCE_LEAST_WASTE, SEQUENCE_MOST_WASTE);
    while (sequence->run.pattern_count < most_patterns && !search_should_stop(choice->search) &&
           extend_run(sequence, percent))
        continue;
    packing candidate = {0};
    for (size_t least = 1, end = sequence->run.pattern_count + 1, step = 1;
         least < end && !search_should_stop(choice->search); step *= 2) {
        size_t length = end - (step <= (end - least) / 2 ? step : (end - least + 1) / 2);
        step = step < end ? step : end;
        if (!complete_run(sequence, length, &candidate)) {
            end = length;
            continue;
        }
        least = length + 1;
        if (best->pattern_count == 0 || candidate.pattern_count <= best->pattern_count) {
            packing former = *best;
            *best = candidate;
            candidate = former;
        }
    }
    packing_free(&candidate);
}

static bool take_lots(sequence *sequence, const lots *lots, const lot *first, size_t count) {
    const instance *whole = sequence->choice->instance;
    int64_t *counts = array_new(whole->size_count, sizeof *counts);
    sequence->purchases = array_new(count, sizeof(purchase));
    bool fine = counts != NULL && sequence->purchases != NULL;
    for (const lot *lot = first; fine && lot < first + count; lot++) {
        for (const entry *held = lot->entries; held < lot->entries + lot->entry_count; held++)
            counts[held->size_index] += held->count * lot->copies;
        size_t level = instance_kind_level(whole, lot->kind, lot->items), place = 0;
        while (place < sequence->purchase_count && sequence->purchases[place].level != level)
            place++;
        sequence->purchase_count += place == sequence->purchase_count;
        sequence->purchases[place] = (purchase){lot->kind, level, sequence->purchases[place].bins + lot->copies};
        sequence->cost += (wide)lot->copies * whole->levels[level].cost;
    }
    fine = fine && part_open(&sequence->part, whole, counts);
    free(counts);
    for (size_t index = 0; fine && index < whole->kind_count; index++)
        if (whole->kinds[index].stock != UNLIMITED_STOCK)
            sequence->part.kinds[index].stock = lots_available(lots, first, count, index);
    sequence->choice->work += (int64_t)(whole->size_count + whole->kind_count * count);
    return fine;
}

void sequential_recut(lots *lots, lot *first, size_t count) {
    sequence sequence = {.choice = lots->choice};
    packing best = {0};
    bool fine = take_lots(&sequence, lots, first, count);
    size_t sizes = sequence.part.instance.size_count;
    sequence.left = array_new(sizes, sizeof *sequence.left);
    sequence.volumes = array_new(sizes + 1, sizeof *sequence.volumes);
    sequence.entries = array_new(sizes, sizeof *sequence.entries);
    if (fine && sizes <= SEQUENCE_SIZES && sequence.left != NULL && sequence.volumes != NULL &&
        sequence.entries != NULL) {
        memcpy(sequence.left, sequence.part.instance.counts, sizes * sizeof *sequence.left);
        find_packing(&sequence, count, &best);
    }
    packing_renumber(&best, 0, sequence.part.origins);
    if (best.pattern_count > 0 && best.pattern_count <= count)
        lots_replace(lots, first, count, &best);
    packing_free(&best);
    packing_free(&sequence.run);
    part_close(&sequence.part);
    free(sequence.purchases);
    free(sequence.left);
    free(sequence.volumes);
    free(sequence.entries);
}
