/* What turns an instance back into the caller's terms: names, units, and the kinds as they were given. */
#ifndef GCBP_MODEL_TERMS_H
#define GCBP_MODEL_TERMS_H

#include "base/names.h"
#include "gcbp.h"
#include "model/instance.h"

/* A length, cost or use is a whole multiple of 1 / its denominator. */
typedef struct terms {
    bool is_plain; /* no kind, trim, group or resource was given */
    int64_t size_unit, spacing;
    int64_t capacity; /* the largest */
    wide size_denominator, cost_denominator, use_denominators[RESOURCE_LIMIT];

    size_t kind_count, resource_count;
    gcbp_kind *kinds;
    gcbp_resource resources[RESOURCE_LIMIT];
    names groups;
    names texts; /* that the kinds and resources point to */
} terms;

static inline int64_t terms_true_size(const terms *terms, int64_t size) {
    return size * terms->size_unit - terms->spacing;
}

/* The name of a size's group, or NULL if there are no groups. */
static inline const char *terms_group_of(const terms *terms, const instance *instance, size_t size_index) {
    return terms->groups.count == 0 ? NULL : terms->groups.texts[instance_group(instance, size_index)];
}

#endif
