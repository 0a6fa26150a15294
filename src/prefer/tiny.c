/* A set of items is a number whose digits are its counts, so that the union of two sets is their sum. The kinds are
 * taken in turn. Each has a table by set, with one layer for each number of its bins if its stock can run out. A
 * cell holds the best way to pack just that set: the cheapest, and then by its score.
 *
 * The best packing of a set is made of best packings of its parts, because adding the same bins to two packings
 * never reverses their order: costs and numbers of patterns add up, the largest load is a maximum, and two profiles
 * that are merged with a third still differ first at the same measure. */
#include "prefer/tiny.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

#define SIZE_LIMIT 16 /* more sizes make more sets than TINY_TABLE_CELLS */
#define SCORE_LENGTH 12

typedef struct cell {
    wide cost;                   /* plus 1, so that 0 means that the set cannot be packed */
    int64_t score[SCORE_LENGTH]; /* the longest offcuts; or the largest load or the number of patterns alone */
    uint32_t contents, copies;   /* of the last bins; with no copies, the packing is that of the kinds before */
} cell;

typedef struct tables {
    choice *choice;
    const instance *instance;
    size_t set_count, strides[SIZE_LIMIT];
    size_t *first_layers; /* by kind, and one more. Layer 0 is for no kinds. */
    cell *cells;
    int64_t work;
} tables;

typedef struct bin {
    uint32_t contents, copies;
    int64_t counts[SIZE_LIMIT]; /* in one copy */
    int64_t cost, measure;
} bin;

static cell *layer_at(const tables *tables, size_t layer) {
    return tables->cells + layer * tables->set_count;
}

static void read_set(const tables *tables, size_t set, int64_t *counts) {
    for (size_t index = 0; index < tables->instance->size_count; index++)
        counts[index] = (int64_t)(set / tables->strides[index]) % (tables->instance->counts[index] + 1);
}

/* Fills in the bin's counts, cost and measure, and returns whether its contents fit. */
static bool describe(const tables *tables, size_t kind_index, bin *bin) {
    const instance *instance = tables->instance;
    kind kind = instance_kind(instance, kind_index);
    wide load = 0, uses[RESOURCE_LIMIT] = {0};
    int64_t items = 0;
    read_set(tables, bin->contents, bin->counts);
    for (size_t index = 0; index < instance->size_count; index++) {
        if (bin->counts[index] == 0)
            continue;
        kind.group = kind.group == EVERY_GROUP ? instance_group(instance, index) : kind.group;
        items += bin->counts[index];
        load += (wide)bin->counts[index] * instance->sizes[index];
        if (kind.group != instance_group(instance, index) || load > kind.capacity)
            return false;
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            if ((uses[resource] += (wide)bin->counts[index] * instance_uses(instance, index)[resource]) >
                kind.limits[resource])
                return false;
    }
    size_t level = instance_kind_level(instance, kind_index, items);
    if (level == instance->level_count)
        return false;
    bin->cost = instance->levels[level].cost;
    bin->measure = choice_measure(tables->choice, kind_index, (int64_t)load);
    return true;
}

static bool is_better(const choice *choice, const cell *first, const cell *second) {
    if (second->cost == 0 || first->cost != second->cost)
        return second->cost == 0 || first->cost < second->cost;
    for (size_t place = 0; place < SCORE_LENGTH; place++)
        if (first->score[place] != second->score[place])
            return choice_prefers(choice, first->score[place], second->score[place]);
    return false;
}

static void extend(const choice *choice, const cell *from, const bin *bin, cell *to) {
    wide cost = from->cost + (wide)bin->cost * bin->copies;
    if (from->cost == 0 || (to->cost != 0 && cost > to->cost))
        return;
    cell next = *from;
    next.cost = cost;
    next.contents = bin->contents;
    next.copies = bin->copies;
    if (choice->preference == PREFER_PATTERNS) {
        next.score[0]++;
    } else {
        int64_t carried = bin->measure;
        for (size_t place = 0; place < (choice->preference == PREFER_OFFCUT ? SCORE_LENGTH : 1); place++) {
            int64_t least = smaller(carried, next.score[place]);
            next.score[place] = larger(carried, next.score[place]);
            carried = least;
        }
    }
    if (is_better(choice, &next, to))
        *to = next;
}

/* Adds the bins to every set that leaves their items over, in rising order so that they can be added again. */
static void add_everywhere(const tables *tables, const bin *bin, const cell *from, cell *to) {
    const instance *instance = tables->instance;
    int64_t digits[SIZE_LIMIT] = {0};
    for (size_t set = 0, index = 0; index < instance->size_count;) {
        extend(tables->choice, &from[set], bin, &to[set + (size_t)bin->contents * bin->copies]);
        for (index = 0; index < instance->size_count; index++) {
            if (digits[index] < instance->counts[index] - bin->counts[index] * bin->copies) {
                digits[index]++;
                set += tables->strides[index];
                break;
            }
            set -= (size_t)digits[index] * tables->strides[index];
            digits[index] = 0;
        }
    }
}

/* The number of sets that the bins can be added to. */
static int64_t count_hosts(const instance *instance, const bin *bin) {
    int64_t hosts = 1;
    for (size_t index = 0; index < instance->size_count; index++)
        hosts *= larger(0, instance->counts[index] - bin->counts[index] * bin->copies + 1);
    return hosts;
}

static size_t layer_count(const tables *tables, size_t kind_index) {
    return tables->first_layers[kind_index + 1] - tables->first_layers[kind_index];
}

/* Without cells, this only counts the work. Layer n of a limited kind has at most n + 1 of its bins. */
static void add_kind(tables *tables, size_t kind_index) {
    size_t first = tables->first_layers[kind_index], layers = layer_count(tables, kind_index);
    bool is_ample = instance_kind(tables->instance, kind_index).stock >= instance_items(tables->instance);
    for (size_t layer = first; tables->cells != NULL && layer < first + layers; layer++)
        for (size_t set = 0; set < tables->set_count; set++) {
            layer_at(tables, layer)[set] = layer_at(tables, first - 1)[set];
            layer_at(tables, layer)[set].copies = 0;
        }
    size_t most_copies = tables->choice->preference != PREFER_PATTERNS ? 1 : is_ample ? SIZE_MAX : layers;
    for (uint32_t contents = 1; layers > 0 && contents < tables->set_count; contents++) {
        bin bin = {.contents = contents, .copies = 1};
        tables->work += (int64_t)tables->instance->size_count;
        if (!describe(tables, kind_index, &bin))
            continue;
        for (; bin.copies <= most_copies && count_hosts(tables->instance, &bin) > 0; bin.copies++) {
            tables->work += count_hosts(tables->instance, &bin) * (int64_t)layers;
            for (size_t layer = first + (is_ample ? 0 : bin.copies - 1);
                 tables->cells != NULL && layer < first + layers; layer++)
                add_everywhere(tables, &bin, layer_at(tables, is_ample ? layer : layer - bin.copies),
                               layer_at(tables, layer));
        }
    }
}

/* Lays the tables out, and returns whether they are small enough. */
static bool plan_tables(tables *tables) {
    const instance *instance = tables->instance;
    size_t kinds = instance_kind_count(instance);
    wide sets = 1, layers = 1;
    for (size_t index = 0; index < instance->size_count && sets <= TINY_TABLE_CELLS; index++) {
        tables->strides[index] = (size_t)sets;
        sets *= instance->counts[index] + 1;
    }
    int64_t items = instance_items(instance);
    for (size_t index = 0; index < kinds && sets * layers <= TINY_TABLE_CELLS; index++) {
        int64_t stock = instance_kind(instance, index).stock;
        tables->first_layers[index] = (size_t)layers;
        layers += stock >= items ? 1 : stock;
    }
    if (sets * layers > TINY_TABLE_CELLS)
        return false;
    tables->first_layers[kinds] = (size_t)layers;
    tables->set_count = (size_t)sets;
    for (size_t index = 0; index < kinds && tables->work <= TINY_WORK; index++)
        add_kind(tables, index);
    return tables->work <= TINY_WORK;
}

/* The set to pack: the one that leaves out least, and then the best. */
static size_t best_set(const tables *tables, const cell *cells) {
    const instance *instance = tables->instance;
    size_t best = tables->set_count - 1;
    shortfall least = {cells[best].cost == 0 ? WIDE_MAX : 0, 0};
    for (size_t set = 0; !instance_is_plain(instance) && set < tables->set_count; set++) {
        int64_t counts[SIZE_LIMIT];
        shortfall left = {0, 0};
        read_set(tables, set, counts);
        for (size_t index = 0; index < instance->size_count; index++) {
            left.size += (wide)(instance->counts[index] - counts[index]) * instance->true_sizes[index];
            left.zeros += instance->true_sizes[index] == 0 ? instance->counts[index] - counts[index] : 0;
        }
        if (cells[set].cost != 0 && !shortfall_is_less(least, left) &&
            (shortfall_is_less(left, least) || is_better(tables->choice, &cells[set], &cells[best]))) {
            best = set;
            least = left;
        }
    }
    return best;
}

static bool trace_back(const tables *tables, packing *packing) {
    const instance *instance = tables->instance;
    size_t kind_index = instance_kind_count(instance) - 1, layer = tables->first_layers[kind_index + 1] - 1;
    for (size_t set = best_set(tables, layer_at(tables, layer)); set != 0;) {
        while (layer < tables->first_layers[kind_index])
            kind_index--;
        const cell *cell = &layer_at(tables, layer)[set];
        int64_t counts[SIZE_LIMIT];
        entry entries[SIZE_LIMIT];
        read_set(tables, cell->contents, counts);
        for (size_t index = 0; index < instance->size_count; index++)
            entries[index] = entry_of(index, counts[index]);
        if (!packing_add_kind(packing, kind_index, entries, instance->size_count, cell->copies))
            return false;
        set -= (size_t)cell->contents * cell->copies;
        if (cell->copies == 0)
            layer = tables->first_layers[kind_index] - 1;
        else if (instance_kind(instance, kind_index).stock < instance_items(instance))
            layer -= cell->copies;
    }
    return true;
}

bool tiny_solve(choice *choice) {
    size_t kinds = instance_kind_count(choice->instance);
    if (choice->instance->size_count > SIZE_LIMIT)
        return false;
    tables tables = {.choice = choice, .instance = choice->instance};
    tables.first_layers = array_new(kinds + 1, sizeof *tables.first_layers);
    bool fine = tables.first_layers != NULL && plan_tables(&tables) &&
                (tables.cells = array_new(tables.first_layers[kinds] * tables.set_count, sizeof(cell))) != NULL;
    if (fine)
        tables.cells[0].cost = 1;
    for (size_t index = 0; fine && index < kinds; index++) {
        add_kind(&tables, index);
        fine = !search_should_stop(choice->search);
    }
    packing best = {0};
    fine = fine && trace_back(&tables, &best);
    if (fine) {
        const cell *last = layer_at(&tables, tables.first_layers[kinds] - 1);
        choice_offer(choice, &best);
        fine = choice->value == last[best_set(&tables, last)].score[0];
    }
    packing_free(&best);
    free(tables.cells);
    free(tables.first_layers);
    return fine;
}
