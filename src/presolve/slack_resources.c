/* If no item uses more than r of a resource for each unit of some other measure, then a bin uses at most r times
 * its limit on that measure. The measure may be the count, the size or another resource. */
#include "presolve/slack_resources.h"

#define MEASURES (RESOURCE_LIMIT + 2)

typedef struct ratio {
    int64_t use, measure;
} ratio;

static int64_t measure_of(const instance *instance, size_t size_index, size_t measure) {
    if (measure < instance->resource_count)
        return instance_uses(instance, size_index)[measure];
    return measure == instance->resource_count ? instance->sizes[size_index] : 1;
}

static int64_t limit_on(const instance *instance, size_t kind_index, size_t measure) {
    if (measure < instance->resource_count)
        return instance->kinds[kind_index].limits[measure];
    return measure == instance->resource_count ? instance->kinds[kind_index].capacity
                                               : instance_kind_item_limit(instance, kind_index);
}

/* `others` has a bit for each measure that may serve. */
static bool can_bind(const instance *instance, size_t resource, unsigned others) {
    size_t measures = instance->resource_count + 2;
    ratio highest[MEASURES];
    for (size_t measure = 0; measure < measures; measure++)
        highest[measure] = (ratio){0, 1};
    wide total = 0, most = 0; /* in one group */
    for (size_t index = 0; index < instance->size_count; index++) {
        int64_t use = instance_uses(instance, index)[resource];
        total = index > 0 && instance_group(instance, index) == instance_group(instance, index - 1) ? total : 0;
        total += (wide)use * instance->counts[index];
        most = total > most ? total : most;
        for (size_t measure = 0; measure < measures; measure++) {
            int64_t amount = measure_of(instance, index, measure);
            if ((wide)use * highest[measure].measure > (wide)highest[measure].use * amount)
                highest[measure] = (ratio){use, amount};
        }
    }
    for (size_t index = 0; index < instance->kind_count; index++) {
        int64_t limit = limit_on(instance, index, resource);
        bool is_kept = most <= limit || instance->kinds[index].stock == 0;
        for (size_t measure = 0; !is_kept && measure < measures; measure++)
            is_kept = (others >> measure & 1) != 0 &&
                      (wide)highest[measure].use * limit_on(instance, index, measure) <
                          (wide)highest[measure].measure * (limit + 1) &&
                      highest[measure].measure > 0;
        if (!is_kept)
            return true;
    }
    return false;
}

unsigned binding_resources(const instance *instance) {
    unsigned all = (1U << instance->resource_count) - 1, kept = 4 * all + 3;
    for (size_t resource = instance->resource_count; resource-- > 0;)
        if (!can_bind(instance, resource, kept & ~(1U << resource)))
            kept &= ~(1U << resource);
    return kept & all;
}
