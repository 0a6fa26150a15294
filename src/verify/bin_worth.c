/* Takes the items in turn, and keeps for each count the choices that no lighter choice matches in worth. The m
 * copies of a size come in lots of 1, 2, 4, ... and a rest, which can make up any number from 0 to m. */
#include "verify/bin_worth.h"

#include <stdlib.h>

#include "base/memory.h"

#define CHOICE_LIMIT ((size_t)1 << 25)

typedef struct choice {
    int64_t load, worth;
} choice;

/* By rising load and rising worth. */
typedef struct front {
    choice *choices;
    size_t count, room;
} front;

/* Sets `merged` to the best of `kept` and of `extended` with the lot added. False past the limits. */
static bool merge(front *merged, const front *kept, const front *extended, choice lot, int64_t capacity) {
    size_t fitting = extended->count;
    while (fitting > 0 && extended->choices[fitting - 1].load > capacity - lot.load)
        fitting--;
    if ((fitting > 0 && extended->choices[fitting - 1].worth > INT64_MAX - lot.worth) ||
        !array_reserve(&merged->choices, &merged->room, kept->count + fitting + 1, sizeof(choice)))
        return false;
    size_t count = 0;
    for (size_t old = 0, added = 0; old < kept->count || added < fitting;) {
        choice next;
        if (old == kept->count ||
            (added < fitting && extended->choices[added].load + lot.load < kept->choices[old].load)) {
            next = (choice){extended->choices[added].load + lot.load, extended->choices[added].worth + lot.worth};
            added++;
        } else {
            next = kept->choices[old++];
        }
        if (count > 0 && next.worth <= merged->choices[count - 1].worth)
            continue;
        count -= count > 0 && next.load == merged->choices[count - 1].load;
        merged->choices[count++] = next;
    }
    merged->count = count;
    return true;
}

/* fronts[n] holds choices of exactly n items, up to `last`; or, if `last` is 0, of any number. The front after
 * the last is spare. */
static bool add_lot(check *check, front *fronts, int64_t last, int64_t items, choice lot) {
    front *spare = &fronts[last + 1];
    size_t total = 0;
    for (int64_t count = last; count >= items; count--) {
        if (fronts[count - items].count > 0) {
            if (!merge(spare, &fronts[count], &fronts[count - items], lot, check->instance->capacity))
                return false;
            front former = fronts[count];
            fronts[count] = *spare;
            *spare = former;
        }
        total += fronts[count].room;
        if (total > CHOICE_LIMIT)
            return false;
    }
    return !check->should_stop(check->user);
}

static verdict solve(check *check, const int64_t *prices, int64_t last, wide *worths) {
    const instance *instance = check->instance;
    front *fronts = array_new((size_t)last + 2, sizeof *fronts);
    if (fronts == NULL)
        return VERDICT_UNDECIDED;
    fronts[0] = (front){array_new(1, sizeof(choice)), 1, 1};
    bool fine = fronts[0].choices != NULL;
    for (size_t index = 0; fine && index < instance->size_count; index++) {
        int64_t size = instance->sizes[index],
                left = smaller(instance->counts[index], instance_item_limit(instance));
        if (size > 0)
            left = smaller(left, instance->capacity / size);
        for (int64_t copies = 1; fine && left > 0 && prices[index] > 0;
             left -= copies, copies = smaller(2 * copies, left))
            fine = prices[index] <= INT64_MAX / copies && add_lot(check, fronts, last, last == 0 ? 0 : copies,
                                                                  (choice){copies * size, copies * prices[index]});
    }
    for (int64_t count = 0; fine && count <= last; count++) {
        const front *front = &fronts[count];
        wide exactly = front->count == 0 ? 0 : front->choices[front->count - 1].worth;
        worths[count] = count > 0 && worths[count - 1] > exactly ? worths[count - 1] : exactly;
    }
    for (int64_t count = 0; count <= last + 1; count++)
        free(fronts[count].choices);
    free(fronts);
    return fine ? VERDICT_HOLDS : VERDICT_UNDECIDED;
}

verdict best_worth(check *check, const int64_t *prices, wide *worth) {
    return solve(check, prices, 0, worth);
}

verdict best_worths_by_count(check *check, const int64_t *prices, int64_t most_items, wide *worths) {
    return solve(check, prices, most_items, worths);
}
