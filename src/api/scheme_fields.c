#include "api/scheme_fields.h"

#include "aptas/aptas.h"

/* The ratio is rounded up, so that it is a plain number and still true. */
#define RATIO_DECIMALS 12

static const char *name_of_extension(const instance *instance) {
    if (instance->kind_count > 1)
        return "several kinds of bin";
    if (instance->resource_count > 0)
        return "resources";
    return instance->kinds[0].stock != UNLIMITED_STOCK ? "a limited stock" : "groups";
}

gcbp_error scheme_fields_solve(search *search, wide cost_denominator, gcbp_result *result, failure *failure) {
    static const char *const guarantees[] = {
        [GUARANTEE_UNPROVEN] = "unproven", [GUARANTEE_BOUND] = "bound", [GUARANTEE_EXHAUSTIVE] = "exhaustive"};
    if (!instance_is_plain(search->instance))
        return fail(failure, GCBP_ERROR_INPUT,
                    "the method aptas is the paper's scheme, which does not cover %s; use the method auto",
                    name_of_extension(search->instance));
    aptas_report report;
    gcbp_error error = aptas_solve(search, &report, failure);
    if (error != GCBP_OK)
        return error;
    int64_t q = search->settings.inverse_epsilon;
    result_set_text(result, "method", "aptas");
    result_set_number(result, "aptas.epsilon", 1, q);
    result_set_number(result, "aptas.ratio",
                      ceiling_divide(aptas_scaled_ratio(q) * power_of_ten(RATIO_DECIMALS), (wide)q * q),
                      power_of_ten(RATIO_DECIMALS));
    result_set_number(result, "aptas.additive", aptas_additive_term(search->instance, q), cost_denominator);
    result_set_text(result, "aptas.guarantee", guarantees[report.guarantee]);
    result_set_number(result, "aptas.guesses", report.guesses, 1);
    result_set_number(result, "aptas.sparse_items", report.sparse_items, 1);
    result_set_number(result, "aptas.sparse_cost", report.sparse_cost, cost_denominator);
    result_set_number(result, "aptas.dense_items", report.dense_items, 1);
    result_set_number(result, "aptas.dense_cost", report.dense_cost, cost_denominator);
    result_set_number(result, "aptas.supplementary_bins", report.supplementary_bins, 1);
    result_set_number(result, "aptas.leftover_bins", report.leftover_bins, 1);
    return GCBP_OK;
}
