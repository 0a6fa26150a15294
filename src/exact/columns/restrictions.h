/* Which columns a node of the tree allows. */
#ifndef GCBP_EXACT_COLUMNS_RESTRICTIONS_H
#define GCBP_EXACT_COLUMNS_RESTRICTIONS_H

#include "exact/columns/constraint.h"
#include "exact/columns/modes.h"

typedef struct restrictions {
    const instance *instance; /* the items and the stock at hand */
    const modes *modes;
    size_t *together_next; /* by size: the next in a ring of sizes that go together, or itself */
    constraint *apart;     /* subsets that no bin may hold */
    size_t apart_count, apart_room;
    int64_t waste; /* the most room that a bin may leave unused; the instance's capacity for no limit */
    const columns *enumeration; /* if not NULL, no other bins are allowed */
} restrictions;

/* Whether the column keeps what goes together, what stays apart and the limit on waste. The enumeration is not
 * consulted. */
bool restrictions_allow(const restrictions *restrictions, const column *column);

static inline bool mode_is_in_stock(const restrictions *restrictions, size_t mode) {
    return instance_kind(restrictions->instance, restrictions->modes->list[mode].kind_index).stock > 0;
}

#endif
