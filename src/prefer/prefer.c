#include "prefer/prefer.h"

#include "base/tuning.h"
#include "heuristics/top_up.h"
#include "prefer/balance.h"
#include "prefer/exchange.h"
#include "prefer/offcut.h"
#include "prefer/patterns.h"
#include "prefer/tiny.h"

void prefer_reserve_time(search *search) {
    if (search->settings.preference == PREFER_NOTHING)
        return;
    search->settings.time_limit *= 1 - PREFERENCE_SHARE;
    search->deadline = search->start + search->settings.time_limit;
}

/* Returns whether the value is proven best. */
static bool choose(choice *choice) {
    if (tiny_solve(choice)) {
        /* That settles the largest load, and leaves the others uneven. */
        if (choice->preference == PREFER_BALANCE)
            exchange_items(choice, choice->value, 0);
        return true;
    }
    if (choice->preference == PREFER_PATTERNS)
        return patterns_reduce(choice);
    return choice->preference == PREFER_OFFCUT ? offcut_lengthen(choice) : balance_loads(choice);
}

/* Where the least shortfall is not proven, moving items may have made room for one that was left out. Returns
 * whether it had. */
static bool fill_new_room(choice *choice) {
    search *search = choice->search;
    packing filled = {0};
    bool has_room = shortfall_is_less(search->least_shortfall, search->shortfall) &&
                    top_up(search->instance, &search->best, &filled) && choice_offer(choice, &filled);
    packing_free(&filled);
    return has_room;
}

bool prefer_solve(search *search, double time_limit, const terms *terms, preferred *preferred) {
    stop_reason ending = search->stopped;
    double start = clock_seconds();
    search->settings.time_limit = time_limit;
    choice choice;
    bool fine = choice_open(&choice, search, terms), is_proven = search->best.pattern_count == 0;
    if (fine && !is_proven && ending != STOP_INTERRUPT && ending != STOP_FAULT) {
        search->stopped = STOP_NONE;
        search->deadline = search->start + time_limit - CLOSING_PASSES * (clock_seconds() - start);
        is_proven = !search_should_stop(search) && choose(&choice);
        is_proven &= !fill_new_room(&choice);
        if (search->stopped != STOP_FAULT && search->stopped != STOP_INTERRUPT)
            search->stopped = ending;
    }
    *preferred = (struct preferred){choice.value, is_proven};
    choice_close(&choice);
    statistics_time(search->statistics, PHASE_PREFERENCE, clock_seconds() - start);
    return fine;
}
