#include "presolve/simplify.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/tuning.h"
#include "presolve/slack_resources.h"
#include "rounding/grouping.h"

static int compare_numbers(int64_t left, int64_t right) {
    return (left > right) - (left < right);
}

/* ---- Resources ---- */

static int64_t *keep_columns(const int64_t *row, size_t width, unsigned kept, int64_t *next) {
    for (size_t resource = 0; resource < width; resource++)
        if ((kept >> resource & 1) != 0)
            *next++ = row[resource];
    return next;
}

static int compare_sizes(const void *left_index, const void *right_index, void *context) {
    const instance *instance = context;
    size_t left = *(const size_t *)left_index, right = *(const size_t *)right_index;
    int order = compare_numbers(instance_group(instance, left), instance_group(instance, right));
    order = order != 0 ? order : compare_numbers(instance->sizes[right], instance->sizes[left]);
    for (size_t resource = 0; order == 0 && resource < instance->resource_count; resource++)
        order = compare_numbers(instance_uses(instance, right)[resource], instance_uses(instance, left)[resource]);
    return order;
}

/* Sorting only moves sizes among those of one group and size, so just their counts and uses change places. */
static bool merge_sizes(simplified *simplified, unsigned kept) {
    const instance *original = simplified->original;
    size_t count = original->size_count, width = (size_t)__builtin_popcount(kept);
    int64_t *counts = array_new(count, sizeof *counts), *uses = array_new(count, width * sizeof *uses + 1);
    size_t *order = simplified->size_order = array_new(count, sizeof *order);
    simplified->uses = array_new(count, width * sizeof *uses + 1);
    simplified->ordered_counts = array_new(count, sizeof *counts);
    bool fine = counts && uses && order && simplified->uses && simplified->ordered_counts;
    instance narrow = *original;
    narrow.resource_count = width;
    narrow.uses = uses;
    for (size_t index = 0; fine && index < count; index++) {
        keep_columns(instance_uses(original, index), original->resource_count, kept, uses + index * width);
        order[index] = index;
    }
    if (fine && width > 0)
        sort_with_context(order, count, sizeof *order, compare_sizes, &narrow);
    for (size_t rank = 0, first = 0; fine && rank < count; rank++) {
        first = compare_sizes(&order[first], &order[rank], &narrow) == 0 ? first : rank;
        counts[first] += simplified->ordered_counts[rank] = original->counts[order[rank]];
        memcpy(simplified->uses + rank * width, uses + order[rank] * width, width * sizeof *uses);
    }
    narrow.uses = width > 0 ? simplified->uses : NULL;
    fine = fine && part_open(&simplified->merged, &narrow, counts);
    simplified->instance = simplified->merged.instance;
    free(counts);
    free(uses);
    return fine;
}

static bool drop_resources(simplified *simplified) {
    const instance *original = simplified->original;
    size_t width = original->resource_count;
    unsigned kept = binding_resources(original);
    if (kept == (1U << width) - 1)
        return true;
    simplified->differs = true;
    int64_t *next = simplified->limits = array_new(original->kind_count, width * sizeof *next);
    if (next == NULL || !merge_sizes(simplified, kept))
        return false;
    for (size_t index = 0; index < original->kind_count; index++) {
        simplified->merged.kinds[index].limits = next;
        next = keep_columns(original->kinds[index].limits, width, kept, next);
    }
    return true;
}

/* ---- Kinds ---- */

/* Of the items that a kind may serve. */
typedef struct clientele {
    int64_t items, smallest;
} clientele;

/* By group from index 1 on, after that of all groups; NULL when memory is short. */
static clientele *list_clienteles(const instance *instance, size_t *count) {
    *count = 2 + (size_t)instance_group(instance, instance->size_count - 1);
    clientele *list = array_new(*count, sizeof *list);
    for (size_t index = 0; list != NULL && index < instance->size_count; index++) {
        clientele *own = &list[1 + instance_group(instance, index)];
        *own = (clientele){own->items + instance->counts[index], instance->sizes[index]};
        list->smallest = index == 0 ? own->smallest : smaller(list->smallest, own->smallest);
        list->items += instance->counts[index];
    }
    return list;
}

static int compare_kinds(const void *left_index, const void *right_index, void *context) {
    const instance *instance = context;
    const kind *left = &instance->kinds[*(const size_t *)left_index];
    const kind *right = &instance->kinds[*(const size_t *)right_index];
    int order = compare_numbers(left->group, right->group);
    order = order != 0 ? order : compare_numbers(right->capacity, left->capacity);
    order = order != 0 ? order : compare_numbers((int64_t)left->level_count, (int64_t)right->level_count);
    for (size_t rank = 0; order == 0 && rank < left->level_count; rank++) {
        level ours = instance->levels[left->first_level + rank],
              theirs = instance->levels[right->first_level + rank];
        order = ours.cost != theirs.cost ? compare_numbers(ours.cost, theirs.cost)
                                         : compare_numbers(theirs.most, ours.most);
    }
    for (size_t resource = 0; order == 0 && resource < instance->resource_count; resource++)
        order = compare_numbers(right->limits[resource], left->limits[resource]);
    return order;
}

static int compare_kinds_and_places(const void *left, const void *right, void *context) {
    int order = compare_kinds(left, right, context);
    return order != 0 ? order
                      : compare_numbers((int64_t) * (const size_t *)left, (int64_t) * (const size_t *)right);
}

/* Lists the kinds that hold something, equal ones as one, with the original's levels. Returns their number. */
static size_t merge_kinds(simplified *simplified, const clientele *clienteles, size_t clientele_count) {
    const instance *instance = &simplified->instance;
    size_t *members = simplified->members, count = 0;
    for (size_t index = 0; index < instance->kind_count; index++)
        members[index] = index;
    sort_with_context(members, instance->kind_count, sizeof *members, compare_kinds_and_places, (void *)instance);
    for (size_t first = 0, end = 0; first < instance->kind_count; first = end) {
        kind kind = instance->kinds[members[first]];
        clientele served = kind.group < (int64_t)clientele_count - 1 ? clienteles[1 + kind.group] : (clientele){0};
        int64_t stock = 0;
        for (; end < instance->kind_count && compare_kinds(&members[first], &members[end], (void *)instance) == 0;
             end++)
            stock = smaller(served.items, stock + smaller(served.items, instance->kinds[members[end]].stock));
        if (stock == 0 || kind.capacity < served.smallest)
            continue;
        simplified->differs |= stock == served.items && kind.stock != UNLIMITED_STOCK;
        kind.stock = stock == served.items ? UNLIMITED_STOCK : stock;
        simplified->first_members[count] = first;
        simplified->kinds[count++] = kind;
    }
    return count;
}

/* Whether a bin of one kind can always take the place of a bin of the other. */
static bool replaces(const instance *instance, const kind *better, const kind *worse, int64_t *work) {
    if (better->capacity < worse->capacity)
        return false;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        if (better->limits[resource] < worse->limits[resource])
            return false;
    const level *ours = instance->levels + better->first_level, *end = ours + better->level_count;
    for (size_t rank = 0; rank < worse->level_count; rank++, --*work) {
        level theirs = instance->levels[worse->first_level + rank];
        while (ours < end && ours->most < theirs.most)
            ours++;
        if (ours == end || ours->cost > theirs.cost)
            return false;
    }
    return true;
}

/* Marks them with a stock of 0. The shared kinds come first, and those of each group follow each other. */
static void mark_replaced_kinds(const instance *instance, kind *kinds, size_t count) {
    int64_t work = KIND_COMPARISONS;
    for (size_t index = 0, first = 0; index < count && work > 0; index++) {
        first = kinds[index].group == kinds[first].group ? first : index;
        const kind *better = &kinds[index];
        for (size_t other = first; better->stock == UNLIMITED_STOCK && other < count; other++, work--) {
            if (better->group != EVERY_GROUP && kinds[other].group != better->group)
                break;
            if (other != index && replaces(instance, better, &kinds[other], &work))
                kinds[other].stock = 0;
        }
    }
}

static bool has_one_group(const instance *instance) {
    return instance_group_end(instance, 0) == instance->size_count;
}

/* Gives the instance the kinds that are still in stock, and their levels. */
static bool keep_kinds(simplified *simplified, size_t count) {
    instance *instance = &simplified->instance;
    size_t kept = 0, level_room = 0, level_count = 0;
    int64_t capacity = 1;
    for (size_t index = 0; index < count; index++) {
        kind kind = simplified->kinds[index];
        if (kind.stock == 0)
            continue;
        if (!array_reserve(&simplified->levels, &level_room, level_count + kind.level_count, sizeof(level)))
            return false;
        memcpy(simplified->levels + level_count, instance->levels + kind.first_level,
               kind.level_count * sizeof(level));
        kind.first_level = level_count;
        level_count += kind.level_count;
        capacity = larger(capacity, kind.capacity);
        simplified->first_members[kept] = simplified->first_members[index];
        simplified->kinds[kept++] = kind;
    }
    for (size_t first = 0; first < instance->size_count; first = instance_group_end(instance, first))
        capacity = larger(capacity, instance->sizes[first]);
    simplified->differs |= kept < instance->kind_count;
    instance->capacity = capacity;
    instance->kinds = simplified->kinds;
    instance->kind_count = kept;
    instance->levels = simplified->levels;
    instance->level_count = level_count;
    return true;
}

static bool is_plain_at_heart(const instance *instance) {
    return instance->kind_count == 1 && instance->resource_count == 0 && has_one_group(instance) &&
           instance->kinds->stock == UNLIMITED_STOCK && instance->kinds->capacity == instance->capacity;
}

static bool drop_kinds(simplified *simplified) {
    instance *instance = &simplified->instance;
    size_t clientele_count = 0;
    clientele *clienteles = list_clienteles(instance, &clientele_count);
    simplified->kinds = array_new(instance->kind_count, sizeof(kind));
    simplified->members = array_new(instance->kind_count, sizeof(size_t));
    simplified->first_members = array_new(instance->kind_count, sizeof(size_t));
    bool fine = clienteles && simplified->kinds && simplified->members && simplified->first_members;
    size_t count = fine ? merge_kinds(simplified, clienteles, clientele_count) : 0;
    free(clienteles);
    if (count == 0) { /* with no kinds it would pass for plain */
        simplified->differs = false;
        return fine;
    }
    for (size_t index = 0; index < count && has_one_group(instance); index++)
        simplified->kinds[index].group = EVERY_GROUP;
    mark_replaced_kinds(instance, simplified->kinds, count);
    if (!keep_kinds(simplified, count))
        return false;
    if (is_plain_at_heart(instance)) {
        simplified->differs = true;
        *instance = (struct instance){instance->size_count, instance->sizes,       instance->counts,
                                      instance->capacity,   instance->level_count, .levels = instance->levels};
    }
    return true;
}

bool simplified_open(simplified *simplified, const instance *original) {
    *simplified = (struct simplified){.original = original, .instance = *original};
    return original->size_count == 0 || (drop_resources(simplified) && drop_kinds(simplified));
}

void simplified_close(simplified *simplified) {
    free(simplified->kinds);
    free(simplified->levels);
    free(simplified->limits);
    free(simplified->members);
    free(simplified->first_members);
    part_close(&simplified->merged);
    free(simplified->uses);
    free(simplified->size_order);
    free(simplified->ordered_counts);
}

/* ---- The way back ---- */

/* Hands each kind's bins to its members in turn, as far as their stock goes. */
static bool restore_kinds(const simplified *simplified, const packing *bins, packing *result) {
    struct {
        size_t passed;
        int64_t used;
    } *turns = array_new(instance_kind_count(&simplified->instance), sizeof *turns);
    bool fine = turns != NULL;
    for (size_t index = 0; fine && index < bins->pattern_count; index++) {
        size_t merged = packing_kind(bins, index);
        for (int64_t left = bins->patterns[index].copies; fine && left > 0;) {
            size_t member = simplified->members[simplified->first_members[merged] + turns[merged].passed];
            int64_t copies = smaller(left, simplified->original->kinds[member].stock - turns[merged].used);
            fine = packing_add_kind(result, member, packing_entries(bins, index), bins->patterns[index].entry_count,
                                    copies);
            left -= copies;
            turns[merged].used = left > 0 ? 0 : turns[merged].used + copies;
            turns[merged].passed += left > 0;
        }
    }
    free(turns);
    return fine;
}

static void replace_packing(packing *target, packing *source) {
    packing_free(target);
    *target = *source;
    *source = (packing){0};
}

bool simplified_restore(const simplified *simplified, packing *bins) {
    const instance *instance = &simplified->instance;
    packing result = {0};
    bool fine = true;
    if (simplified->original->kind_count > 1) {
        fine = restore_kinds(simplified, bins, &result);
        replace_packing(bins, &result);
    }
    if (fine && simplified->size_order != NULL) {
        fine = grouping_by_class(bins, instance->counts, instance->size_count, simplified->ordered_counts,
                                 simplified->original->size_count, &result);
        packing_renumber(&result, 0, simplified->size_order);
        replace_packing(bins, &result);
    }
    return fine;
}
