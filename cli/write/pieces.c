#include "write/pieces.h"

typedef struct walk {
    const answer *solved;
    piece_visitor *visitor;
    void *user;
    bool has_rows, has_ended;
    record row;
} walk;

static inline void visit(walk *state, piece *next, size_t row_index) {
    if (state->has_rows)
        items_row(state->solved->input, row_index, &state->row);
    state->has_ended = !state->visitor(state->user, next);
    if (next->bin > 0) /* Unsigned, since the last spacing may pass the largest capacity. */
        next->offset = (int64_t)((uint64_t)next->offset +
                                 (uint64_t)next->count * ((uint64_t)next->pattern->sizes[next->entry] +
                                                          (uint64_t)state->solved->spacing));
}

static piece start_bin(walk *state, const gcbp_pattern *pattern, int64_t copy) {
    bool is_packed = pattern->first_bin >= 0;
    return (piece){.pattern = pattern,
                   .bin = is_packed ? pattern->first_bin + copy + 1 : 0,
                   .count = 1,
                   .offset = is_packed ? answer_kind(state->solved, pattern->kind)->trim : 0,
                   .row = state->has_rows ? &state->row : NULL};
}

static int visit_rows(void *user, const gcbp_pattern *pattern) {
    walk *state = user;
    for (size_t entry = 0; entry < pattern->entries && state->has_rows; entry++)
        items_fetch_text(state->solved->input, (size_t)pattern->rows[entry]);
    for (int64_t copy = 0; copy < pattern->copies && !state->has_ended; copy++) {
        for (piece next = start_bin(state, pattern, copy); next.entry < pattern->entries && !state->has_ended;
             next.entry++) {
            next.count = pattern->counts[next.entry];
            visit(state, &next, (size_t)pattern->rows[next.entry]);
        }
    }
    return state->has_ended;
}

static int visit_items(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    walk *state = user;
    for (int64_t copy = 0; copy < pattern->copies && !state->has_ended; copy++)
        for (piece next = start_bin(state, pattern, copy); next.entry < pattern->entries; next.entry++)
            for (int64_t item = 0; item < pattern->counts[next.entry] && !state->has_ended; item++)
                visit(state, &next, item_rows == NULL ? 0 : answer_next_row(state->solved, &item_rows));
    return state->has_ended;
}

bool pieces_walk(const answer *solved, piece_visitor *visitor, void *user) {
    walk state = {.solved = solved, .visitor = visitor, .user = user, .has_rows = items_have_labels(solved->input)};
    bool worked = answer_has_counts(solved) ? answer_walk(solved, true, visit_rows, &state)
                                            : answer_walk_with_rows(solved, visit_items, &state);
    return worked && (state.has_ended || answer_walk_unpacked(solved, true, visit_rows, &state));
}

static int count_rows(void *user, const gcbp_pattern *pattern) {
    *(double *)user += (double)pattern->copies * (double)pattern->entries;
    return 0;
}

bool pieces_count(const answer *solved, double *count) {
    *count = 0;
    return answer_walk(solved, true, count_rows, count) && answer_walk_unpacked(solved, true, count_rows, count);
}

size_t pieces_columns(const answer *solved, size_t columns[COLUMN_LIMIT]) {
    const items *input = solved->input;
    size_t count = 0;
    for (size_t column = 0, extra = 0; column < input->layout.width; column++) {
        if (extra < input->extra_count && input->extras[extra] == column)
            extra++;
        else if (column != input->chosen.size && column != input->chosen.count && column != input->chosen.id)
            continue;
        columns[count++] = column;
    }
    return count;
}
