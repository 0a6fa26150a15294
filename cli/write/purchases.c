#include "write/purchases.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/arrays.h"

#define READABLE_GROUPS 50
#define READABLE_RACK 30 /* kinds */

static void add_to(purchase *sum, const purchase *part) {
    if (sum->used == 0 || part->least_price < sum->least_price)
        sum->least_price = part->least_price;
    if (part->most_price > sum->most_price)
        sum->most_price = part->most_price;
    if (sum->used == 0 || part->least_capacity < sum->least_capacity)
        sum->least_capacity = part->least_capacity;
    if (part->most_capacity > sum->most_capacity)
        sum->most_capacity = part->most_capacity;
    sum->used += part->used;
    sum->kept_count += part->kept_count;
    sum->cost += part->cost;
    sum->capacity += part->capacity;
    sum->packed += part->packed;
    sum->kept += part->kept;
}

static int by_kind(const void *left, const void *right) {
    int64_t difference = ((const purchase *)left)->kind - ((const purchase *)right)->kind;
    return (difference > 0) - (difference < 0);
}

static void end_group(purchases *list) {
    if (list->count == list->group_start)
        return;
    qsort(list->lines + list->group_start, list->count - list->group_start, sizeof *list->lines, by_kind);
    list->group_start = list->count;
    list->group_count++;
}

bool purchases_start(purchases *list, const answer *solved) {
    *list = (purchases){.solved = solved, .total.kind = -1};
    list->line_of_kind = calloc(solved->kind_count, sizeof *list->line_of_kind);
    return list->line_of_kind != NULL || fail_out_of_memory();
}

int purchases_add(void *user, const gcbp_pattern *pattern) {
    purchases *list = user;
    const answer *solved = list->solved;
    if (list->count > 0 && !is_same_group(list->lines[list->count - 1].group, pattern->group))
        end_group(list);
    size_t *line = &list->line_of_kind[pattern->kind];
    if (*line < list->group_start || *line >= list->count || list->lines[*line].kind != pattern->kind) {
        list->has_failed = !grow(&list->lines, &list->room, list->count + 1, sizeof *list->lines);
        if (list->has_failed)
            return 1;
        *line = list->count++;
        list->lines[*line] = (purchase){.group = pattern->group, .kind = pattern->kind};
    }
    const gcbp_kind *kind = answer_kind(solved, pattern->kind);
    int64_t offcut = answer_offcut(solved, pattern),
            kept_count = answer_keeps(solved, offcut) ? pattern->copies : 0;
    wide copies = (wide)pattern->copies;
    purchase bins = {.used = pattern->copies,
                     .kept_count = kept_count,
                     .least_price = pattern->cost,
                     .most_price = pattern->cost,
                     .least_capacity = kind->capacity,
                     .most_capacity = kind->capacity,
                     .cost = copies * (wide)pattern->cost,
                     .capacity = copies * (wide)kind->capacity,
                     .packed = copies * (wide)(pattern->load - kind->trim - (pattern->items - 1) * solved->spacing),
                     .kept = (wide)kept_count * (wide)offcut};
    add_to(&list->lines[*line], &bins);
    return 0;
}

bool purchases_finish(purchases *list) {
    end_group(list);
    for (size_t index = 0; index < list->count; index++) {
        int64_t trim = answer_kind(list->solved, list->lines[index].kind)->trim;
        list->least_trim = index == 0 || trim < list->least_trim ? trim : list->least_trim;
        list->most_trim = trim > list->most_trim ? trim : list->most_trim;
        add_to(&list->total, &list->lines[index]);
    }
    return !list->has_failed;
}

bool purchases_collect(purchases *list, const answer *solved) {
    return purchases_start(list, solved) && answer_walk(solved, false, purchases_add, list) &&
           purchases_finish(list);
}

static void join_groups(purchases *list) {
    qsort(list->lines, list->count, sizeof *list->lines, by_kind);
    size_t kept = 0;
    for (size_t index = 0; index < list->count; index++) {
        purchase line = list->lines[index];
        line.group = answer_kind(list->solved, line.kind)->group;
        if (kept > 0 && list->lines[kept - 1].kind == line.kind)
            add_to(&list->lines[kept - 1], &line);
        else
            list->lines[kept++] = line;
    }
    list->count = kept;
}

static void join_rack(purchases *list) {
    purchase *rack = NULL;
    size_t kept = 0;
    for (size_t index = 0; index < list->count; index++) {
        purchase line = list->lines[index];
        bool is_from_rack = purchase_is_from_rack(list->solved, &line);
        if (is_from_rack && rack != NULL && is_same_group(rack->group, line.group)) {
            add_to(rack, &line);
            rack->other_kinds++;
            continue;
        }
        rack = is_from_rack ? &list->lines[kept] : rack;
        list->lines[kept++] = line;
    }
    list->count = kept;
}

void purchases_shorten(purchases *list) {
    if (list->group_count > READABLE_GROUPS)
        join_groups(list);
    size_t rack_lines = 0;
    for (size_t index = 0; index < list->count; index++)
        rack_lines += purchase_is_from_rack(list->solved, &list->lines[index]);
    if (rack_lines > READABLE_RACK)
        join_rack(list);
}

void purchases_free(purchases *list) {
    free(list->lines);
    free(list->line_of_kind);
}

bool purchase_is_from_rack(const answer *solved, const purchase *line) {
    return (line->cost == 0 || !solved->has_prices) && answer_kind(solved, line->kind)->stock >= 0;
}

const char *purchase_source(const answer *solved, const purchase *line) {
    return !solved->is_cutting ? "" : purchase_is_from_rack(solved, line) ? "rack" : "buy";
}

/* ---- As a table for people ---- */

size_t purchase_columns(const purchases *list, purchase_column columns[PURCHASE_COLUMNS]) {
    const answer *solved = list->solved;
    bool shows[PURCHASE_COLUMNS] = {[PURCHASE_USED] = true,
                                    [PURCHASE_CAPACITY] = true,
                                    [PURCHASE_PRICE] = solved->has_prices,
                                    [PURCHASE_COST] = solved->has_prices,
                                    [PURCHASE_WASTE] = true,
                                    [PURCHASE_SOURCE] = solved->is_cutting};
    for (const purchase *line = list->lines; line != NULL && line < list->lines + list->count; line++) {
        shows[PURCHASE_GROUP] |= line->group != NULL;
        shows[PURCHASE_KIND] |= answer_names_kind(solved, line->kind);
        shows[PURCHASE_SOURCE] |= answer_kind(solved, line->kind)->stock >= 0;
    }
    size_t count = 0;
    for (purchase_column column = 0; column < PURCHASE_COLUMNS; column++)
        if (shows[column])
            columns[count++] = column;
    return count;
}

static span with_unit(const char *name, const char *unit, figure text) {
    if (unit == NULL)
        return span_of(name);
    (void)snprintf(text, sizeof(figure), "%s (%.40s)", name, unit);
    return span_of(text);
}

span purchase_heading(const answer *solved, purchase_column column, figure text) {
    const reading_summary *read = &solved->input->summary;
    switch (column) {
    case PURCHASE_USED:
        return span_of("Use");
    case PURCHASE_GROUP:
        return span_of(read->group_column_count == 1 && read->group_columns[0].name[0] != '\0'
                           ? read->group_columns[0].name
                           : "Group");
    case PURCHASE_KIND:
        return span_of("Kind");
    case PURCHASE_CAPACITY:
        return with_unit(solved->is_cutting ? "Length" : "Capacity", answer_unit(solved), text);
    case PURCHASE_PRICE:
        return span_of("Each");
    case PURCHASE_COST:
        return with_unit("Cost", solved->input->kinds.currency, text);
    case PURCHASE_WASTE:
        return span_of(solved->is_cutting ? "Waste" : "Unused");
    default:
        return span_of(solved->is_cutting ? "Source" : "Stock");
    }
}

static span range(const answer *solved, span spell(const answer *, wide, figure), int64_t from, int64_t to,
                  figure text) {
    if (from == to)
        return spell(solved, (wide)from, text);
    figure low, high;
    span least = spell(solved, (wide)from, low), most = spell(solved, (wide)to, high);
    (void)snprintf(text, sizeof(figure), "%.*s to %.*s", (int)least.length, least.text, (int)most.length,
                   most.text);
    return span_of(text);
}

static span source_and_stock(const answer *solved, const purchase *line, figure text) {
    const gcbp_kind *kind = answer_kind(solved, line->kind);
    const char *action = purchase_source(solved, line);
    if (line->other_kinds > 0) {
        (void)snprintf(text, sizeof(figure), "%s%s%zu kinds", action, *action == '\0' ? "" : ", ",
                       line->other_kinds + 1);
        return span_of(text);
    }
    if (kind->stock < 0)
        return span_of(action);
    (void)snprintf(text, sizeof(figure), "%s%s%" PRId64 " of %" PRId64, action, *action == '\0' ? "" : ", ",
                   line->used, kind->stock);
    return span_of(text);
}

span purchase_cell(const purchases *list, const purchase *line, purchase_column column, figure text) {
    const answer *solved = list->solved;
    if (column == PURCHASE_USED)
        return figure_exact((wide)line->used, 1, text);
    if (column == PURCHASE_COST)
        return figure_cost(solved, line->cost, text);
    if (column == PURCHASE_WASTE)
        return figure_size(solved, purchase_waste(line), text);
    if (line->kind < 0)
        return span_of("");
    const gcbp_kind *kind = answer_kind(solved, line->kind);
    switch (column) {
    case PURCHASE_GROUP:
        return span_of(line->group == NULL ? "(any)" : line->group);
    case PURCHASE_KIND:
        return span_of(line->other_kinds > 0                   ? "(see the bins)"
                       : answer_names_kind(solved, line->kind) ? kind->id
                                                               : "");
    case PURCHASE_CAPACITY:
        return range(solved, figure_size, line->least_capacity, line->most_capacity, text);
    case PURCHASE_PRICE:
        return range(solved, figure_cost, line->least_price, line->most_price, text);
    default:
        return source_and_stock(solved, line, text);
    }
}
