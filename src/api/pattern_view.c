#include "api/pattern_view.h"

#include <stdlib.h>

#include "base/memory.h"

static void add_up_uses(pattern_view *view, const entry *entries, size_t entry_count) {
    const instance *instance = &view->result->solved.instance;
    for (size_t resource = 0; resource < instance->resource_count; resource++) {
        view->uses[resource] = 0;
        for (size_t place = 0; place < entry_count; place++)
            view->uses[resource] +=
                entries[place].count * instance_uses(instance, entries[place].size_index)[resource];
    }
}

void pattern_view_begin(pattern_view *view, size_t pattern_index) {
    const instance *instance = &view->result->solved.instance;
    const terms *terms = &view->result->solved.terms;
    const packing *packing = &view->result->packing;
    const entry *entries = packing_entries(packing, pattern_index);
    gcbp_pattern *pattern = &view->pattern;
    pattern->copies = packing->patterns[pattern_index].copies;
    pattern->items = packing_pattern_items(packing, pattern_index);
    pattern->group = terms_group_of(terms, instance, entries[0].size_index);
    pattern->resources = terms->resource_count;
    pattern->entries = 0;
    pattern->first_bin = pattern->kind = -1;
    pattern->load = pattern->cost = 0;
    pattern->uses = NULL;
    if (pattern_index >= view->result->bin_patterns)
        return;
    size_t kind = packing_kind(packing, pattern_index);
    pattern->kind = (int64_t)kind;
    pattern->load = terms->kinds[kind].trim + packing_pattern_load(packing, pattern_index, instance) +
                    (pattern->items - 1) * terms->spacing;
    pattern->cost = instance->levels[instance_kind_level(instance, kind, pattern->items)].cost;
    add_up_uses(view, entries, packing->patterns[pattern_index].entry_count);
    pattern->uses = terms->resource_count == 0 ? NULL : view->uses;
}

static bool grow(pattern_view *view) {
    size_t resources = view->pattern.resources, wanted = 2 * view->room + 16;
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

bool pattern_view_add(pattern_view *view, size_t size_index, int64_t count, int64_t row) {
    if (view->pattern.entries == view->room && !grow(view))
        return false;
    const instance *instance = &view->result->solved.instance;
    size_t place = view->pattern.entries++;
    view->sizes[place] = instance->sizes[size_index];
    view->counts[place] = count;
    if (view->has_rows)
        view->rows[place] = row;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        view->entry_uses[place * instance->resource_count + resource] =
            instance_uses(instance, size_index)[resource];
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
        const entry *entries = packing_entries(packing, index);
        pattern_view_begin(&view, index);
        view.pattern.first_bin = is_unpacked ? -1 : bin;
        for (size_t place = 0; fine && place < packing->patterns[index].entry_count; place++)
            fine = pattern_view_add(&view, entries[place].size_index, entries[place].count, -1);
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
