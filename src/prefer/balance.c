/* "No load is above L" is the same instance with its capacities cut down to L. If that cannot be packed at the
 * present cost, then nor can it for any smaller L, so bisection finds the least. */
#include "prefer/balance.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "prefer/exchange.h"
#include "prefer/question.h"

static reply ask_for_load(choice *choice, int64_t load, int64_t work) {
    instance capped = *choice->instance;
    kind *kinds = array_new(capped.kind_count, sizeof *kinds);
    if (kinds == NULL)
        return REPLY_UNKNOWN;
    capped.capacity = instance_is_plain(&capped) ? choice_most_load(choice, 0, load) : 1;
    for (size_t index = 0; index < capped.kind_count; index++) {
        kinds[index] = capped.kinds[index];
        kinds[index].capacity = choice_most_load(choice, index, load);
        capped.capacity = larger(capped.capacity, kinds[index].capacity);
    }
    capped.kinds = instance_is_plain(&capped) ? NULL : kinds;
    packing found = {0};
    reply reply =
        question_ask(choice, (question){&capped, choice->search->cost, choice->search->shortfall, work}, &found);
    if (reply == REPLY_YES && !choice_offer(choice, &found))
        reply = REPLY_UNKNOWN;
    packing_free(&found);
    free(kinds);
    return reply;
}

/* The least load above `load` that some kind can have, or INT64_MAX. */
static int64_t next_load(const choice *choice, int64_t load) {
    int64_t next = INT64_MAX;
    for (size_t index = 0; index < instance_kind_count(choice->instance); index++) {
        int64_t most = larger(-1, choice_most_load(choice, index, load));
        if (most < instance_kind(choice->instance, index).capacity)
            next = smaller(next, choice_measure(choice, index, most + 1));
    }
    return next;
}

/* The least largest load that the cheap bounds allow. */
static int64_t cheap_bound(choice *choice) {
    int64_t least = 0;
    for (int64_t most = choice->value; least < most && !search_should_stop(choice->search);) {
        int64_t load = least + (most - least) / 2;
        if (ask_for_load(choice, load, 0) == REPLY_NO)
            least = next_load(choice, load);
        else
            most = load;
    }
    return least;
}

bool balance_loads(choice *choice) {
    /* On a huge input the first exchanges may take all the time, and often one item sets the largest load. */
    bool is_best = ask_for_load(choice, choice->value - 1, 0) == REPLY_NO;
    exchange_items(choice, choice->value, 0);
    if (is_best)
        return true;
    int64_t bound = cheap_bound(choice), least = bound; /* loads below `least` are not asked for again */
    exchange_items(choice, bound, choice->patience / BALANCE_EXCHANGE_SHARE);
    int64_t last_gain = choice->work;
    /* Local search has often reached the best load, so every other question is for one just below it. */
    for (int turn = 0; least < choice->value && !search_should_stop(choice->search); turn++) {
        int64_t work = last_gain + choice->patience - choice->work;
        int64_t load = turn % 2 == 0 ? choice->value - 1 : least + (choice->value - 1 - least) / 2;
        if (work <= 0)
            break;
        reply reply = ask_for_load(choice, load, load == choice->value - 1 ? work : 1 + work / BISECTION_SHARE);
        if (reply == REPLY_YES) {
            exchange_items(choice, bound, 0);
            last_gain = choice->work;
        } else {
            least = next_load(choice, load);
            bound = reply == REPLY_NO ? least : bound;
        }
    }
    return bound >= choice->value;
}
