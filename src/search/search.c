#include "search/search.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "model/checker.h"

void search_open(search *search, const instance *instance, const settings *settings) {
    double now = clock_seconds();
    *search = (struct search){.instance = instance,
                              .settings = *settings,
                              .start = now,
                              .deadline = now + settings->time_limit,
                              .cost_step = instance_cost_step(instance),
                              .budget = -1,
                              .polls_left = -1,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .shortfall.size = WIDE_MAX,
                              .partial_cost = WIDE_MAX,
                              .cost = WIDE_MAX,
                              .statistics = &search->root_statistics,
                              .promised = WIDE_MAX,
                              .owner = pthread_self(),
                              .last_report = now};
}

void search_open_child(search *child, search *parent, const instance *instance) {
    search_open(child, instance, &parent->settings);
    child->parent = parent;
    child->statistics = parent->statistics;
    child->phase = parent->phase;
    child->deadline = parent->deadline;
    child->settings.gap = 0;
    child->settings.certificate = false;
    child->settings.aim = 0;
    child->settings.progress = NULL;
}

void search_open_sequel(search *child, search *parent, const instance *instance) {
    search_open_child(child, parent, instance);
    child->is_sequel = true;
}

void search_stop(search *search, stop_reason reason) {
    stop_reason running = STOP_NONE;
    atomic_compare_exchange_strong(&search->stopped, &running, reason);
}

static wide least_cost(const search *search) {
    return search->promised < search->cost ? search->promised : search->cost;
}

/* Call with the lock held, after the cost or the bound has improved. */
static void review_gap(search *search) {
    search->has_news = true;
    wide cost = least_cost(search);
    search->is_over_budget |= search->budget >= 0 && search->bound > search->budget;
    if (search->is_over_budget || cost <= search->budget)
        search_stop(search, STOP_GAP);
    if (cost == WIDE_MAX)
        return;
    if (search->bound > cost) {
        fail(&search->fault, GCBP_ERROR_INTERNAL, "internal check failed: a lower bound is above a packing's cost");
        search->stopped = STOP_FAULT;
    } else if (search->cost < WIDE_MAX && !shortfall_is_within(search->shortfall, search->instance->allowance)) {
        return; /* a short search has ended, and its cost alone does not say how */
    } else if (search->bound == cost) {
        search_stop(search, STOP_PROVED);
    } else if ((double)(cost - search->bound) / (double)cost <= search->settings.gap) {
        search_stop(search, STOP_GAP);
    }
}

void search_promise(search *search, wide cost) {
    pthread_mutex_lock(&search->lock);
    search->promised = cost;
    review_gap(search);
    pthread_mutex_unlock(&search->lock);
}

void search_close(search *search) {
    if (search->stands_in)
        search_promise(search->parent, WIDE_MAX);
    if (search->parent != NULL && search->stopped == STOP_FAULT) {
        pthread_mutex_lock(&search->parent->lock);
        search->parent->fault = search->fault;
        search->parent->stopped = STOP_FAULT;
        pthread_mutex_unlock(&search->parent->lock);
    }
    packing_free(&search->best);
    free(search->proof);
    pthread_mutex_destroy(&search->lock);
}

static bool beats_best(const search *search, shortfall shortfall, wide cost) {
    if (shortfall_is_within(shortfall, search->instance->allowance))
        return cost < search->cost;
    return search->cost == WIDE_MAX && !shortfall_is_less(search->shortfall, shortfall) &&
           (shortfall_is_less(shortfall, search->shortfall) || cost < search->partial_cost);
}

bool search_offer_packing_from(search *search, packing *candidate, phase finder) {
    wide cost = 0;
    shortfall shortfall = {0, 0};
    failure failure;
    gcbp_error error = check_partial_packing(search->instance, candidate, &cost, &shortfall, &failure);
    bool counts = shortfall_is_within(shortfall, search->instance->allowance);
    pthread_mutex_lock(&search->lock);
    bool is_best = error == GCBP_OK && beats_best(search, shortfall, cost);
    if (is_best) {
        packing former = search->best;
        search->best = *candidate;
        *candidate = former;
        search->shortfall = shortfall;
        search->partial_cost = cost;
        search->cost = counts ? cost : WIDE_MAX;
        search->statistics->last_finder = finder;
        review_gap(search);
    } else if (error == GCBP_ERROR_INTERNAL) {
        search->fault = failure;
        search->stopped = STOP_FAULT;
    } else if (error == GCBP_ERROR_MEMORY) {
        search_stop(search, STOP_MEMORY);
    }
    pthread_mutex_unlock(&search->lock);
    if (is_best && counts && search->stands_in)
        search_promise(search->parent, cost);
    packing_clear(candidate);
    return is_best;
}

void search_offer_bound(search *search, wide bound) {
    bound = ceiling_divide(bound, search->cost_step) * search->cost_step;
    pthread_mutex_lock(&search->lock);
    if (bound > search->bound) {
        search->bound = bound;
        review_gap(search);
    }
    pthread_mutex_unlock(&search->lock);
}

void search_offer_proof(search *search, wide bound, char *steps) {
    if (steps == NULL || bound <= search->proven_bound) {
        free(steps);
        return;
    }
    free(search->proof);
    search->proof = steps;
    search->proven_bound = bound;
}

wide search_cost(search *search) {
    pthread_mutex_lock(&search->lock);
    wide cost = least_cost(search);
    pthread_mutex_unlock(&search->lock);
    return cost;
}

bool search_leaves_items_out(search *search) {
    pthread_mutex_lock(&search->lock);
    bool is_short = search_has_packing(search) && (search->shortfall.size > 0 || search->shortfall.zeros > 0);
    pthread_mutex_unlock(&search->lock);
    return is_short;
}

wide search_bound(search *search) {
    pthread_mutex_lock(&search->lock);
    wide bound = search->bound;
    pthread_mutex_unlock(&search->lock);
    return bound;
}

bool search_copy_best(search *search, packing *copy) {
    pthread_mutex_lock(&search->lock);
    bool copied = packing_append(copy, &search->best);
    pthread_mutex_unlock(&search->lock);
    return copied;
}

void search_report(search *search) {
    if (search->settings.progress == NULL || !pthread_equal(search->owner, pthread_self()))
        return;
    double now = clock_seconds();
    if (!atomic_exchange(&search->has_news, false) && now < search->last_report + PROGRESS_INTERVAL)
        return;
    search->last_report = now;
    wide cost = search_cost(search);
    gcbp_progress progress = {now - search->start, cost == WIDE_MAX ? INFINITY : (double)cost,
                              (double)search_bound(search), ""};
    if (search->settings.progress(search->settings.progress_user, &progress) != 0) {
        search->is_cancelled = true;
        search_stop(search, STOP_INTERRUPT);
    }
}

static bool is_cancelled(search *search) {
    while (search->parent != NULL)
        search = search->parent;
    if (!search->is_cancelled)
        search_report(search);
    return search->is_cancelled;
}

bool search_should_stop(search *search) {
    if (search->stopped != STOP_NONE)
        return true;
    if (search->is_sequel && is_cancelled(search->parent)) {
        search_stop(search, STOP_INTERRUPT);
    } else if (!search->is_sequel && search->parent != NULL && search_should_stop(search->parent)) {
        /* The parent's proof or gap says nothing about the child's instance. */
        stop_reason reason = search->parent->stopped;
        search_stop(search, reason == STOP_TIME || reason == STOP_MEMORY ? reason : STOP_INTERRUPT);
    } else if (clock_seconds() >= search->deadline || (search->polls_left > 0 && --search->polls_left == 0)) {
        search_stop(search, STOP_TIME);
    } else {
        search_report(search);
    }
    return search->stopped != STOP_NONE;
}

bool search_poll(void *search) {
    return search_should_stop(search);
}

/* ---- Threads ---- */

typedef struct crew {
    void (*task)(void *context, int worker);
    void *context;
    pthread_mutex_t lock;
    pthread_cond_t finished;
    int running;
} crew;

typedef struct worker {
    crew *crew;
    int number;
    pthread_t thread;
    bool started;
} worker;

static void *run_worker(void *argument) {
    worker *worker = argument;
    crew *crew = worker->crew;
    crew->task(crew->context, worker->number);
    pthread_mutex_lock(&crew->lock);
    crew->running--;
    pthread_cond_signal(&crew->finished);
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* Only the calling thread may report progress and hear a cancellation, so it keeps polling while it waits. */
static void await_crew(search *search, crew *crew, int never_started) {
    pthread_mutex_lock(&crew->lock);
    while (crew->running > never_started) {
        wait_briefly(&crew->finished, &crew->lock);
        pthread_mutex_unlock(&crew->lock);
        search_should_stop(search);
        pthread_mutex_lock(&crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
}

void search_run_workers(search *search, int workers, void (*task)(void *context, int worker), void *context) {
    crew crew = {task, context, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, workers - 1};
    worker *members = workers > 1 ? array_new((size_t)workers, sizeof *members) : NULL;
    int never_started = workers - 1;
    for (int number = 1; members != NULL && number < workers; number++) {
        members[number] = (worker){.crew = &crew, .number = number};
        members[number].started = pthread_create(&members[number].thread, NULL, run_worker, &members[number]) == 0;
        never_started -= members[number].started;
    }
    task(context, 0);
    await_crew(search, &crew, never_started);
    for (int number = 1; number < workers; number++) {
        if (members != NULL && members[number].started)
            pthread_join(members[number].thread, NULL);
        else
            task(context, number);
    }
    free(members);
    pthread_cond_destroy(&crew.finished);
    pthread_mutex_destroy(&crew.lock);
}
