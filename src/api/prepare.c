#include "api/prepare.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/kind_levels.h"
#include "base/memory.h"
#include "model/kind_finder.h"

/* ---- The caller's terms ---- */

static bool describe_kind(const gcbp_problem *problem, size_t index, prepared *prepared) {
    const rows *rows = &problem->rows;
    terms *terms = &prepared->terms;
    given_kind given = problem_kind(problem, index);
    numeral capacity = numeral_of(given.capacity.numerator, given.capacity.denominator);
    int64_t *limits = rows->resource_count == 0 ? NULL : prepared->limits + index * rows->resource_count;
    for (size_t resource = 0; resource < rows->resource_count; resource++)
        limits[resource] = dimension_units(&rows->uses[resource], problem_limit(problem, index, resource));
    gcbp_kind *kind = &terms->kinds[index];
    *kind = (gcbp_kind){.id = names_keep(&terms->texts, given.id == NULL ? capacity.text : given.id),
                        .group = given.group == EVERY_GROUP ? NULL : terms->groups.texts[given.group],
                        .capacity = dimension_units(&rows->sizes, given.capacity),
                        .trim = dimension_units(&rows->sizes, given.trim),
                        .stock = given.stock == UNLIMITED_STOCK ? -1 : given.stock,
                        .max_items = given.max_items == INT64_MAX ? -1 : given.max_items,
                        .limits = limits,
                        .cost = names_keep(&terms->texts, given.cost == NULL ? capacity.text : given.cost)};
    prepared->kinds[index] = (struct kind){.stock = given.stock, .group = given.group, .limits = limits};
    return kind->id != NULL && kind->cost != NULL;
}

static bool describe(const gcbp_problem *problem, prepared *prepared) {
    const rows *rows = &problem->rows;
    terms *terms = &prepared->terms;
    *terms = (struct terms){.is_plain = problem->kind_count == 0 && problem->defaults.trim.numerator == 0 &&
                                        rows->group_names.count == 0 && rows->resource_count == 0,
                            .spacing = rows->sizes.spacing,
                            .capacity = rows->sizes.capacity,
                            .size_denominator = rows->sizes.denominator,
                            .kind_count = problem_kind_count(problem),
                            .resource_count = rows->resource_count};
    terms->kinds = array_new(terms->kind_count, sizeof *terms->kinds);
    prepared->kinds = array_new(terms->kind_count, sizeof *prepared->kinds);
    prepared->limits = array_new(terms->kind_count * rows->resource_count, sizeof *prepared->limits);
    bool fine = terms->kinds != NULL && prepared->kinds != NULL && prepared->limits != NULL;
    for (size_t group = 0; fine && group < rows->group_names.count; group++)
        fine = names_add(&terms->groups, rows->group_names.texts[group]) >= 0;
    for (size_t index = 0; fine && index < rows->resource_count; index++) {
        const dimension *uses = &rows->uses[index];
        gcbp_resource *resource = &terms->resources[index];
        terms->use_denominators[index] = uses->denominator;
        resource->name = names_keep(&terms->texts, uses->resource);
        resource->denominator = names_keep(&terms->texts, numeral_of(uses->denominator, 1).text);
        fine = resource->name != NULL && resource->denominator != NULL;
    }
    for (size_t index = 0; fine && index < terms->kind_count; index++)
        fine = describe_kind(problem, index, prepared);
    return fine;
}

/* ---- Sizes and capacities ---- */

/* n items fit when trim + sum + (n-1)*spacing <= capacity, that is, when they fit with the spacing added to each of
 * them and to the capacity less the trim. Dividing all by the sizes' common divisor then keeps the pricing tables
 * short. */
static void fold_in_spacing_and_trim(prepared *prepared) {
    histogram *histogram = &prepared->histogram;
    terms *terms = &prepared->terms;
    wide unit = 0;
    for (size_t index = 0; index < histogram->size_count; index++) {
        histogram->sizes[index] += terms->spacing;
        if (unit != 1)
            unit = greatest_common_divisor(histogram->sizes[index], unit);
    }
    terms->size_unit = unit == 0 ? 1 : (int64_t)unit;
    for (size_t index = 0; unit > 1 && index < histogram->size_count; index++)
        histogram->sizes[index] /= terms->size_unit;
    int64_t largest = 1;
    for (size_t index = 0; index < terms->kind_count; index++) {
        int64_t room = terms->kinds[index].capacity - terms->kinds[index].trim;
        prepared->kinds[index].capacity = room < 0 ? -1 : (room + terms->spacing) / terms->size_unit;
        largest = larger(largest, prepared->kinds[index].capacity);
    }
    prepared->instance = (instance){.size_count = histogram->size_count,
                                    .sizes = histogram->sizes,
                                    .counts = histogram->counts,
                                    .capacity = largest,
                                    .kind_count = terms->kind_count,
                                    .kinds = prepared->kinds,
                                    .groups = histogram->groups,
                                    .resource_count = terms->resource_count,
                                    .uses = histogram->uses};
}

static bool make_plain_or_add_true_sizes(prepared *prepared) {
    instance *instance = &prepared->instance;
    if (instance->kind_count == 1 && instance->kinds[0].stock == UNLIMITED_STOCK &&
        prepared->terms.groups.count == 0 && instance->resource_count == 0) {
        instance->kind_count = 0;
        instance->kinds = NULL;
        return true;
    }
    instance->true_sizes = prepared->true_sizes = array_new(instance->size_count, sizeof(int64_t));
    for (size_t index = 0; prepared->true_sizes != NULL && index < instance->size_count; index++)
        prepared->true_sizes[index] = terms_true_size(&prepared->terms, instance->sizes[index]);
    return prepared->true_sizes != NULL;
}

size_t prepared_size_of_row(const prepared *prepared, const rows *rows, size_t row) {
    if (prepared->histogram.row_sizes != NULL)
        return prepared->histogram.row_sizes[row];
    return instance_first_at_most(&prepared->instance,
                                  (rows->sizes.values[row] + prepared->terms.spacing) / prepared->terms.size_unit);
}

/* ---- Items that no bin takes ---- */

static gcbp_error check_groups_are_set(const rows *rows, failure *failure) {
    for (size_t row = 0; rows->group_names.count > 0 && row < rows->row_count; row++)
        if (rows_group(rows, row) == NO_LABEL && rows_count(rows, row) > 0) {
            fail(failure, GCBP_ERROR_INPUT, "the item has no group, though there are groups such as '%.60s'",
                 rows->group_names.texts[0]);
            return failure_at_row(failure, row);
        }
    return GCBP_OK;
}

static void explain_misfit(const prepared *prepared, size_t size_index, failure *failure) {
    const terms *terms = &prepared->terms;
    const char *group = terms_group_of(terms, &prepared->instance, size_index);
    const gcbp_kind *roomiest = NULL;
    for (const gcbp_kind *kind = terms->kinds; kind < terms->kinds + terms->kind_count; kind++)
        if ((kind->group == NULL || kind->group == group) &&
            (roomiest == NULL || kind->capacity - kind->trim > roomiest->capacity - roomiest->trim))
            roomiest = kind;
    char whose[96] = "";
    if (group != NULL)
        (void)snprintf(whose, sizeof whose, " for the group '%.60s'", group);
    int64_t size = terms_true_size(terms, prepared->instance.sizes[size_index]);
    numeral shown = numeral_of(size, terms->size_denominator);
    if (roomiest == NULL)
        fail(failure, GCBP_ERROR_INPUT, "there is no kind of bin%s", whose);
    else if (size <= roomiest->capacity - roomiest->trim)
        fail(failure, GCBP_ERROR_INPUT,
             "the item of size %s fits no kind of bin%s; each that is large enough has too low a limit on a "
             "resource",
             shown.text, whose);
    else if (terms->kind_count == 1)
        fail(failure, GCBP_ERROR_INPUT, "the size %s is larger than the capacity less the trim, %s", shown.text,
             numeral_of(roomiest->capacity - roomiest->trim, terms->size_denominator).text);
    else
        fail(failure, GCBP_ERROR_INPUT, "the size %s fits no kind of bin%s; the largest holds %s%s", shown.text,
             whose, numeral_of(larger(0, roomiest->capacity - roomiest->trim), terms->size_denominator).text,
             roomiest->trim > 0 ? " after its trim" : "");
}

static bool every_size_fits(const instance *instance, kind_finder *finder) {
    for (size_t index = 0; index < instance->size_count;
         index = instance->resource_count == 0 ? instance_group_end(instance, index) : index + 1)
        if (kind_finder_find(finder, index) == instance->kind_count)
            return false;
    return true;
}

/* Blames the first row that fits no kind. */
static gcbp_error check_rows_fit(const rows *rows, const prepared *prepared, kind_finder *finder,
                                 failure *failure) {
    const instance *instance = &prepared->instance;
    for (size_t row = every_size_fits(instance, finder) ? rows->row_count : 0; row < rows->row_count; row++) {
        if (rows_count(rows, row) == 0)
            continue;
        size_t index = prepared_size_of_row(prepared, rows, row);
        if (kind_finder_find(finder, index) == instance->kind_count) {
            explain_misfit(prepared, index, failure);
            return failure_at_row(failure, row);
        }
    }
    return GCBP_OK;
}

/* ---- The whole ---- */

static gcbp_error add_levels(gcbp_problem *problem, const kind_finder *finder, int64_t most_items_if_empty,
                             prepared *prepared) {
    cost_levels all = {0};
    gcbp_error error = kind_levels_build(problem, finder, most_items_if_empty, prepared->kinds, &all);
    prepared->instance.levels = prepared->levels = all.levels;
    prepared->instance.level_count = all.level_count;
    prepared->terms.cost_denominator = all.denominator;
    for (size_t index = 0; error == GCBP_OK && index < prepared->terms.kind_count; index++)
        prepared->terms.kinds[index].most_items = instance_kind_item_limit(&prepared->instance, index);
    return error;
}

static gcbp_error prepare(gcbp_problem *problem, int64_t most_items_if_empty, prepared *prepared) {
    failure *failure = &problem->failure;
    if (!histogram_build(&prepared->histogram, &problem->rows) || !describe(problem, prepared))
        return fail_for_memory(failure);
    if (prepared->histogram.size_count > SIZE_COUNT_LIMIT)
        return fail(failure, GCBP_ERROR_INPUT, "there are more than %zu distinct sizes", SIZE_COUNT_LIMIT);
    fold_in_spacing_and_trim(prepared);
    kind_finder finder;
    gcbp_error error = kind_finder_open(&finder, &prepared->instance)
                           ? check_rows_fit(&problem->rows, prepared, &finder, failure)
                           : fail_for_memory(failure);
    if (error == GCBP_OK)
        error = add_levels(problem, &finder, most_items_if_empty, prepared);
    kind_finder_close(&finder);
    return error != GCBP_OK || make_plain_or_add_true_sizes(prepared) ? error : fail_for_memory(failure);
}

gcbp_error problem_prepare(gcbp_problem *problem, int64_t most_items_if_empty, prepared *prepared) {
    *prepared = (struct prepared){0};
    gcbp_error error = problem_settle(problem);
    if (error == GCBP_OK)
        error = check_groups_are_set(&problem->rows, &problem->failure);
    if (error == GCBP_OK && (error = prepare(problem, most_items_if_empty, prepared)) != GCBP_OK)
        prepared_free(prepared);
    return error;
}

void prepared_free(prepared *prepared) {
    histogram_free(&prepared->histogram);
    free(prepared->terms.kinds);
    names_free(&prepared->terms.groups);
    names_free(&prepared->terms.texts);
    free(prepared->kinds);
    free(prepared->levels);
    free(prepared->limits);
    free(prepared->true_sizes);
    *prepared = (struct prepared){0};
}
