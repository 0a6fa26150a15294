#include "verify/proof/bin_search.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

#define FIRST_WIDTH_BITS 8
#define FEW_CELLS ((size_t)1 << 22) /* for more, the system is asked how much memory there is */
#define MOST_CELLS ((size_t)1 << 26)
#define FREE_STEPS 4000
#define CELLS_PER_STEP 2
#define TABLED_RESOURCES 2 /* with more, one dimension alone bounds too little to pay for its table */
#define MOST_LAYERS 512

bool bin_search_open(bin_search *search, const claim *claim) {
    *search = (bin_search){.walk = {.shelf = &search->shelf,
                                    .tables = search->tables,
                                    .frames = array_new(claim->items.size_count + 2, sizeof(walk_frame))},
                           .modes = array_new(claim->mode_count, sizeof(size_t)),
                           .cell_limit = FEW_CELLS,
                           .width_bits = FIRST_WIDTH_BITS,
                           .patience = 4};
    bool fine = shelf_open(&search->shelf, claim->items.size_count);
    search->shelf.extent_count = EXTENT_USES + claim->items.resource_count;
    return fine && search->walk.frames != NULL && search->modes != NULL;
}

void bin_search_close(bin_search *search) {
    shelf_close(&search->shelf);
    for (size_t index = 0; index < EXTENT_LIMIT; index++)
        worth_table_free(&search->tables[index]);
    free(search->walk.frames);
    free(search->modes);
}

/* ---- Tables ---- */

static bool has_resources(const bin_search *search) {
    return search->shelf.extent_count > EXTENT_USES;
}

/* False if the limit had been raised before. */
static bool raise_cell_limit(bin_search *search) {
    if (search->cell_limit > FEW_CELLS)
        return false;
    size_t cells = memory_budget() / sizeof(int64_t);
    cells = (cells < MOST_CELLS ? cells : MOST_CELLS) / (has_resources(search) ? 16 : 1);
    search->cell_limit = cells > FEW_CELLS ? cells : FEW_CELLS + 1;
    return true;
}

/* With resources the weighted extent has the first table, and otherwise the size has the only one. */
static bool build_tables(bin_search *search) {
    const shelf *shelf = &search->shelf;
    size_t first = has_resources(search) ? EXTENT_WEIGHTED : EXTENT_SIZE;
    size_t count =
        has_resources(search) && shelf->extent_count <= EXTENT_USES + TABLED_RESOURCES ? shelf->extent_count : 1;
    for (size_t index = 0; index < count;) {
        if (worth_table_build(&search->tables[index], shelf, first + index,
                              index == 0 ? search->width_bits : (int)smaller(search->width_bits, FIRST_WIDTH_BITS),
                              has_resources(search) ? CAPACITY_LIMIT : search->walk.waste, search->cell_limit))
            index++;
        else if (!raise_cell_limit(search) && search->width_bits-- == 0)
            return false;
    }
    search->walk.table_count = count;
    return true;
}

/* A choice of more than k single items still fits without its smallest, none of which is above a (k + 1)-th of the
 * room. So each item past the last layer adds at most the best worth among those. */
static bool layers_rule_out(const bin_search *search, const int64_t *room, int64_t needed) {
    const worth_table *table = search->tables;
    const shelf *shelf = &search->shelf;
    int64_t further = 0, largest = room[table->extent] / (table->layers + 1);
    for (const lot *lot = shelf->lots; lot < shelf->lots + shelf->lot_count; lot++) {
        if (lot->extents[EXTENT_ITEMS] > 1)
            return false;
        further = lot->extents[table->extent] <= largest ? larger(further, lot->worth) : further;
    }
    return table->is_monotone && worth_table_bound(table, shelf->lot_count, table->layers, room[table->extent]) +
                                         (wide)further * (room[EXTENT_ITEMS] - table->layers) <
                                     needed;
}

/* Adds layers while the item limit may be what keeps the bins from being worth what is needed. False once they show
 * that none is. */
static bool add_layers(bin_search *search, const int64_t *room, int64_t needed) {
    worth_table *table = search->tables;
    size_t stage = search->shelf.lot_count;
    int64_t items = room[EXTENT_ITEMS], extent = room[table->extent];
    while (bin_walk_may_reach(&search->walk, stage, room, needed)) {
        if (table->layers >= items || table->piece_count == 1 ||
            items >= table->pieces[table->piece_count - 1].most_items)
            return true;
        if (layers_rule_out(search, room, needed))
            return false;
        bool is_slack = items > table->layers + 8 && worth_table_bound(table, stage, table->layers, extent) ==
                                                         worth_table_bound(table, stage, INT64_MAX, extent);
        if (is_slack || table->layers >= MOST_LAYERS ||
            (!worth_table_add_layer(table, search->cell_limit) && !raise_cell_limit(search)))
            return true;
    }
    return false;
}

/* By how many bits the first table can get wider next. */
static int possible_refinement(bin_search *search) {
    const worth_table *table = search->tables;
    int bits = table->shift <= 3 ? table->shift : 2;
    if (table->cell_count << bits > search->cell_limit / 2)
        raise_cell_limit(search);
    while (bits > 0 && table->cell_count << bits > search->cell_limit - search->cell_limit / 8)
        bits--;
    return bits;
}

/* ---- Modes ---- */

static int64_t charge_of(const bin_search *search, size_t mode) {
    const bin_question *question = search->walk.question;
    return valuation_charge(question->valuation, question->branch, mode, search->shelf.first_size);
}

static void set_room(const claim *claim, size_t mode, int64_t *room) {
    room[EXTENT_SIZE] = claim->modes[mode].capacity;
    room[EXTENT_ITEMS] = claim->modes[mode].most;
    for (size_t resource = 0; resource < claim->items.resource_count; resource++)
        room[EXTENT_USES + resource] = claim->modes[mode].limits[resource];
}

static verdict search_mode(bin_search *search, size_t mode) {
    bin_walk *walk = &search->walk;
    const claim *claim = walk->question->branch->claim;
    int64_t room[EXTENT_LIMIT] = {0}, charge = charge_of(search, mode), needed = walk->question->least + charge;
    set_room(claim, mode, room);
    room[EXTENT_WEIGHTED] = shelf_weigh(&search->shelf, room);
    size_t bins = walk->list->count, entries = walk->list->entries.count;
    for (int width_bits = -1; bin_walk_may_reach(walk, search->shelf.lot_count, room, needed);) {
        if (claim_is_stopped(claim) || (walk->table_count == 0 && !build_tables(search)))
            return VERDICT_UNDECIDED;
        if (!add_layers(search, room, needed))
            break;
        int bits = search->width_bits > width_bits ? possible_refinement(search) : 0;
        width_bits = search->width_bits;
        walk->step_limit = bits == 0
                               ? INT64_MAX
                               : walk->steps + FREE_STEPS + (int64_t)(search->tables->cell_count / CELLS_PER_STEP);
        verdict verdict = bin_walk_run(walk, mode, charge, room);
        if (verdict != VERDICT_UNDECIDED || walk->steps <= walk->step_limit)
            return verdict;
        walk->list->count = bins;
        walk->list->entries.count = entries;
        walk->table_count = 0;
        search->width_bits += bits;
        search->easy_questions = -1;
    }
    return VERDICT_HOLDS;
}

static const weighting *find_weighting(const valuation *valuation, size_t mode, size_t first_size) {
    for (size_t index = 0; index < valuation->weighting_count; index++)
        if (valuation->weightings[index].mode == mode && valuation->weightings[index].first_size == first_size)
            return &valuation->weightings[index];
    return NULL;
}

/* For modes that share a shelf: any number of them without resources, and else one. Taking a lot of no positive
 * price out of a bin leaves one that gains no less, unless there are rewards, a row counts the group's bins, or the
 * bin must be well filled. */
static verdict search_shelf(bin_search *search, const size_t *modes, size_t count) {
    const bin_question *question = search->walk.question;
    const claim *claim = question->branch->claim;
    int64_t *room = search->shelf.room;
    set_room(claim, modes[0], room);
    for (size_t rank = 1; rank < count; rank++) {
        room[EXTENT_SIZE] = larger(room[EXTENT_SIZE], claim->modes[modes[rank]].capacity);
        room[EXTENT_ITEMS] = larger(room[EXTENT_ITEMS], claim->modes[modes[rank]].most);
    }
    search->shelf.takes_all =
        question->least <= question->most || question->tally->rewards > 0 || search->walk.waste < room[EXTENT_SIZE];
    for (size_t rank = 0; rank < count; rank++)
        search->shelf.takes_all |= charge_of(search, modes[rank]) != question->valuation->charges[modes[rank]];
    shelf_fill(&search->shelf, question, find_weighting(question->valuation, modes[0], search->shelf.first_size));
    search->walk.table_count = 0;
    verdict verdict = claim_is_stopped(claim) ? VERDICT_UNDECIDED : VERDICT_HOLDS;
    for (size_t rank = count; rank-- > 0 && verdict == VERDICT_HOLDS;)
        verdict = search_mode(search, modes[rank]);
    return verdict;
}

/* Lists the tier's modes that may hold the group, from the last. Unless bins are to be listed, a mode is passed
 * over if a higher level of its kind is charged no more. */
static size_t list_modes(bin_search *search, int32_t group, size_t first, size_t end) {
    const bin_question *question = search->walk.question;
    const branch *branch = question->branch;
    size_t count = 0;
    for (size_t index = end; index-- > first;) {
        const claim_mode *mode = &branch->claim->modes[index];

        bool is_matched = question->least > question->most && count > 0 &&
                          search->modes[count - 1] < mode->kind_end &&
                          charge_of(search, search->modes[count - 1]) <= charge_of(search, index);
        if (!is_matched && mode->capacity >= 0 && mode->stock > 0 && branch->most[index] > 0 &&
            (mode->group == EVERY_GROUP || mode->group == group))
            search->modes[count++] = index;
    }
    return count;
}

static verdict search_all(bin_search *search, int64_t waste) {
    const bin_question *question = search->walk.question;
    const claim *claim = question->branch->claim;
    search->walk.waste = waste;
    verdict verdict = VERDICT_HOLDS;
    for (size_t first = 0, end = 0; first < claim->mode_count && verdict == VERDICT_HOLDS; first = end) {
        end = valuation_enter_tier(question->valuation, claim, &question->branch->entries, first);
        for (size_t size = 0; size < claim->items.size_count && verdict == VERDICT_HOLDS;
             size = instance_group_end(&claim->items, size)) {
            search->shelf.first_size = size;
            size_t count = list_modes(search, instance_group(&claim->items, size), first, end);
            size_t sharing = has_resources(search) ? 1 : count;
            for (size_t rank = 0; rank < count && verdict == VERDICT_HOLDS; rank += sharing)
                verdict = search_shelf(search, search->modes + rank, sharing);
        }
    }
    return verdict;
}

/* Prices with no subsets often hold with no limit on waste, which leaves fewer lots on the shelf. */
verdict bin_search_answer(bin_search *search, const bin_question *question, bin_list *list) {
    const claim *claim = question->branch->claim;
    bin_walk *walk = &search->walk;
    walk->question = question;
    walk->list = list;
    int64_t steps = walk->steps, waste = question->branch->waste;
    bool tries_any_waste = question->least > question->most && question->tally->row_count == 0 &&
                           waste < claim->modes[claim->mode_count - 1].capacity;
    verdict verdict = tries_any_waste ? search_all(search, CAPACITY_LIMIT) : VERDICT_FALSE;
    if (verdict == VERDICT_FALSE)
        verdict = search_all(search, waste);
    bool was_easy = (walk->steps - steps) * CELLS_PER_STEP * 32 < (int64_t)search->tables->cell_count;
    search->easy_questions = was_easy ? search->easy_questions + 1 : 0;
    if (search->easy_questions > search->patience && search->width_bits > FIRST_WIDTH_BITS) {
        search->width_bits--;
        search->easy_questions = 0;
        search->patience *= 2;
    }
    return verdict;
}
