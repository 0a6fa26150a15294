#include "api/pattern_view.h"

#include <stdlib.h>

#include "base/memory.h"

bool pattern_view_grow(pattern_view *view, size_t entries) {
    size_t resources = view->result->solved.instance.resource_count, wanted = 2 * entries + 16;
    size_t rooms[] = {view->room, view->room, view->room, view->room};
    if (!array_reserve(&view->sizes, &rooms[0], wanted, sizeof(int64_t)) ||
        !array_reserve(&view->counts, &rooms[1], wanted, sizeof(int64_t)) ||
        (view->has_rows && !array_reserve(&view->rows, &rooms[2], wanted, sizeof(int64_t))) ||
        (resources > 0 && !array_reserve(&view->entry_uses, &rooms[3], wanted, resources * sizeof(int64_t))))
        return false;
    view->room = wanted;
    view->pattern.sizes = view->sizes;
    view->pattern.counts = view->counts;
    view->pattern.rows = view->rows;
    view->pattern.entry_uses = view->entry_uses;
    return true;
}

static void show_uses(pattern_view *view, const entry *entries, bool is_bin) {
    const instance *instance = &view->result->solved.instance;
    size_t resources = view->pattern.resources = instance->resource_count;
    view->pattern.uses = is_bin ? view->uses : NULL;
    for (size_t resource = 0; resource < resources; resource++) {
        view->uses[resource] = 0;
        for (size_t place = 0; place < view->pattern.entries; place++) {
            int64_t use = instance_uses(instance, entries[place].size_index)[resource];
            view->entry_uses[place * resources + resource] = use;
            view->uses[resource] += is_bin ? entries[place].count * use : 0;
        }
    }
}

bool pattern_view_show(pattern_view *view, size_t pattern_index) {
    const gcbp_result *result = view->result;
    const instance *instance = &result->solved.instance;
    const terms *terms = &result->solved.terms;
    const entry *entries = packing_entries(&result->packing, pattern_index);
    size_t length = result->packing.patterns[pattern_index].entry_count;
    if (length > view->room && !pattern_view_grow(view, length))
        return false;
    int64_t items = 0, *restrict sizes = view->sizes, *restrict counts = view->counts;
    uint64_t load = 0; /* that of what is left out may wrap, and is not shown */
    for (size_t place = 0; place < length; place++) {
        items += counts[place] = entries[place].count;
        sizes[place] = instance->sizes[entries[place].size_index];
        load += (uint64_t)counts[place] * (uint64_t)sizes[place];
    }
    gcbp_pattern *pattern = &view->pattern;
    pattern->copies = result->packing.patterns[pattern_index].copies;
    pattern->items = items;
    pattern->entries = length;
    pattern->group = terms_group_of(terms, instance, entries->size_index);
    bool is_bin = pattern_index < result->bin_patterns;
    if (is_bin) {
        size_t kind = packing_kind(&result->packing, pattern_index);
        pattern->kind = (int64_t)kind;
        pattern->load = terms->kinds[kind].trim + (int64_t)load + (items - 1) * terms->spacing;
        pattern->cost = instance_kind_cost(instance, kind, items);
    } else {
        pattern->kind = -1;
        pattern->load = pattern->cost = 0;
    }
    if (instance->resource_count > 0)
        show_uses(view, entries, is_bin);
    return true;
}

void pattern_view_free(pattern_view *view) {
    free(view->sizes);
    free(view->counts);
    free(view->rows);
    free(view->entry_uses);
}

/* ---- The walks by size ---- */

static gcbp_error walk_by_size(const gcbp_result *result, bool is_unpacked, gcbp_pattern_visitor visitor,
                               void *user) {
    if (result == NULL || visitor == NULL)
        return GCBP_ERROR_INPUT;
    const packing *packing = &result->packing;
    pattern_view view = {.result = result};
    bool fine = true;
    int64_t bin = 0;
    size_t end = is_unpacked ? packing->pattern_count : result->bin_patterns;
    for (size_t index = is_unpacked ? result->bin_patterns : 0; index < end; index++) {
        view.pattern.first_bin = is_unpacked ? -1 : bin;
        fine = pattern_view_show(&view, index);
        if (!fine || visitor(user, &view.pattern) != 0)
            break;
        bin += view.pattern.copies;
    }
    pattern_view_free(&view);
    return fine ? GCBP_OK : GCBP_ERROR_MEMORY;
}

gcbp_error gcbp_result_patterns(const gcbp_result *result, gcbp_pattern_visitor visitor, void *user) {
    return walk_by_size(result, false, visitor, user);
}

gcbp_error gcbp_result_unpacked(const gcbp_result *result, gcbp_pattern_visitor visitor, void *user) {
    return walk_by_size(result, true, visitor, user);
}
