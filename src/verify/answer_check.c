#include "verify/answer_check.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "verify/claims_check.h"
#include "verify/document.h"
#include "verify/ledger.h"
#include "verify/room_check.h"

enum { LIST_PATTERNS, LIST_UNPACKED, LIST_KINDS };

typedef struct audit {
    check *check;
    answer_tally tally;
    bool counts_patterns;
    int64_t *unpacked; /* by size; NULL if the answer lists none */
    rooms rooms;
    entry *entries; /* of the pattern at hand */
    size_t entry_room;
} audit;

/* One bin of a pattern. */
typedef struct bin {
    part_name part;
    size_t kind, entry_count;
    int32_t group;
    int64_t copies, items;
} bin;

static verdict list_items(audit *audit, part_name part, entry entry, int64_t copies) {
    int64_t count = audit->check->instance->counts[entry.size_index],
            *listed = &audit->tally.listed[entry.size_index];
    if ((wide)entry.count * copies > count - *listed)
        return REJECT(audit->check, PART_FORMAT " brings more items of %s than the input's %" PRId64, PART(part),
                      describe_size(audit->check, entry.size_index).text, count);
    *listed += entry.count * copies;
    return VERDICT_HOLDS;
}

/* ---- Patterns ---- */

static verdict read_bin(check *check, json_object *pattern, bin *bin) {
    int64_t kind = 0, kind_count = (int64_t)check->terms->kind_count,
            entries = length_of(member_of(pattern, "items"));
    if (!read_integer(member_of(pattern, "copies"), 1, ITEM_LIMIT, &bin->copies) || entries < 1)
        return REJECT(check, PART_FORMAT " needs a positive whole \"copies\" and a list of \"items\"",
                      PART(bin->part));
    if ((kind_count > 1 || has_member(pattern, "kind")) &&
        !read_integer(member_of(pattern, "kind"), 0, kind_count - 1, &kind))
        return REJECT(check, PART_FORMAT " needs a \"kind\" from 0 to %" PRId64, PART(bin->part), kind_count - 1);
    bin->kind = (size_t)kind;
    bin->entry_count = (size_t)entries;
    if (read_group(check, pattern, bin->part, &bin->group) != VERDICT_HOLDS)
        return VERDICT_FALSE;
    int32_t served = instance_kind(check->instance, bin->kind).group;
    if (served != EVERY_GROUP && served != bin->group)
        return REJECT(check, PART_FORMAT " is of the group '%.60s', but its kind serves only '%.60s'",
                      PART(bin->part), check->terms->groups.texts[bin->group], check->terms->groups.texts[served]);
    return VERDICT_HOLDS;
}

static verdict read_items(audit *audit, json_object *pattern, bin *bin) {
    check *check = audit->check;
    if (!array_reserve(&audit->entries, &audit->entry_room, bin->entry_count, sizeof(entry)))
        return VERDICT_NO_MEMORY;
    json_object *objects = member_of(pattern, "items");
    bool has_lists = has_member(pattern, "ids");
    for (size_t place = 0; place < bin->entry_count; place++) {
        json_object *object = json_object_array_get_idx(objects, place);
        entry *entry = &audit->entries[place];
        int32_t group = bin->group;
        if (has_member(object, "group") &&
            (read_group(check, object, bin->part, &group) != VERDICT_HOLDS || group != bin->group))
            return REJECT(check, PART_FORMAT " holds an item of another group", PART(bin->part));
        if (has_lists && has_member(object, "id"))
            return REJECT(check, PART_FORMAT " has both lists of ids and an id in its items", PART(bin->part));
        if (read_entry(check, object, bin->part, group, entry) != VERDICT_HOLDS ||
            list_items(audit, bin->part, *entry, bin->copies) != VERDICT_HOLDS ||
            (!has_lists && ledger_draw_entry(check, bin->part, object, *entry, bin->copies) != VERDICT_HOLDS))
            return VERDICT_FALSE;
        bin->items += entry->count;
    }
    return has_lists ? ledger_draw_lists(check, bin->part, member_of(pattern, "ids"), audit->entries,
                                         bin->entry_count, bin->copies)
                     : VERDICT_HOLDS;
}

/* Takes the bin's items off `room`, which starts as its kind. */
static verdict check_load(audit *audit, json_object *pattern, const bin *bin, kind *room) {
    check *check = audit->check;
    const terms *terms = check->terms;
    const gcbp_kind *kind = &terms->kinds[bin->kind];
    wide spaced = 0;
    for (const entry *entry = audit->entries; entry < audit->entries + bin->entry_count; entry++)
        spaced += (wide)entry->count * check->instance->sizes[entry->size_index];
    wide load = kind->trim + spaced * terms->size_unit - terms->spacing;
    if (load > kind->capacity)
        return REJECT(check, PART_FORMAT " has a load of %s, over the capacity of %s", PART(bin->part),
                      numeral_of(load, terms->size_denominator).text,
                      numeral_of(kind->capacity, terms->size_denominator).text);
    int64_t offcut = larger(0, kind->capacity - (int64_t)load - terms->spacing);
    if (misstates(pattern, "load", load, terms->size_denominator))
        return REJECT(check, PART_FORMAT " misstates its load, which is %s", PART(bin->part),
                      numeral_of(load, terms->size_denominator).text);
    if (misstates(pattern, "offcut", offcut, terms->size_denominator))
        return REJECT(check, PART_FORMAT " misstates its offcut, which is %s", PART(bin->part),
                      numeral_of(offcut, terms->size_denominator).text);
    audit->tally.longest_offcut = larger(audit->tally.longest_offcut, offcut);
    audit->tally.largest_load = larger(audit->tally.largest_load, (int64_t)load);
    room->capacity -= (int64_t)spaced;
    return VERDICT_HOLDS;
}

static verdict check_uses(audit *audit, json_object *pattern, const bin *bin, int64_t *rooms) {
    check *check = audit->check;
    const terms *terms = check->terms;
    int64_t uses[RESOURCE_LIMIT] = {0};
    for (size_t resource = 0; resource < terms->resource_count; resource++) {
        int64_t limit = terms->kinds[bin->kind].limits[resource];
        wide use = 0, denominator = terms->use_denominators[resource];
        for (const entry *entry = audit->entries; entry < audit->entries + bin->entry_count; entry++)
            use += (wide)entry->count * instance_uses(check->instance, entry->size_index)[resource];
        if (use > limit)
            return REJECT(check, PART_FORMAT " uses %s of '%.60s', over the limit of %s", PART(bin->part),
                          numeral_of(use, denominator).text, terms->resources[resource].name,
                          numeral_of(limit, denominator).text);
        uses[resource] = (int64_t)use;
        rooms[resource] = limit - uses[resource];
    }
    if (has_member(pattern, "uses") && !states_uses(terms, member_of(pattern, "uses"), uses))
        return REJECT(check, PART_FORMAT " misstates its \"uses\"", PART(bin->part));
    return VERDICT_HOLDS;
}

static verdict check_cost_and_stock(audit *audit, json_object *pattern, const bin *bin) {
    check *check = audit->check;
    const instance *instance = check->instance;
    const gcbp_kind *kind = &check->terms->kinds[bin->kind];
    answer_tally *tally = &audit->tally;
    if (bin->items > kind->most_items)
        return REJECT(check, PART_FORMAT " holds %" PRId64 " items, over the limit of %" PRId64, PART(bin->part),
                      bin->items, kind->most_items);
    int64_t cost = instance->levels[instance_kind_level(instance, bin->kind, bin->items)].cost;
    if (misstates(pattern, "cost", cost, check->terms->cost_denominator))
        return REJECT(check, PART_FORMAT " misstates its cost, which is %s", PART(bin->part),
                      numeral_of(cost, check->terms->cost_denominator).text);
    if ((tally->used[bin->kind] += bin->copies) > instance_kind(instance, bin->kind).stock)
        return REJECT(check, PART_FORMAT " takes more bins of the kind '%.60s' than the stock of %" PRId64,
                      PART(bin->part), kind->id, kind->stock);
    tally->bins += bin->copies;
    tally->packed_items += bin->copies * bin->items;
    tally->kind_costs[bin->kind] += (wide)bin->copies * cost;
    tally->cost += (wide)bin->copies * cost;
    return VERDICT_HOLDS;
}

static int by_size(const void *left, const void *right) {
    uint32_t first = ((const entry *)left)->size_index, second = ((const entry *)right)->size_index;
    return (first > second) - (first < second);
}

/* An answer lists equal patterns apart where they draw on different rows. */
static bool note_distinct_pattern(audit *audit, const bin *bin) {
    entry *entries = audit->entries;
    qsort(entries, bin->entry_count, sizeof *entries, by_size);
    text signature = {0};
    text_append_number(&signature, (wide)bin->kind, 1);
    for (size_t place = 0; place < bin->entry_count; place++) {
        if (place + 1 < bin->entry_count && entries[place + 1].size_index == entries[place].size_index) {
            entries[place + 1].count += entries[place].count;
            continue;
        }
        text_append(&signature, " ");
        text_append_number(&signature, entries[place].count, 1);
        text_append(&signature, "x");
        text_append_number(&signature, entries[place].size_index, 1);
    }
    char *finished = text_finish(&signature);
    bool fine = finished != NULL && names_add(&audit->tally.distinct_patterns, finished) >= 0;
    free(finished);
    return fine;
}

static verdict check_pattern(audit *audit, json_object *pattern, int64_t number) {
    check *check = audit->check;
    bin bin = {.part = {"pattern", number}};
    verdict verdict = read_bin(check, pattern, &bin);
    if (verdict != VERDICT_HOLDS || (verdict = read_items(audit, pattern, &bin)) != VERDICT_HOLDS)
        return verdict;
    int64_t limits[RESOURCE_LIMIT];
    kind room = {
        .capacity = instance_kind(check->instance, bin.kind).capacity, .group = bin.group, .limits = limits};
    if (check_load(audit, pattern, &bin, &room) != VERDICT_HOLDS ||
        check_uses(audit, pattern, &bin, limits) != VERDICT_HOLDS ||
        check_cost_and_stock(audit, pattern, &bin) != VERDICT_HOLDS)
        return VERDICT_FALSE;
    bool has_room = audit->unpacked != NULL && bin.items < check->terms->kinds[bin.kind].most_items;
    if ((has_room && !rooms_add(&audit->rooms, check->instance, room, number)) ||
        (audit->counts_patterns && !note_distinct_pattern(audit, &bin)))
        return VERDICT_NO_MEMORY;
    return VERDICT_HOLDS;
}

/* ---- The other lists ---- */

static verdict check_unpacked(audit *audit, json_object *object, int64_t number) {
    check *check = audit->check;
    part_name part = {"unpacked entry", number};
    int32_t group = 0;
    entry entry = {0};
    if (read_group(check, object, part, &group) != VERDICT_HOLDS ||
        read_entry(check, object, part, group, &entry) != VERDICT_HOLDS ||
        list_items(audit, part, entry, 1) != VERDICT_HOLDS ||
        ledger_draw_entry(check, part, object, entry, 1) != VERDICT_HOLDS)
        return VERDICT_FALSE;
    int64_t size = terms_true_size(check->terms, check->instance->sizes[entry.size_index]);
    audit->unpacked[entry.size_index] += entry.count;
    audit->tally.unpacked_items += entry.count;
    audit->tally.shortfall.size += (wide)size * entry.count;
    audit->tally.shortfall.zeros += size == 0 ? entry.count : 0;
    return VERDICT_HOLDS;
}

static verdict check_kind(audit *audit, json_object *object, int64_t number) {
    return check_kind_claims(audit->check, object, (size_t)number - 1, &audit->tally);
}

static verdict check_list(audit *audit, document *document, size_t list,
                          verdict check_element(struct audit *, json_object *, int64_t)) {
    document_begin_list(document, list);
    while (document_has_next(document)) {
        verdict verdict = document_read_next(document, audit->check);
        if (verdict != VERDICT_HOLDS ||
            (verdict = check_element(audit, document->element, document->elements)) != VERDICT_HOLDS)
            return verdict;
    }
    return VERDICT_HOLDS;
}

/* ---- The whole ---- */

static verdict check_all_are_listed(const audit *audit) {
    const instance *instance = audit->check->instance;
    for (size_t index = 0; index < instance->size_count; index++)
        if (audit->tally.listed[index] != instance->counts[index])
            return REJECT(audit->check, "only %" PRId64 " of the %" PRId64 " items of %s are packed%s",
                          audit->tally.listed[index], instance->counts[index],
                          describe_size(audit->check, index).text,
                          audit->unpacked == NULL ? "" : " or listed as unpacked");
    return ledger_check_completeness(audit->check);
}

static verdict check_packing_of(audit *audit, document *document) {
    if (!document->lists[LIST_PATTERNS].is_present)
        return REJECT(audit->check, "the answer has no list of \"patterns\"");
    audit->counts_patterns = is_text(member_of(document->members, "prefer"), "patterns");
    document_begin_list(document, LIST_UNPACKED);
    if (document_has_next(document) &&
        (audit->unpacked = array_new(audit->check->instance->size_count, sizeof(int64_t))) == NULL)
        return VERDICT_NO_MEMORY;
    verdict verdict = check_list(audit, document, LIST_PATTERNS, check_pattern);
    if (verdict == VERDICT_HOLDS && audit->unpacked != NULL)
        verdict = check_list(audit, document, LIST_UNPACKED, check_unpacked);
    return verdict == VERDICT_HOLDS ? check_all_are_listed(audit) : verdict;
}

static verdict check_statements(audit *audit, document *document, checked_answer *answer) {
    check *check = audit->check;
    verdict verdict = check_list(audit, document, LIST_KINDS, check_kind);
    if (verdict == VERDICT_HOLDS && document->lists[LIST_KINDS].is_present &&
        (size_t)document->elements != check->terms->kind_count)
        verdict = REJECT(check, "the answer lists %" PRId64 " \"kinds\", but there are %zu", document->elements,
                         check->terms->kind_count);
    if (verdict == VERDICT_HOLDS)
        verdict = check_claims(check, document->members, &audit->tally, &answer->stated_bound);
    if (verdict == VERDICT_HOLDS && audit->unpacked != NULL)
        verdict = check_rooms(check, &audit->rooms, audit->unpacked, audit->tally.used);
    return verdict;
}

verdict check_answer(check *check, const char *text, size_t length, checked_answer *answer) {
    static const char *const lists[] = {
        [LIST_PATTERNS] = "patterns", [LIST_UNPACKED] = "unpacked", [LIST_KINDS] = "kinds", NULL};
    *answer = (checked_answer){.cost = -1, .stated_bound = -1};
    document document;
    audit audit = {.check = check,
                   .tally = {.listed = array_new(check->instance->size_count, sizeof(int64_t)),
                             .used = array_new(check->terms->kind_count, sizeof(int64_t)),
                             .kind_costs = array_new(check->terms->kind_count, sizeof(wide))}};
    answer_tally *tally = &audit.tally;
    verdict verdict = document_open(&document, check, "the answer", lists, text, length);
    if (verdict == VERDICT_HOLDS)
        verdict = tally->listed == NULL || tally->used == NULL || tally->kind_costs == NULL
                      ? VERDICT_NO_MEMORY
                      : check_packing_of(&audit, &document);
    if (verdict == VERDICT_HOLDS) {
        answer->cost = tally->cost;
        answer->shortfall = tally->shortfall;
        verdict = check_statements(&audit, &document, answer);
    }
    document_close(&document);
    free(tally->listed);
    free(tally->used);
    free(tally->kind_costs);
    names_free(&tally->distinct_patterns);
    free(audit.unpacked);
    rooms_free(&audit.rooms);
    free(audit.entries);
    return verdict;
}
