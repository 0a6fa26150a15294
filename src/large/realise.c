/* The LP's bins are full on average: their items lie a little above or below their nodes. So the whole items are
 * dealt to the nodes by rank, and the fluid is poured, both without bias. Exchanges then cancel the differences. */
#include "large/realise.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "rounding/fluid.h"
#include "rounding/grouping.h"

/* The LP's solution in whole bins. Slot 0 is the last node, so that slots run from large to small as sizes do.
 * Each pattern also has one slot past the nodes, so that a bin of fluid alone is a pattern too. */
typedef struct plan {
    packing slots;
    size_t *columns; /* by pattern */
    size_t *ends;    /* by pattern: the number of stacks once it is dealt */
} plan;

static bool add_list(const grid_lp *lp, plan *plan, size_t index, int list, int64_t copies) {
    const grid *grid = &lp->grid;
    const grid_column *column = &lp->columns[index];
    size_t last = (size_t)grid->node_count - 1;
    entry entries[MOST_WHOLES + 2];
    size_t count = 0;
    for (int place = 0; place < column->whole_count; place++)
        entries[count++] = entry_of(last - (size_t)grid_node_at_step(grid, column->steps[list][place]), 1);
    if (grid->first_whole == 0)
        entries[count++] = entry_of(last, grid->modes[column->mode].most - column->whole_count);
    entries[count++] = entry_of(last + 1, 1);
    plan->columns[plan->slots.pattern_count] = index;
    return packing_add(&plan->slots, entries, count, copies);
}

static int64_t fluid_places(const grid_lp *lp, size_t index) {
    return lp->grid.modes[lp->columns[index].mode].most - lp->columns[index].whole_count;
}

/* Rounds running totals, from the most crowded bins down, so that each level keeps its number of bins. Levels that
 * are not complete share one total for each kind. Stores the copies of each column's two lists. */
static bool round_bins(const grid_lp *lp, const keyed *order, int64_t *copies) {
    struct {
        double owed;
        int64_t used;
    } *totals = array_new(MOST_COMPLETE_LEVELS + instance_kind_count(lp->grid.instance), sizeof *totals);
    if (totals == NULL)
        return false;
    for (size_t rank = lp->column_count; rank-- > 0;) {
        size_t index = (size_t)order[rank].value;
        const grid_column *column = &lp->columns[index];
        const grid_mode *mode = &lp->grid.modes[column->mode];
        size_t place = lp->grid.has_complete_levels ? (size_t)column->mode : mode->kind_index;
        for (int list = 0; list < 2; list++) {
            double share = list == 0 ? 1 - column->second_share : column->second_share;
            double bins = fmin(grid_lp_bins(lp, index) * share, (double)ITEM_LIMIT);
            int64_t whole = bins > 0 ? larger(0, llround(totals[place].owed + bins)) : 0;
            copies[2 * index + list] = whole = smaller(whole, grid_stock(&lp->grid, mode) - totals[place].used);
            totals[place].owed += bins - (double)whole;
            totals[place].used += whole;
        }
    }
    free(totals);
    return true;
}

/* Bins with few places for the fluid come first, since they have the least choice. */
static bool make_plan(const grid_lp *lp, plan *plan) {
    size_t count = lp->column_count;
    plan->columns = array_new(4 * count + 2, sizeof *plan->columns);
    plan->ends = plan->columns == NULL ? NULL : plan->columns + 2 * count + 1;
    keyed *order = array_new(2 * count, sizeof *order);
    int64_t *copies = array_new(2 * count, sizeof *copies);
    bool fine = plan->columns != NULL && order != NULL && copies != NULL;
    if (fine) {
        for (size_t index = 0; index < count; index++)
            order[index] = (keyed){fluid_places(lp, index), (int64_t)index};
        sort_by_key(order, order + count, count);
        fine = round_bins(lp, order, copies);
    }
    for (size_t rank = 0; fine && rank < count; rank++) {
        size_t index = (size_t)order[rank].value;
        fine =
            add_list(lp, plan, index, 0, copies[2 * index]) && add_list(lp, plan, index, 1, copies[2 * index + 1]);
    }
    free(order);
    free(copies);
    return fine;
}

/* The room that a column keeps for the fluid, in the instance's units. */
static int64_t kept_room(const grid_lp *lp, size_t index) {
    const grid *grid = &lp->grid;
    double most = (double)fluid_places(lp, index) * (double)grid->positions[grid->first_whole];
    double room = fmin(lp->columns[index].fluid_room, most);
    int64_t capacity = lp->search->instance->capacity;
    return smaller(capacity, (int64_t)(room / (double)grid_capacity(grid) * (double)capacity));
}

/* Turns the dealer's indices into the instance's, and leaves out whatever would overfill `room` by more than the
 * capacity. */
static void accept_dealt(rank_dealer *dealer, const grid *grid, int64_t room) {
    const instance *instance = grid->instance;
    room += instance->capacity;
    size_t kept = 0;
    for (size_t place = 0; place < dealer->bin_length; place++) {
        entry dealt = dealer->bin[place];
        dealt.size_index += (uint32_t)grid->first_size;
        dealt.count = copies_that_fit(instance->sizes[dealt.size_index], room, dealt.count);
        room -= dealt.count * instance->sizes[dealt.size_index];
        if (dealt.count > 0)
            dealer->bin[kept++] = dealt;
    }
    dealer->bin_length = kept;
}

static bool deal_wholes(const grid_lp *lp, const plan *plan, layout *layout) {
    const instance *instance = layout->instance;
    const grid *grid = &lp->grid;
    rank_dealer dealer;
    bool fine = rank_dealer_open(&dealer, &plan->slots, (size_t)lp->grid.node_count + 1,
                                 instance->counts + grid->first_size, grid->end_size - grid->first_size);
    for (size_t index = 0; fine && index < plan->slots.pattern_count; index++) {
        const pattern *pattern = &plan->slots.patterns[index];
        size_t column = plan->columns[index];
        int64_t kept = kept_room(lp, column);
        const grid_mode *mode = &grid->modes[lp->columns[column].mode];
        for (int64_t left = pattern->copies; fine && left > 0;) {
            int64_t copies =
                rank_dealer_deal(&dealer, packing_entries(&plan->slots, index), pattern->entry_count - 1, left);
            accept_dealt(&dealer, grid, instance->capacity / 2 - kept);
            fine = copies > 0 &&
                   layout_add(layout, mode->kind_index, dealer.bin, dealer.bin_length, copies, mode->most);
            left -= copies;
        }
        plan->ends[index] = layout->stack_count;
        fine = fine && !search_should_stop(lp->search);
    }
    rank_dealer_close(&dealer);
    return fine;
}

static void pool_the_rest(layout *layout) {
    unplaced_fill(&layout->pool, layout->instance->counts);
    for (size_t index = 0; index < layout->stack_count; index++) {
        const stack *stack = &layout->stacks[index];
        const entry *entries = layout_entries(layout, stack);
        for (size_t place = 0; place < stack->entry_count; place++)
            unplaced_take(&layout->pool, entries[place].size_index, entries[place].count * stack->copies);
    }
}

/* Puts the poured bins in the place of a stack, and returns the volume poured, or -1 when memory is short. */
static wide pour_stack(layout *layout, size_t index, int64_t room, packing *poured) {
    stack former = layout->stacks[index];
    const entry *entries = layout_entries(layout, &former);
    int64_t most = former.places + layout_items(layout, &former);
    packing_clear(poured);
    if (!fluid_pour(&layout->pool, (vessel){entries, former.entry_count, former.places, room, former.copies},
                    poured))
        return -1;
    layout->stacks[index].copies = 0;
    wide volume = 0;
    for (size_t part = 0; part < poured->pattern_count; part++) {
        const pattern *pattern = &poured->patterns[part];
        if (!layout_add(layout, former.kind_index, packing_entries(poured, part), pattern->entry_count,
                        pattern->copies, most))
            return -1;
        volume += (wide)(former.room - layout->stacks[layout->stack_count - 1].room) * pattern->copies;
    }
    return volume;
}

/* A bin may take more than the room kept for the fluid, by what those of its column left unused before it. */
static bool pour_fluid(const grid_lp *lp, const plan *plan, layout *layout) {
    int64_t most_extra = layout->instance->capacity / MOST_WHOLES;
    packing poured = {0};
    size_t column = SIZE_MAX;
    wide unused = 0;
    bool fine = true;
    size_t stack_count = plan->slots.pattern_count == 0 ? 0 : plan->ends[plan->slots.pattern_count - 1];
    for (size_t index = 0, pattern = 0; fine && index < stack_count; index++) {
        pattern += index == plan->ends[pattern];
        stack stack = layout->stacks[index];
        if (stack.places == 0)
            continue;
        unused = plan->columns[pattern] == column ? unused : 0;
        column = plan->columns[pattern];
        int64_t kept = kept_room(lp, column);
        wide extra = unused / stack.copies;
        wide volume = pour_stack(layout, index, kept + (extra < most_extra ? (int64_t)extra : most_extra), &poured);
        unused += (wide)kept * stack.copies - volume;
        fine = volume >= 0 && (index % 16 != 0 || !search_should_stop(lp->search));
    }
    packing_free(&poured);
    return fine;
}

static bool add_loners(const grid *grid, layout *layout) {
    bool fine = true;
    for (size_t index = 0; fine && index < grid->first_size; index++) {
        int64_t copies = layout->pool.counts[index];
        const grid_mode *mode = &grid->modes[grid->lone_mode];
        fine = layout_add(layout, mode->kind_index, (entry[]){entry_of(index, 1)}, 1, copies, mode->most);
        unplaced_take(&layout->pool, index, copies);
    }
    return fine;
}

/* The pool's items sit the exchanges out. */
static bool balance(search *search, layout *layout) {
    unplaced *pool = &layout->pool;
    size_t count = 0;
    for (size_t index = unplaced_largest(pool); index < pool->size_count; index = unplaced_next(pool, index))
        count++;
    entry *waiting = array_new(count, sizeof *waiting);
    if (waiting == NULL)
        return false;
    for (size_t place = 0; place < count; place++) {
        size_t index = unplaced_largest(pool);
        waiting[place] = entry_of(index, pool->counts[index]);
        unplaced_take(pool, index, waiting[place].count);
    }
    bool fine = true;
    for (int pass = 0; fine && pass < BALANCING_PASSES; pass++)
        fine = !search_should_stop(search) && layout_balance(layout);
    for (size_t place = 0; place < count; place++)
        unplaced_return(pool, waiting[place].size_index, waiting[place].count);
    free(waiting);
    return fine;
}

bool realise(const grid_lp *lp, layout *layout) {
    plan plan = {0};
    bool fine = make_plan(lp, &plan) && deal_wholes(lp, &plan, layout);
    if (fine)
        pool_the_rest(layout);
    fine = fine && add_loners(&lp->grid, layout) && (lp->grid.first_whole == 0 || pour_fluid(lp, &plan, layout));
    packing_free(&plan.slots);
    free(plan.columns);
    fine = fine && balance(lp->search, layout);
    return fine && !search_should_stop(lp->search) && layout_squeeze(layout);
}
