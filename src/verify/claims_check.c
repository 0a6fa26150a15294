#include "verify/claims_check.h"

#include <string.h>

#include "base/number.h"
#include "verify/entries.h"

/* A stated gap may be off by this part of itself, as one that has passed through floating point is. */
#define GAP_TOLERANCE 1000000000
#define INVERSE_EPSILON_LIMIT 1000
#define RATIO_DECIMALS 12

typedef struct figure {
    const char *key;
    wide units, denominator;
} figure;

static const figure *first_misstated(json_object *object, const figure *figures, size_t count) {
    for (size_t index = 0; index < count; index++)
        if (misstates(object, figures[index].key, figures[index].units, figures[index].denominator))
            return &figures[index];
    return NULL;
}

/* ---- Kinds ---- */

static bool misstates_limit(json_object *object, const char *key, int64_t limit) {
    return limit < 0 ? member_of(object, key) != NULL : misstates(object, key, limit, 1);
}

static bool misstates_name(json_object *object, const char *key, const char *name) {
    json_object *value = member_of(object, key);
    if (!has_member(object, key) || name == NULL)
        return value != NULL;
    return !is_text(value, name) &&
           (value == NULL || text_of(value) != NULL || strcmp(json_object_get_string(value), name) != 0);
}

static const char *misstated_trait(const terms *terms, json_object *object, const gcbp_kind *kind) {
    if (misstates_name(object, "id", kind->id))
        return "id";
    if (misstates_name(object, "group", kind->group))
        return "group";
    if (misstates_limit(object, "stock", kind->stock))
        return "stock";
    if (misstates_limit(object, "max_items", kind->max_items))
        return "max_items";
    return has_member(object, "limits") && !states_uses(terms, member_of(object, "limits"), kind->limits) ? "limits"
                                                                                                          : NULL;
}

verdict check_kind_claims(check *check, json_object *object, size_t kind_index, const answer_tally *tally) {
    const terms *terms = check->terms;
    if (kind_index >= terms->kind_count)
        return VERDICT_HOLDS; /* The caller compares the lengths. */
    if (!json_object_is_type(object, json_type_object))
        return REJECT(check, "kind %zu of the answer is not a JSON object", kind_index);
    const gcbp_kind *kind = &terms->kinds[kind_index];
    const figure figures[] = {{"capacity", kind->capacity, terms->size_denominator},
                              {"trim", kind->trim, terms->size_denominator},
                              {"used", tally->used[kind_index], 1},
                              {"cost", tally->kind_costs[kind_index], terms->cost_denominator}};
    const figure *wrong = first_misstated(object, figures, sizeof figures / sizeof *figures);
    if (wrong != NULL)
        return REJECT(check, "the answer misstates \"%s\" of the kind '%.60s', which is %s", wrong->key, kind->id,
                      numeral_of(wrong->units, wrong->denominator).text);
    const char *trait = misstated_trait(terms, object, kind);
    return trait == NULL ? VERDICT_HOLDS
                         : REJECT(check, "the answer misstates \"%s\" of the kind '%.60s'", trait, kind->id);
}

/* ---- Totals ---- */

static figure preferred_figure(const terms *terms, json_object *preference, const answer_tally *tally) {
    if (is_text(preference, "patterns"))
        return (figure){"prefer_value", (wide)tally->distinct_patterns.count, 1};
    return (figure){"prefer_value", is_text(preference, "offcut") ? tally->longest_offcut : tally->largest_load,
                    terms->size_denominator};
}

static verdict check_totals(check *check, json_object *members, const answer_tally *tally) {
    const terms *terms = check->terms;
    const figure totals[] = {{"cost", tally->cost, terms->cost_denominator},
                             {"bins", tally->bins, 1},
                             {"items", tally->packed_items, 1},
                             {"unpacked_items", tally->unpacked_items, 1},
                             {"unpacked_size", tally->shortfall.size, terms->size_denominator},
                             {"capacity", terms->capacity, terms->size_denominator},
                             {"spacing", terms->spacing, terms->size_denominator},
                             preferred_figure(terms, member_of(members, "prefer"), tally)};
    const figure *wrong = first_misstated(members, totals, sizeof totals / sizeof *totals);
    return wrong == NULL ? VERDICT_HOLDS
                         : REJECT(check, "the answer misstates \"%s\", which is %s", wrong->key,
                                  numeral_of(wrong->units, wrong->denominator).text);
}

/* ---- Bounds. They cannot be confirmed here, but must agree with the packing and with each other. ---- */

/* Each is -1 if the answer does not state it. */
typedef struct stated_bounds {
    wide cost, unpacked_size;
} stated_bounds;

static bool read_bound(json_object *members, const char *key, wide denominator, wide most, wide *bound) {
    json_object *value = member_of(members, key);
    *bound = read_units(value, denominator);
    return value == NULL || (*bound >= 0 && *bound <= most);
}

static bool is_true_gap(json_object *value, wide cost, wide bound) {
    const wide scale = power_of_ten(NUMBER_DIGITS);
    fraction stated;
    if (bound < 0 || !read_fraction(value, &stated) || (stated.numerator == 0) != (cost == bound))
        return false;
    bool exact = true;
    wide given = fraction_scaled_up(stated, scale, scale, &exact);
    wide gap = cost == bound ? 0 : fraction_scaled_up((fraction){cost - bound, cost}, scale, scale, &exact);
    return given >= 0 && (given > gap ? given - gap : gap - given) <= gap / GAP_TOLERANCE + 1;
}

static bool has_size_zero(const check *check) {
    for (size_t index = 0; index < check->instance->size_count; index++)
        if (terms_true_size(check->terms, check->instance->sizes[index]) == 0)
            return true;
    return false;
}

/* A stock can be short by items of size 0 alone. */
static bool is_true_status(const check *check, json_object *status, const answer_tally *tally,
                           stated_bounds bounds) {
    if (tally->unpacked_items == 0)
        return is_text(status, bounds.cost == tally->cost ? "optimal" : "feasible");
    if (is_text(status, "short"))
        return bounds.unpacked_size != 0 || has_size_zero(check);
    return is_text(status, "unknown") && bounds.unpacked_size <= 0;
}

static verdict check_bounds(check *check, json_object *members, const answer_tally *tally, stated_bounds *bounds) {
    const terms *terms = check->terms;
    json_object *status = member_of(members, "status"), *gap = member_of(members, "gap");
    wide certified = -1;
    if (!read_bound(members, "lower_bound", terms->cost_denominator, tally->cost, &bounds->cost))
        return REJECT(check, "the answer's \"lower_bound\" is above its cost, or is no possible cost");
    if (!read_bound(members, "certified_bound", terms->cost_denominator,
                    bounds->cost < 0 ? tally->cost : bounds->cost, &certified))
        return REJECT(check, "the answer's \"certified_bound\" is above its lower bound, or is no possible cost");
    if (!read_bound(members, "unpacked_bound", terms->size_denominator, tally->shortfall.size,
                    &bounds->unpacked_size))
        return REJECT(
            check, "the answer's \"unpacked_bound\" is above the size that it leaves out, or is no possible size");
    if (status != NULL && !is_true_status(check, status, tally, *bounds))
        return REJECT(check, "the answer's \"status\" does not agree with %s",
                      tally->unpacked_items == 0 ? "its cost and its lower bound"
                                                 : "what it leaves out and its \"unpacked_bound\"");
    if (gap != NULL && !is_true_gap(gap, tally->cost, bounds->cost))
        return REJECT(check, "the answer's \"gap\" does not agree with its cost and its lower bound");
    bool is_open = (bounds->cost >= 0 && bounds->cost < tally->cost) ||
                   (bounds->unpacked_size >= 0 && bounds->unpacked_size < tally->shortfall.size);
    if (is_open && is_text(member_of(members, "stopped"), "proved"))
        return REJECT(check, "the answer's \"stopped\" is \"proved\", but its bounds leave a gap");
    return VERDICT_HOLDS;
}

/* ---- The scheme's guarantee: cost <= (1 + 8/q + 10/q^2) OPT + (2 + q) f(1), with q = 1/epsilon ---- */

static bool keeps_guarantee(const instance *instance, int64_t q, wide cost, wide optimum) {
    int64_t square = q * q, ratio = square + 8 * q + 10;
    return cost <=
           optimum / square * ratio + optimum % square * ratio / square + (wide)(2 + q) * instance->levels[0].cost;
}

/* Next fit, up to the count that is cheapest per item. The optimum is at most this. */
static wide cost_of_next_fit(const instance *instance) {
    level best = instance->levels[0];
    for (size_t index = 1; index < instance->level_count; index++)
        if ((wide)instance->levels[index].cost * best.most < (wide)best.cost * instance->levels[index].most)
            best = instance->levels[index];
    wide cost = 0;
    int64_t items = 0, room = instance->capacity;
    for (size_t index = 0; index < instance->size_count; index++) {
        int64_t size = instance->sizes[index], left = instance->counts[index];
        int64_t taken = smaller(smaller(left, best.most - items), size == 0 ? left : room / size);
        items += taken;
        room -= taken * size;
        if ((left -= taken) == 0)
            continue;
        int64_t each = size == 0 ? best.most : smaller(best.most, instance->capacity / size),
                full_bins = (left - 1) / each;
        cost += instance_bin_cost(instance, items) + (wide)full_bins * instance_bin_cost(instance, each);
        items = left - full_bins * each;
        room = instance->capacity - items * size;
    }
    return cost + instance_bin_cost(instance, items);
}

static verdict check_scheme(check *check, json_object *scheme, wide cost, wide bound) {
    const instance *instance = check->instance;
    fraction epsilon;
    if (!instance_is_plain(instance))
        return REJECT(check, "the answer has figures of \"aptas\", which does not cover this problem");
    if (!read_fraction(member_of(scheme, "epsilon"), &epsilon) || epsilon.numerator == 0 ||
        epsilon.denominator % epsilon.numerator != 0 ||
        epsilon.denominator / epsilon.numerator > INVERSE_EPSILON_LIMIT)
        return REJECT(check, "the answer's \"aptas\" needs an \"epsilon\" whose inverse is whole, and at most %d",
                      INVERSE_EPSILON_LIMIT);
    int64_t q = (int64_t)(epsilon.denominator / epsilon.numerator);
    const figure terms[] = {{"ratio",
                             ceiling_divide((q * q + 8 * q + 10) * power_of_ten(RATIO_DECIMALS), (wide)q * q),
                             power_of_ten(RATIO_DECIMALS)},
                            {"additive", (wide)(2 + q) * instance->levels[0].cost, check->terms->cost_denominator}};
    const figure *wrong = first_misstated(scheme, terms, sizeof terms / sizeof *terms);
    if (wrong != NULL)
        return REJECT(check, "the answer misstates the \"%s\" of its guarantee, which is %s", wrong->key,
                      numeral_of(wrong->units, wrong->denominator).text);
    json_object *guarantee = member_of(scheme, "guarantee");
    bool holds =
        guarantee == NULL || is_text(guarantee, "unproven") ||
        (is_text(guarantee, "bound") && keeps_guarantee(instance, q, cost, bound < 0 ? 0 : bound)) ||
        (is_text(guarantee, "exhaustive") && keeps_guarantee(instance, q, cost, cost_of_next_fit(instance)));
    return holds ? VERDICT_HOLDS : REJECT(check, "the answer's \"guarantee\" does not hold at its cost");
}

verdict check_claims(check *check, json_object *members, const answer_tally *tally, wide *stated_bound) {
    stated_bounds bounds = {-1, -1};
    json_object *scheme = member_of(members, "aptas");
    if (check_totals(check, members, tally) != VERDICT_HOLDS ||
        check_bounds(check, members, tally, &bounds) != VERDICT_HOLDS)
        return VERDICT_FALSE;
    *stated_bound = bounds.cost;
    return scheme == NULL ? VERDICT_HOLDS : check_scheme(check, scheme, tally->cost, bounds.cost);
}
