#include "read/kinds.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/arrays.h"

bin_kind *kinds_append(bin_kinds *kinds, place where) {
    if (kinds->count == GCBP_KIND_LIMIT) {
        refuse(where, "there are more than the limit of %d kinds of bin; merge equal ones into rows with a stock",
               GCBP_KIND_LIMIT);
        return NULL;
    }
    if (!grow(&kinds->list, &kinds->room, kinds->count + 1, sizeof *kinds->list))
        return NULL;
    kinds->list[kinds->count] = (bin_kind){.where = where, .stock = UNLIMITED_STOCK};
    return &kinds->list[kinds->count++];
}

void *kinds_allocate(bin_kinds *kinds, size_t bytes) {
    if (!grow(&kinds->owned, &kinds->owned_room, kinds->owned_count + 1, sizeof *kinds->owned))
        return NULL;
    void *block = kinds->owned[kinds->owned_count++] = calloc(bytes + 1, 1);
    if (block == NULL)
        fail_out_of_memory();
    return block;
}

bool kinds_keep(bin_kinds *kinds, span text, char **kept) {
    *kept = kinds_allocate(kinds, text.length);
    if (*kept != NULL)
        memcpy(*kept, text.text, text.length);
    return *kept != NULL;
}

bool kinds_library_agrees(const bin_kind *kind, gcbp_error error, const gcbp_problem *problem) {
    if (error == GCBP_ERROR_INPUT && kind->option_text != NULL)
        return refuse(NOWHERE, "--bin %.200s: %s", kind->option_text, gcbp_error_message(problem));
    return library_agrees(error, problem, kind->where);
}

static bool apply(const bin_kind *kind, size_t index, const char *const *ample, gcbp_problem *problem) {
    bin_kind placed = *kind;
    char stock[24];
    (void)snprintf(stock, sizeof stock, "%" PRId64, kind->stock);
    const char *const settings[][2] = {
        {"id", kind->id},     {"cost", kind->cost},   {"max_items", kind->max_items},
        {"trim", kind->trim}, {"group", kind->group}, {"stock", kind->stock == UNLIMITED_STOCK ? NULL : stock}};
    gcbp_error error = gcbp_add_kind(problem, kind->capacity);
    for (size_t setting = 0; setting < LENGTH_OF(settings) && error == GCBP_OK; setting++) {
        if (settings[setting][1] != NULL)
            error = gcbp_set_kind(problem, index, settings[setting][0], settings[setting][1]);
        if (error != GCBP_OK && settings[setting][1] == kind->cost)
            placed.where.column = kind->cost_column;
    }
    for (size_t resource = 0; resource < RESOURCE_LIMIT && error == GCBP_OK; resource++)
        if (kind->limits[resource] != NULL)
            error = gcbp_set_kind_limit(problem, index, resource,
                                        strcmp(kind->limits[resource], NO_LIMIT) == 0 ? ample[resource]
                                                                                      : kind->limits[resource]);
    return kinds_library_agrees(&placed, error, problem);
}

bool kinds_apply(const bin_kinds *kinds, const char *const *ample, gcbp_problem *problem) {
    for (size_t index = 0; index < kinds->count; index++)
        if (!apply(&kinds->list[index], index, ample, problem))
            return false;
    return true;
}

void kinds_free(bin_kinds *kinds) {
    for (size_t index = 0; index < kinds->owned_count; index++)
        free(kinds->owned[index]);
    free(kinds->owned);
    free(kinds->list);
    *kinds = (bin_kinds){0};
}
