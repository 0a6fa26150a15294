#include "verify/ledger.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

bool ledger_open(ledger *ledger) {
    keyed *scratch = array_new(ledger->account_count, sizeof *scratch), *accounts = ledger->accounts;
    ledger->starts = array_new(ledger->ids->count + 1, sizeof *ledger->starts);
    bool fine = scratch != NULL && ledger->starts != NULL;
    if (fine)
        sort_by_key(accounts, scratch, ledger->account_count);
    free(scratch);
    size_t kept = 0;
    for (size_t index = 0; fine && index < ledger->account_count; index++) {
        if (kept > 0 && accounts[kept - 1].key == accounts[index].key) {
            accounts[kept - 1].value += accounts[index].value;
        } else {
            ledger->starts[(accounts[index].key >> 32) + 1]++;
            accounts[kept++] = accounts[index];
        }
    }
    for (size_t id = 0; fine && id < ledger->ids->count; id++)
        ledger->starts[id + 1] += ledger->starts[id];
    ledger->account_count = kept;
    return fine;
}

void ledger_close(ledger *ledger) {
    free(ledger->accounts);
    free(ledger->starts);
}

static keyed *find_account(const ledger *ledger, const char *name, size_t size_index) {
    int32_t id = names_find(ledger->ids, name);
    if (id < 0)
        return NULL;
    int64_t key = ledger_key(id, size_index);
    for (size_t low = ledger->starts[id], high = ledger->starts[id + 1]; low < high;) {
        size_t middle = (low + high) / 2;
        if (ledger->accounts[middle].key == key)
            return &ledger->accounts[middle];
        if (ledger->accounts[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static verdict draw(check *check, part_name part, json_object *id, size_t size_index, int64_t items) {
    const char *name = json_object_is_type(id, json_type_int) ? json_object_get_string(id) : text_of(id);
    if (name == NULL)
        return REJECT(check, PART_FORMAT " has an id that is not a string", PART(part));
    keyed *account = find_account(check->ledger, name, size_index);
    if (account == NULL)
        return REJECT(check, PART_FORMAT " has an item '%.60s' of %s, which is not in the input", PART(part), name,
                      describe_size(check, size_index).text);
    if ((account->value -= items) < 0)
        return REJECT(check, PART_FORMAT " packs the item '%.60s' more often than the input has it", PART(part),
                      name);
    return VERDICT_HOLDS;
}

verdict ledger_draw_entry(check *check, part_name part, json_object *object, entry entry, int64_t copies) {
    ledger *ledger = check->ledger;
    json_object *id = NULL;
    if (!json_object_object_get_ex(object, "id", &id)) {
        ledger->first_unnamed = ledger->first_unnamed.noun == NULL ? part : ledger->first_unnamed;
        return VERDICT_HOLDS;
    }
    ledger->has_named = true;
    return ledger->ids->count == 0 ? VERDICT_HOLDS : draw(check, part, id, entry.size_index, entry.count * copies);
}

static verdict draw_list(check *check, part_name part, json_object *list, const entry *entries,
                         size_t entry_count) {
    int64_t next = 0, length = larger(0, length_of(list));
    for (size_t place = 0; place < entry_count; place++) {
        for (int64_t left = entries[place].count; left > 0; left--) {
            if (next == length)
                return REJECT(check, PART_FORMAT " has a list with fewer ids than items", PART(part));
            verdict verdict =
                draw(check, part, json_object_array_get_idx(list, (size_t)next++), entries[place].size_index, 1);
            if (verdict != VERDICT_HOLDS)
                return verdict;
        }
    }
    return next == length ? VERDICT_HOLDS
                          : REJECT(check, PART_FORMAT " has a list with more ids than items", PART(part));
}

verdict ledger_draw_lists(check *check, part_name part, json_object *lists, const entry *entries,
                          size_t entry_count, int64_t copies) {
    check->ledger->has_named = true;
    if (check->ledger->ids->count == 0)
        return VERDICT_HOLDS;
    if (length_of(lists) != copies)
        return REJECT(check, PART_FORMAT " has %" PRId64 " copies, but %" PRId64 " lists of ids", PART(part),
                      copies, larger(0, length_of(lists)));
    verdict verdict = VERDICT_HOLDS;
    for (int64_t copy = 0; verdict == VERDICT_HOLDS && copy < copies; copy++)
        verdict = draw_list(check, part, json_object_array_get_idx(lists, (size_t)copy), entries, entry_count);
    return verdict;
}

verdict ledger_check_completeness(check *check) {
    const ledger *ledger = check->ledger;
    if (ledger->ids->count == 0 || !ledger->has_named || ledger->first_unnamed.noun == NULL)
        return VERDICT_HOLDS;
    return REJECT(check, PART_FORMAT " has items without ids, though others have them",
                  PART(ledger->first_unnamed));
}
