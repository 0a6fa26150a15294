#include "api/answer_fields.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/text.h"

#define PHASE_PREFIX "seconds."

/* ---- What the search did ---- */

static const char *const phase_fields[PHASE_COUNT] = {
    [PHASE_CLASSES] = "seconds.classes",     [PHASE_GREEDY] = "seconds.greedy",
    [PHASE_SWAPS] = "seconds.swaps",         [PHASE_GRID] = "seconds.grid",
    [PHASE_EXACT] = "seconds.exact",         [PHASE_PREFERENCE] = "seconds.preference",
    [PHASE_DOMINANCE] = "seconds.dominance", [PHASE_DIVE] = "seconds.dive",
    [PHASE_REPACKING] = "seconds.repacking", [PHASE_ROUNDING] = "seconds.rounding",
    [PHASE_SIMPLEX] = "seconds.simplex",     [PHASE_PRICING] = "seconds.pricing"};

static const char *const tally_fields[TALLY_COUNT] = {[TALLY_NODES] = "statistics.nodes",
                                                      [TALLY_COLUMNS] = "statistics.columns",
                                                      [TALLY_PIVOTS] = "statistics.pivots",
                                                      [TALLY_SUBSET_ROW_CUTS] = "statistics.subset_row_cuts",
                                                      [TALLY_CARDINALITY_CUTS] = "statistics.cardinality_cuts",
                                                      [TALLY_BENDERS_NODES] = "statistics.benders_nodes",
                                                      [TALLY_ENUMERATIONS] = "statistics.enumerations"};

const char *name_of_phase(phase phase) {
    return phase_fields[phase] == NULL ? "search" : phase_fields[phase] + strlen(PHASE_PREFIX);
}

static void set_statistics(gcbp_result *result, const statistics *statistics) {
    for (size_t tally = 0; tally < TALLY_COUNT; tally++)
        if (tally_fields[tally] != NULL)
            result_set_number(result, tally_fields[tally], statistics->tallies[tally], 1);
    result_set_number(result, "statistics.cuts",
                      statistics->tallies[TALLY_SUBSET_ROW_CUTS] + statistics->tallies[TALLY_CARDINALITY_CUTS], 1);
    for (size_t phase = 0; phase < PHASE_COUNT; phase++)
        if (phase_fields[phase] != NULL && statistics->nanoseconds[phase] > 0)
            result_set_number(result, phase_fields[phase], statistics->nanoseconds[phase] / 1000, 1000000);
}

/* ---- What it found ---- */

static const char *name_of_status(const outcome *outcome) {
    if (!outcome_leaves_items_out(outcome))
        return outcome->cost == outcome->bound ? "optimal" : "feasible";
    return outcome->least_shortfall.size > 0 || outcome->least_shortfall.zeros > 0 ? "short" : "unknown";
}

static const char *name_of_ending(stop_reason stopped, const outcome *outcome) {
    static const char *const names[] = {
        [STOP_NONE] = "finished", [STOP_PROVED] = "finished",     [STOP_GAP] = "gap",
        [STOP_TIME] = "time",     [STOP_INTERRUPT] = "interrupt", [STOP_MEMORY] = "memory"};
    bool is_proved =
        outcome->cost == outcome->bound && !shortfall_is_less(outcome->least_shortfall, outcome->shortfall);
    return is_proved ? "proved" : names[stopped];
}

/* Rounded up at its 15th digit, so that an open gap never reads as 0. */
static void set_gap(gcbp_result *result, wide cost, wide bound) {
    wide digits = 0, scale = 1;
    bool exact = cost == bound;
    while (!exact && digits < power_of_ten(14) && scale < power_of_ten(NUMBER_DIGITS)) {
        scale *= 10;
        digits = fraction_scaled_up((fraction){cost - bound, cost}, scale, scale, &exact);
    }
    result_set_number(result, "gap", digits, scale);
}

static void set_cost_tiers(gcbp_result *result, size_t kind_index) {
    const prepared *solved = &result->solved;
    kind kind = instance_kind(&solved->instance, kind_index);
    text tiers = {0};
    for (size_t index = 0; index < kind.level_count; index++) {
        text_append(&tiers, index == 0 ? "" : ",");
        text_append_number(&tiers, solved->levels[kind.first_level + index].most, 1);
        text_append(&tiers, ":");
        text_append_number(&tiers, solved->levels[kind.first_level + index].cost, solved->terms.cost_denominator);
    }
    char *finished = text_finish(&tiers);
    if (solved->terms.kind_count == 1) {
        result_adopt_text(result, "cost_tiers", finished);
        solved->terms.kinds[0].cost_tiers = gcbp_result_text(result, "cost_tiers");
    } else {
        solved->terms.kinds[kind_index].cost_tiers = result_keep_text(result, finished);
        free(finished);
    }
}

/* Returns the number of packed items. */
static int64_t set_kinds(gcbp_result *result, const packing *packing) {
    const instance *instance = &result->solved.instance;
    const terms *terms = &result->solved.terms;
    wide *costs = array_new(terms->kind_count, sizeof *costs);
    int64_t packed = 0;
    result->lacked_memory |= costs == NULL;
    for (size_t index = 0; costs != NULL && index < packing->pattern_count; index++) {
        size_t kind = packing_kind(packing, index);
        int64_t items = packing_pattern_items(packing, index), copies = packing->patterns[index].copies;
        terms->kinds[kind].used += copies;
        costs[kind] += (wide)copies * instance_kind_cost(instance, kind, items);
        packed += copies * items;
    }
    for (size_t kind = 0; costs != NULL && kind < terms->kind_count; kind++) {
        terms->kinds[kind].used_cost =
            result_keep_text(result, numeral_of(costs[kind], terms->cost_denominator).text);
        set_cost_tiers(result, kind);
    }
    free(costs);
    return packed;
}

static void set_warning(gcbp_result *result, const rows *rows) {
    int64_t sizes = rows->sizes.rounded, uses = 0;
    for (size_t resource = 0; resource < rows->resource_count; resource++)
        uses += rows->uses[resource].rounded;
    if (sizes == 0 && uses == 0 && !rows->sizes.spacing_is_rounded)
        return;
    char subject[64] = "the spacing was", warning[256];
    const char *noun = uses == 0 ? "size" : sizes == 0 ? "use" : "number";
    if (sizes + uses > 0)
        (void)snprintf(subject, sizeof subject, "%" PRId64 " %s%s", sizes + uses, noun,
                       sizes + uses == 1 ? " was" : "s were");
    (void)snprintf(warning, sizeof warning,
                   "%s rounded up at the %s's 18th digit; the packing holds for the true %ss, but the lower bound "
                   "speaks of the rounded %ss",
                   subject, uses > 0 ? "limit" : "capacity", noun, noun);
    result_set_text(result, "warning", warning);
}

void answer_fields_set(gcbp_result *result, const rows *rows, const search *search, const outcome *outcome) {
    const terms *terms = &result->solved.terms;
    int64_t packed = set_kinds(result, &search->best);
    result_set_text(result, "status", name_of_status(outcome));
    result_set_number(result, "cost", outcome->cost, terms->cost_denominator);
    result_set_number(result, "lower_bound", outcome->bound, terms->cost_denominator);
    set_gap(result, outcome->cost, outcome->bound);
    result_set_number(result, "bins", packing_bins(&search->best), 1);
    result_set_number(result, "items", packed, 1);
    result_set_number(result, "unpacked_items", rows->items - packed, 1);
    result_set_number(result, "unpacked_size", outcome->shortfall.size, terms->size_denominator);
    result_set_number(result, "unpacked_bound", outcome->least_shortfall.size, terms->size_denominator);
    result_set_number(result, "capacity", terms->capacity, terms->size_denominator);
    result_set_text(result, "stopped", name_of_ending(search->stopped, outcome));
    result_set_number(result, "spacing", terms->spacing, terms->size_denominator);
    result_set_number(result, "patterns", (wide)search->best.pattern_count, 1);
    result_set_number(result, "size_denominator", terms->size_denominator, 1);
    result_set_number(result, "cost_denominator", terms->cost_denominator, 1);
    result_set_shape(result);
    if (search->settings.preference != PREFER_NOTHING)
        result_set_text(result, "prefer", name_of_preference(search->settings.preference));
    set_warning(result, rows);
    set_statistics(result, search->statistics);
    result_set_number(result, "seconds", llround(1e6 * (clock_seconds() - search->start)), 1000000);
}
