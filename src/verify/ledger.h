/* How many items of each id and size the input has, and an answer has not yet named. The answer is known to list
 * as many items as the input has. So if each draws on the ledger, and none overdraws it, all ids are right. */
#ifndef GCBP_VERIFY_LEDGER_H
#define GCBP_VERIFY_LEDGER_H

#include "base/sort.h"
#include "verify/entries.h"

struct ledger {
    const names *ids; /* empty if the input has none; then ids are only noticed */
    keyed *accounts;  /* the key is from ledger_key, and the value is a number of items */
    size_t account_count;
    size_t *starts; /* by id: its first account */

    bool has_named;
    part_name first_unnamed;
};

static inline int64_t ledger_key(int32_t id, size_t size_index) {
    return (int64_t)id << 32 | (int64_t)size_index;
}

/* Orders and merges the accounts, once all are there. False when memory is short. */
bool ledger_open(ledger *ledger);
void ledger_close(ledger *ledger);

/* An entry, which was read from `object`, may have an "id". Or else a pattern's `lists` name
 * the items of each copy, in the order of the entries. */
verdict ledger_draw_entry(check *check, part_name part, json_object *object, entry entry, int64_t copies);
verdict ledger_draw_lists(check *check, part_name part, json_object *lists, const entry *entries,
                          size_t entry_count, int64_t copies);

/* An answer names no item at all, or each one. */
verdict ledger_check_completeness(check *check);

#endif
