#include "exact/corner/paths.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

#define NO_LABEL UINT32_MAX

/* The best known path to a residue. Of equally short ones, that with fewer moves asks less of the basis. */
typedef struct label {
    residue residue;
    int64_t length;
    uint32_t hops, before, move;
    uint32_t place; /* in the heap */
} label;

typedef struct finder {
    path_request request;
    move *moves; /* the first to each residue */
    size_t move_count;
    label *labels;
    size_t label_count, label_room;
    uint32_t *slots; /* a hash table of labels, plus 1 */
    size_t slot_count;
    uint32_t *heap;
    size_t heap_count, heap_room;
    int64_t next_poll;

    /* The best path to the target: two labels, and perhaps a move. */
    int64_t best;
    uint32_t ends[2], bridge;
} finder;

/* ---- Labels ---- */

static uint32_t *slot_of(const finder *finder, residue residue) {
    size_t slot = (size_t)random_mix(residue) & (finder->slot_count - 1);
    while (finder->slots[slot] != 0 && finder->labels[finder->slots[slot] - 1].residue != residue)
        slot = (slot + 1) & (finder->slot_count - 1);
    return &finder->slots[slot];
}

static uint32_t label_of(const finder *finder, residue residue) {
    return residue == NO_RESIDUE ? NO_LABEL : *slot_of(finder, residue) - 1;
}

static bool make_room(finder *finder) {
    size_t needed = finder->label_count + 1;
    if (needed > CORNER_LABEL_LIMIT ||
        !array_reserve(&finder->labels, &finder->label_room, needed, sizeof(label)) ||
        !array_reserve(&finder->heap, &finder->heap_room, needed, sizeof(uint32_t)))
        return false;
    if (4 * needed <= finder->slot_count)
        return true;
    free(finder->slots);
    finder->slot_count = finder->slot_count == 0 ? 256 : 2 * finder->slot_count;
    finder->slots = array_new(finder->slot_count, sizeof(uint32_t));
    for (uint32_t index = 0; finder->slots != NULL && index < finder->label_count; index++)
        *slot_of(finder, finder->labels[index].residue) = index + 1;
    return finder->slots != NULL;
}

static bool is_shorter(const label *left, const label *right) {
    return left->length != right->length ? left->length < right->length : left->hops < right->hops;
}

static void put(finder *finder, uint32_t index, size_t place) {
    finder->heap[place] = index;
    finder->labels[index].place = (uint32_t)place;
}

static void lift(finder *finder, uint32_t index, size_t place) {
    for (; place > 0 && is_shorter(&finder->labels[index], &finder->labels[finder->heap[(place - 1) / 2]]);
         place = (place - 1) / 2)
        put(finder, finder->heap[(place - 1) / 2], place);
    put(finder, index, place);
}

static uint32_t take_nearest(finder *finder) {
    uint32_t nearest = finder->heap[0], last = finder->heap[--finder->heap_count];
    size_t place = 0;
    for (size_t child = 1; child < finder->heap_count; place = child, child = 2 * child + 1) {
        child += child + 1 < finder->heap_count &&
                 is_shorter(&finder->labels[finder->heap[child + 1]], &finder->labels[finder->heap[child]]);
        put(finder, finder->heap[child], place);
    }
    if (finder->heap_count > 0)
        lift(finder, last, place);
    return nearest;
}

/* A label that has left the heap is never bettered. False when there is no room. */
static bool offer_label(finder *finder, label offered) {
    uint32_t index = finder->label_count == 0 ? NO_LABEL : label_of(finder, offered.residue);
    if (index != NO_LABEL && !is_shorter(&offered, &finder->labels[index]))
        return true;
    if (index == NO_LABEL && !make_room(finder))
        return false;
    size_t place = index == NO_LABEL ? finder->heap_count++ : finder->labels[index].place;
    if (index == NO_LABEL) {
        index = (uint32_t)finder->label_count++;
        *slot_of(finder, offered.residue) = index + 1;
        finder->request.worker->pricer.work += CORNER_LABEL_WORK;
    }
    finder->labels[index] = offered;
    lift(finder, index, place);
    return true;
}

/* ---- The search ---- */

static bool may_go_on(finder *finder, size_t moves_tried) {
    worker *worker = finder->request.worker;
    worker->pricer.work += CORNER_MOVE_WORK * (int64_t)(moves_tried + 1);
    if (worker->pricer.work < finder->next_poll)
        return true;
    finder->next_poll = worker->pricer.work + POLL_INTERVAL;
    return worker->pricer.work < finder->request.work_limit && !search_should_stop(worker->search);
}

/* Keeps the path from one label, over a move or none, through the label that is missing then. */
static void try_joining(finder *finder, uint32_t end, residue missing, int64_t length, uint32_t bridge) {
    uint32_t other = label_of(finder, missing);
    if (other == NO_LABEL || length + finder->labels[other].length >= finder->best)
        return;
    finder->best = length + finder->labels[other].length;
    finder->ends[0] = end;
    finder->ends[1] = other;
    finder->bridge = bridge;
}

/* Labels the residues one move away, and drops the moves that another makes needless. */
static bool start(finder *finder) {
    bool fine = offer_label(finder, (label){.before = NO_LABEL});
    for (size_t index = 0; fine && index < finder->request.move_count; index++) {
        const move *move = &finder->request.moves[index];
        if (move->residue == NO_RESIDUE || label_of(finder, move->residue) != NO_LABEL)
            continue;
        fine = offer_label(finder, (label){move->residue, move->length, 1, 0, (uint32_t)finder->move_count, 0});
        finder->moves[finder->move_count++] = *move;
    }
    return fine;
}

static bool spread_half_way(finder *finder) {
    const residues *residues = finder->request.residues;
    while (finder->heap_count > 0 && 2 * finder->labels[finder->heap[0]].length < finder->best) {
        uint32_t from = take_nearest(finder), tried = 0;
        label at = finder->labels[from];
        try_joining(finder, from, residue_difference(residues, finder->request.target, at.residue), at.length,
                    NO_LABEL);
        for (; tried < finder->move_count && 2 * (at.length + finder->moves[tried].length) < finder->best;
             tried++) {
            const move *move = &finder->moves[tried];
            residue next = residue_sum(residues, at.residue, move->residue);
            if (next != NO_RESIDUE &&
                !offer_label(finder, (label){next, at.length + move->length, at.hops + 1, from, tried, 0}))
                return false;
        }
        if (!may_go_on(finder, tried))
            return false;
    }
    return true;
}

/* Each label stands for the shorter of the two parts. */
static bool join_halves(finder *finder) {
    const residues *residues = finder->request.residues;
    for (uint32_t end = 0; end < finder->label_count; end++) {
        int64_t length = finder->labels[end].length;
        residue missing = residue_difference(residues, finder->request.target, finder->labels[end].residue);
        uint32_t tried = 0;
        for (; tried < finder->move_count && 2 * length + finder->moves[tried].length < finder->best; tried++)
            try_joining(finder, end, residue_difference(residues, missing, finder->moves[tried].residue),
                        length + finder->moves[tried].length, tried);
        if (!may_go_on(finder, tried))
            return false;
    }
    return true;
}

static void count_uses(const finder *finder, int64_t *uses) {
    if (finder->bridge != NO_LABEL)
        uses[finder->moves[finder->bridge].name]++;
    for (size_t side = 0; side < 2; side++)
        for (uint32_t at = finder->ends[side]; at != 0; at = finder->labels[at].before)
            uses[finder->moves[finder->labels[at].move].name]++;
}

path_outcome find_shortest_path(const path_request *request, int64_t *length, int64_t *uses) {
    finder finder = {
        .request = *request, .moves = array_new(request->move_count, sizeof(move)), .best = request->longest + 1};
    bool is_complete = finder.moves != NULL && start(&finder) && spread_half_way(&finder) && join_halves(&finder);
    path_outcome outcome = !is_complete ? PATH_UNKNOWN : finder.best <= request->longest ? PATH_FOUND : PATH_NONE;
    if (outcome == PATH_FOUND) {
        *length = finder.best;
        count_uses(&finder, uses);
    }
    free(finder.moves);
    free(finder.labels);
    free(finder.slots);
    free(finder.heap);
    return outcome;
}
