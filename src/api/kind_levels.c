#include "api/kind_levels.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/reach.h"

#define LEVEL_LIMIT 20000000

/* Kinds with the same text for a cost share one reading of it, as a formula can take long. */
typedef struct reading {
    int64_t most_items;
    cost_levels cost;
} reading;

typedef struct builder {
    gcbp_problem *problem;
    size_t kind_count;
    int64_t *most_items; /* by kind */
    names texts;
    reading *readings; /* by text */
} builder;

static reading *reading_of(const builder *builder, const char *text) {
    return &builder->readings[names_find(&builder->texts, text)];
}

static bool plan_readings(builder *builder, bool is_empty, int64_t most_items_if_empty) {
    for (size_t index = 0; index < builder->kind_count; index++) {
        given_kind given = problem_kind(builder->problem, index);
        int64_t *most = &builder->most_items[index];
        *most = smaller(is_empty ? most_items_if_empty : larger(1, *most), given.max_items);
        if (given.cost == NULL)
            continue;
        if (names_add(&builder->texts, given.cost) < 0)
            return false;
        reading *reading = reading_of(builder, given.cost);
        reading->most_items = larger(reading->most_items, *most);
    }
    return true;
}

static gcbp_error refuse_overflow(gcbp_problem *problem, size_t kind) {
    fail(&problem->failure, GCBP_ERROR_INPUT,
         "the cost would overflow, as the costs of all kinds need more than 18 digits over a common denominator; "
         "round them, or use a larger unit");
    return problem_blame_kind(problem, kind);
}

static size_t levels_within(const cost_levels *cost, int64_t most_items) {
    size_t count = 1;
    while (count < cost->level_count && cost->levels[count - 1].most < most_items)
        count++;
    return count;
}

/* Reads the costs, and finds their common denominator and each kind's place among the levels. */
static gcbp_error read_costs(builder *builder, kind *kinds, cost_levels *all) {
    gcbp_problem *problem = builder->problem;
    all->denominator = 1;
    for (size_t index = 0; index < builder->kind_count; index++) {
        given_kind given = problem_kind(problem, index);
        reading *reading = given.cost == NULL ? NULL : reading_of(builder, given.cost);
        /* The kind that reaches furthest reads the cost, so that it is the one to be blamed. */
        if (reading == NULL || reading->cost.levels != NULL || reading->most_items > builder->most_items[index])
            continue;
        gcbp_error error =
            cost_levels_from_text(given.cost, reading->most_items, &reading->cost, &problem->failure);
        if (error != GCBP_OK)
            return error == GCBP_ERROR_INPUT ? problem_blame_kind(problem, index) : error;
        if ((all->level_count += reading->cost.level_count) > LEVEL_LIMIT)
            return GCBP_OK;
    }
    all->level_count = 0;
    for (size_t index = 0; index < builder->kind_count && all->level_count <= LEVEL_LIMIT; index++) {
        given_kind given = problem_kind(problem, index);
        const cost_levels *cost = given.cost == NULL ? NULL : &reading_of(builder, given.cost)->cost;
        all->denominator =
            common_denominator(all->denominator, cost == NULL ? given.capacity.denominator : cost->denominator);
        if (all->denominator < 0)
            return refuse_overflow(problem, index);
        kinds[index].first_level = all->level_count;
        kinds[index].level_count = cost == NULL ? 1 : levels_within(cost, builder->most_items[index]);
        all->level_count += kinds[index].level_count;
    }
    return GCBP_OK;
}

static bool copy_levels(const builder *builder, size_t index, const kind *kind, cost_levels *all) {
    given_kind given = problem_kind(builder->problem, index);
    level by_capacity = {INT64_MAX, (int64_t)given.capacity.numerator};
    cost_levels own = given.cost == NULL ? (cost_levels){&by_capacity, 1, given.capacity.denominator}
                                         : reading_of(builder, given.cost)->cost;
    wide factor = all->denominator / own.denominator;
    int64_t dearest = own.levels[kind->level_count - 1].cost;
    if (dearest > 0 && factor > COST_LIMIT / dearest)
        return false;
    for (size_t place = 0; place < kind->level_count && place < own.level_count; place++)
        all->levels[kind->first_level + place] =
            (level){smaller(own.levels[place].most, builder->most_items[index]),
                    (int64_t)(own.levels[place].cost * factor)};
    return true;
}

static gcbp_error build(builder *builder, kind *kinds, cost_levels *all) {
    gcbp_problem *problem = builder->problem;
    gcbp_error error = read_costs(builder, kinds, all);
    if (error != GCBP_OK)
        return error;
    if (all->level_count > LEVEL_LIMIT)
        return fail(&problem->failure, GCBP_ERROR_INPUT,
                    "the costs of all kinds together take more than %d values; limit the items in a bin, or give "
                    "the costs as tiers",
                    LEVEL_LIMIT);
    if (builder->kind_count == 1 && builder->texts.count == 1) {
        *all = builder->readings[0].cost;
        builder->readings[0].cost.levels = NULL;
        return GCBP_OK;
    }
    if ((all->levels = array_new(all->level_count, sizeof(level))) == NULL)
        return fail_for_memory(&problem->failure);
    for (size_t index = 0; index < builder->kind_count; index++)
        if (!copy_levels(builder, index, &kinds[index], all))
            return refuse_overflow(problem, index);
    return GCBP_OK;
}

gcbp_error kind_levels_build(gcbp_problem *problem, const kind_finder *finder, int64_t most_items_if_empty,
                             kind *kinds, cost_levels *all) {
    size_t count = problem_kind_count(problem);
    builder builder = {.problem = problem,
                       .kind_count = count,
                       .most_items = array_new(count, sizeof(int64_t)),
                       .readings = array_new(count, sizeof(reading))};
    bool has_memory = builder.most_items != NULL && builder.readings != NULL &&
                      reach_of_kinds(finder, builder.most_items) &&
                      plan_readings(&builder, finder->instance->size_count == 0, most_items_if_empty);
    gcbp_error error = has_memory ? build(&builder, kinds, all) : fail_for_memory(&problem->failure);
    for (size_t text = 0; has_memory && text < builder.texts.count; text++)
        free(builder.readings[text].cost.levels);
    names_free(&builder.texts);
    free(builder.readings);
    free(builder.most_items);
    return error;
}
