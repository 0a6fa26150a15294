/* One run on one instance: its clock, its best packing and its best bound. Every method reports here, from
 * any thread, and asks here whether to go on.
 *
 * A method that works on a derived instance (rounded, or a remainder) opens a child search for it. The child
 * has its own packing and bound, and stops when its parent does.
 *
 * One thread and one seed must give one answer unless the time limit is reached. So methods ration their
 * effort by counting work, and leave the clock to search_should_stop.
 */
#ifndef GCBP_SEARCH_SEARCH_H
#define GCBP_SEARCH_SEARCH_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/failure.h"
#include "base/platform.h"
#include "model/packing.h"
#include "search/statistics.h"

typedef enum method { METHOD_AUTO, METHOD_GREEDY, METHOD_APTAS } method;

typedef enum preference { PREFER_NOTHING, PREFER_OFFCUT, PREFER_PATTERNS, PREFER_BALANCE } preference;

typedef struct settings {
    double time_limit;
    double gap;
    int threads; /* at least 1 */
    uint64_t seed;
    method method;
    int64_t inverse_epsilon;
    bool exhaustive;
    bool certificate;
    wide aim; /* unless 0, the exact solver seeks a bound of this cost and no more */
    preference preference;
    gcbp_progress_callback progress; /* called by the root search alone, in the instance's cost units */
    void *progress_user;
} settings;

typedef enum stop_reason {
    STOP_NONE,
    STOP_PROVED,
    STOP_GAP,
    STOP_TIME,
    STOP_INTERRUPT,
    STOP_MEMORY,
    STOP_FAULT /* a packing failed its check, or a bound passed a packing; see `fault` */
} stop_reason;

typedef struct search search;

/* A way to improve a search, for code that must call its own caller. Returns the name of the last method that ran.
 */
typedef const char *solver(search *search);

struct search {
    const instance *instance;
    settings settings;
    struct search *parent;
    double start, deadline; /* by clock_seconds() */
    int64_t cost_step;

    /* For a search on one thread that only answers a question. Both are negative otherwise. */
    wide budget;         /* it stops once its cost is within this, or its bound is beyond */
    int64_t polls_left;  /* and after so many calls of search_should_stop, its children's included */
    bool is_over_budget; /* proven of every packing that keeps the allowance */

    bool is_sequel;
    bool stands_in; /* its packings will hold the parent's items, so it promises their costs there */

    pthread_mutex_t lock; /* guards the rest of this block while threads run */
    packing best;
    shortfall shortfall; /* of `best`; the size is WIDE_MAX before the first packing */
    wide partial_cost;   /* of `best` */
    wide cost;           /* the same if `best` keeps the instance's allowance, and WIDE_MAX otherwise */
    wide promised;       /* the cost of a stand-in's best packing, until that child closes */
    wide bound;
    shortfall least_shortfall; /* proven of every packing; see run/shortage.h */
    failure fault;

    char *proof; /* with settings.certificate: the steps that prove `proven_bound`, or NULL */
    wide proven_bound;

    statistics *statistics; /* the root's */
    statistics root_statistics;
    phase phase; /* that its offers are credited to */

    _Atomic stop_reason stopped;
    atomic_bool has_news, is_cancelled;
    pthread_t owner;
    double last_report;
};

void search_open(search *search, const instance *instance, const settings *settings);

/* The child takes its parent's settings and deadline, with a gap of 0; adjust them before it starts. */
void search_open_child(search *child, search *parent, const instance *instance);

/* The same, for work that goes on once the parent has its proof or its gap. */
void search_open_sequel(search *child, search *parent, const instance *instance);

/* Passes a fault on to the parent, and frees the best packing. */
void search_close(search *search);

/* Keeps the packing if it is the cheapest so far, and returns whether it was. Unless the instance is plain, a
 * packing may leave items out: until one keeps the allowance, the search holds the one that leaves out least. A
 * packing that fails the checker stops the search with STOP_FAULT. `candidate` is left empty, and is still the
 * caller's to free. */
bool search_offer_packing_from(search *search, packing *candidate, phase finder);

static inline bool search_offer_packing(search *search, packing *candidate) {
    return search_offer_packing_from(search, candidate, search->phase);
}

static inline bool search_has_packing(const search *search) {
    return search->shortfall.size != WIDE_MAX;
}

/* `bound` must be proven in integer arithmetic. It is rounded up to a multiple of the cost step. */
void search_offer_bound(search *search, wide bound);

/* Says that a packing of this cost will be offered. WIDE_MAX takes that back. */
void search_promise(search *search, wide cost);

/* Whether it holds a packing that leaves some item out. */
bool search_leaves_items_out(search *search);

/* Takes over the steps of a proof (see exact/proof/steps.h), or NULL for a lack of memory, and keeps them if they
 * prove more than those before. One thread at a time may call it. */
#define PROOF_LENGTH_LIMIT ((size_t)1 << 29)
void search_offer_proof(search *search, wide bound, char *steps);

/* The cost of the best packing, held or promised. */
wide search_cost(search *search);
wide search_bound(search *search);

/* Appends the best packing to `copy`; false when memory is short. */
bool search_copy_best(search *search, packing *copy);

/* Whether to return now. It reads the clock and reports progress, at a cost of some 50 ns; call it at least
 * every few milliseconds. */
bool search_should_stop(search *search);

/* The same, in the form of a callback. */
bool search_poll(void *search);

/* Calls the progress callback if there is news or it is due. search_should_stop does this too. */
void search_report(search *search);

/* Stops the search, unless it has stopped already. A method that runs out of memory and has no coarser route
 * passes STOP_MEMORY and returns. */
void search_stop(search *search, stop_reason reason);

/* Runs task(context, 0) on this thread and task(context, i), for i below `workers`, on others, and waits for
 * all. A worker whose thread cannot be started is run here afterwards. */
void search_run_workers(search *search, int workers, void (*task)(void *context, int worker), void *context);

#endif
