#include "model/packing.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

static bool reserve_kind(packing *packing) {
    bool is_first = packing->kinds == NULL;
    if (!array_reserve(&packing->kinds, &packing->kind_room, packing->pattern_count + 1, sizeof(uint32_t)))
        return false;
    if (is_first)
        memset(packing->kinds, 0, packing->pattern_count * sizeof(uint32_t));
    return true;
}

bool packing_add_kind(packing *packing, size_t kind_index, const entry *entries, size_t entry_count,
                      int64_t copies) {
    if (copies == 0)
        return true;
    size_t first = packing->entry_count;
    if (first + entry_count > UINT32_MAX ||
        !array_reserve(&packing->entries, &packing->entry_room, first + entry_count, sizeof(entry)) ||
        !array_reserve(&packing->patterns, &packing->pattern_room, packing->pattern_count + 1, sizeof(pattern)))
        return false;
    if (kind_index > 0 || packing->kinds != NULL) {
        if (!reserve_kind(packing))
            return false;
        packing->kinds[packing->pattern_count] = (uint32_t)kind_index;
    }
    for (size_t index = 0; index < entry_count; index++)
        if (entries[index].count != 0)
            packing->entries[packing->entry_count++] = entries[index];
    if (packing->entry_count > first)
        packing->patterns[packing->pattern_count++] =
            (pattern){(uint32_t)first, (uint32_t)(packing->entry_count - first), copies};
    return true;
}

bool packing_append(packing *target, const packing *source) {
    for (size_t index = 0; index < source->pattern_count; index++) {
        const pattern *pattern = &source->patterns[index];
        if (!packing_add_kind(target, packing_kind(source, index), packing_entries(source, index),
                              pattern->entry_count, pattern->copies))
            return false;
    }
    return true;
}

void packing_renumber(packing *packing, size_t first_entry, const size_t *origins) {
    for (size_t index = first_entry; index < packing->entry_count; index++)
        packing->entries[index].size_index = (uint32_t)origins[packing->entries[index].size_index];
}

void packing_clear(packing *packing) {
    packing->pattern_count = packing->entry_count = 0;
}

void packing_free(packing *packing) {
    free(packing->patterns);
    free(packing->entries);
    free(packing->kinds);
    memset(packing, 0, sizeof *packing);
}

int64_t packing_bins(const packing *packing) {
    int64_t bins = 0;
    for (size_t index = 0; index < packing->pattern_count; index++)
        bins += packing->patterns[index].copies;
    return bins;
}

void packing_subtract(const packing *packing, int64_t *counts) {
    for (size_t index = 0; index < packing->pattern_count; index++) {
        const entry *entries = packing_entries(packing, index);
        for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
            counts[entries[place].size_index] -= entries[place].count * packing->patterns[index].copies;
    }
}

bool packing_is_in_stock(const packing *packing, const instance *instance) {
    int64_t *used = array_new(instance_kind_count(instance), sizeof *used);
    bool is_in_stock = used != NULL;
    for (size_t index = 0; is_in_stock && index < packing->pattern_count; index++) {
        size_t kind_index = packing_kind(packing, index);
        is_in_stock =
            (used[kind_index] += packing->patterns[index].copies) <= instance_kind(instance, kind_index).stock;
    }
    free(used);
    return is_in_stock;
}

wide packing_cost(const packing *packing, const instance *instance) {
    wide cost = 0;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        size_t level =
            instance_kind_level(instance, packing_kind(packing, index), packing_pattern_items(packing, index));
        if (level == instance->level_count)
            return WIDE_MAX;
        cost += (wide)packing->patterns[index].copies * instance->levels[level].cost;
    }
    return cost;
}

/* ---- The normal form ---- */

static int compare_entries(const void *left, const void *right) {
    size_t left_index = ((const entry *)left)->size_index, right_index = ((const entry *)right)->size_index;
    return (left_index > right_index) - (left_index < right_index);
}

/* Sorts and merges a pattern's entries, and returns how many remain. */
static size_t normalise_entries(entry *entries, size_t count) {
    if (count > 24) {
        qsort(entries, count, sizeof *entries, compare_entries);
    } else {
        for (size_t next = 1; next < count; next++) {
            entry moving = entries[next];
            size_t place = next;
            for (; place > 0 && entries[place - 1].size_index > moving.size_index; place--)
                entries[place] = entries[place - 1];
            entries[place] = moving;
        }
    }
    size_t kept = 1;
    for (size_t index = 1; index < count; index++) {
        if (entries[index].size_index == entries[kept - 1].size_index)
            entries[kept - 1].count += entries[index].count;
        else
            entries[kept++] = entries[index];
    }
    return kept;
}

static int compare_contents(const void *left_pattern, const void *right_pattern, void *all_entries) {
    const pattern *left = left_pattern, *right = right_pattern;
    const entry *entries = all_entries;
    for (size_t index = 0; index < left->entry_count && index < right->entry_count; index++) {
        entry ours = entries[left->first_entry + index], theirs = entries[right->first_entry + index];
        if (ours.size_index != theirs.size_index)
            return ours.size_index < theirs.size_index ? -1 : 1;
        if (ours.count != theirs.count)
            return ours.count > theirs.count ? -1 : 1;
    }
    return (left->entry_count < right->entry_count) - (left->entry_count > right->entry_count);
}

static size_t largest_size_of(const packing *packing, size_t pattern_index) {
    return packing_entries(packing, pattern_index)->size_index;
}

/* Orders the patterns by their largest sizes, which lie below `size_count`, and returns by size where its patterns
 * end. NULL when memory is short. */
static uint32_t *order_by_largest(packing *packing, size_t size_count, bool is_sorted) {
    size_t count = packing->pattern_count;
    uint32_t *ends = array_new(size_count + 1, sizeof *ends);
    pattern *ordered = is_sorted ? packing->patterns : array_new(count, sizeof *ordered);
    if (ends == NULL || ordered == NULL) {
        free(ends);
        free(is_sorted ? NULL : ordered);
        return NULL;
    }
    for (size_t index = 0; index < count; index++)
        ends[largest_size_of(packing, index) + 1]++;
    for (size_t size_index = 1; size_index < size_count; size_index++)
        ends[size_index] += ends[size_index - 1];
    for (size_t index = 0; index < count; index++)
        ordered[ends[largest_size_of(packing, index)]++] = packing->patterns[index];
    if (!is_sorted) {
        free(packing->patterns);
        packing->patterns = ordered;
        packing->pattern_room = count;
    }
    return ends;
}

typedef struct kind_pattern {
    pattern pattern;
    uint32_t kind_index, largest;
} kind_pattern;

static int compare_with_kinds(const void *left_pattern, const void *right_pattern, void *all_entries) {
    const kind_pattern *left = left_pattern, *right = right_pattern;
    if (left->largest != right->largest)
        return left->largest < right->largest ? -1 : 1;
    int order = compare_contents(&left->pattern, &right->pattern, all_entries);
    return order != 0 ? order : (left->kind_index > right->kind_index) - (left->kind_index < right->kind_index);
}

static bool merge_with_kinds(packing *packing) {
    size_t count = packing->pattern_count, kept = 0;
    kind_pattern *ordered = array_new(count, sizeof *ordered);
    if (ordered == NULL)
        return false;
    for (size_t index = 0; index < count; index++)
        ordered[index] = (kind_pattern){packing->patterns[index], packing->kinds[index],
                                        (uint32_t)largest_size_of(packing, index)};
    sort_with_context(ordered, count, sizeof *ordered, compare_with_kinds, packing->entries);
    for (size_t index = 0; index < count; index++) {
        if (index > 0 && compare_with_kinds(&ordered[index - 1], &ordered[index], packing->entries) == 0) {
            packing->patterns[kept - 1].copies += ordered[index].pattern.copies;
        } else {
            packing->patterns[kept] = ordered[index].pattern;
            packing->kinds[kept++] = ordered[index].kind_index;
        }
    }
    packing->pattern_count = kept;
    free(ordered);
    return true;
}

bool packing_normalise(packing *packing) {
    if (packing->pattern_count == 0)
        return true;
    size_t size_count = 0, kept = 0;
    bool is_sorted = true;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        pattern *pattern = &packing->patterns[index];
        entry *entries = packing->entries + pattern->first_entry;
        pattern->entry_count = (uint32_t)normalise_entries(entries, pattern->entry_count);
        is_sorted &= entries->size_index + 1 >= size_count;
        size_count = entries->size_index < size_count ? size_count : entries->size_index + 1;
    }
    if (packing->kinds != NULL)
        return merge_with_kinds(packing);
    uint32_t *ends = order_by_largest(packing, size_count, is_sorted);
    if (ends == NULL)
        return false;
    pattern *patterns = packing->patterns;
    for (size_t size_index = 0, first = 0; size_index < size_count; first = ends[size_index++]) {
        if (ends[size_index] - first > 1)
            sort_with_context(patterns + first, ends[size_index] - first, sizeof *patterns, compare_contents,
                              packing->entries);
        for (size_t rank = first; rank < ends[size_index]; rank++) {
            if (rank > first && compare_contents(&patterns[kept - 1], &patterns[rank], packing->entries) == 0)
                patterns[kept - 1].copies += patterns[rank].copies;
            else
                patterns[kept++] = patterns[rank];
        }
    }
    free(ends);
    packing->pattern_count = kept;
    return true;
}
