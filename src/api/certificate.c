#include "api/certificate.h"

#include <stdlib.h>

#include "base/tuning.h"
#include "run/certify.h"
#include "verify/counting_bound.h"
#include "verify/covering_bound.h"
#include "verify/pairs_bound.h"
#include "verify/proof/certificate_check.h"

void certificate_reserve_time(search *search) {
    if (search->instance->groups != NULL)
        search->deadline = search->start + CERTIFIED_SEARCH_SHARE * search->settings.time_limit;
}

/* What needs no more than version 1 is written in it, so that older releases can check it. */
static void write_certificate(gcbp_result *result, int version, const char *argument, claims *claims) {
    const terms *terms = &result->solved.terms;
    text whole = {.lacked_memory = claims->steps.lacked_memory};
    text_append(&whole, "{\"format\": \"gcbp-certificate\", \"version\": ");
    text_append_number(&whole, version, 1);
    text_append(&whole, ", \"bound\": \"");
    text_append_number(&whole, claims->bound, terms->cost_denominator);
    if (claims->least_shortfall.size > 0) {
        text_append(&whole, "\", \"unpacked_bound\": \"");
        text_append_number(&whole, claims->least_shortfall.size, terms->size_denominator);
    }
    text_append(&whole, "\", \"argument\": \"");
    text_append(&whole, argument);
    bool has_steps = claims->steps.length > 0;
    text_append(&whole, has_steps ? "\", \"nodes\": [" : "\"");
    text_append(&whole, has_steps ? claims->steps.characters + 1 : "");
    text_append(&whole, has_steps ? "\n]}\n" : "}\n");
    result_adopt_text(result, "certificate", text_finish(&whole));
}

/* What the verifier proves by itself. Returns the name of its argument, or NULL when memory is short. */
static const char *find_own_claims(const gcbp_result *result, const search *search, claims *own) {
    if (instance_is_plain(search->instance)) {
        wide by_class = verify_pairs_bound(search->instance), by_counting = verify_counting_bound(search->instance);
        own->bound = by_class >= by_counting ? by_class : by_counting;
        return by_class >= by_counting ? "classification" : "counting";
    }
    covering_bounds bounds;
    if (!verify_covering_bounds(search->instance, &result->solved.terms, search->shortfall, &bounds))
        return NULL;
    *own = (claims){.least_shortfall.size = bounds.unpacked_size, .bound = bounds.cost};
    return "covering";
}

void certificate_set_fields(gcbp_result *result, search *search) {
    claims own = {0}, found = {0};
    const char *argument = find_own_claims(result, search, &own);
    if (argument == NULL) {
        result->lacked_memory = true;
        return;
    }
    search->deadline = search->start + search->settings.time_limit;
    if ((own.bound < search->bound || own.least_shortfall.size < search->least_shortfall.size) &&
        search->stopped != STOP_MEMORY)
        found = certify(search);
    /* The verifier takes the better of each bound. */
    if (found.bound > own.bound || found.least_shortfall.size > own.least_shortfall.size)
        write_certificate(result, CERTIFICATE_VERSION, "search", &found);
    else
        write_certificate(result, instance_is_plain(search->instance) ? 1 : CERTIFICATE_VERSION, argument, &own);
    free(found.steps.characters);
    /* A proof can beat a search that was cut short. */
    wide bound = found.bound > own.bound ? found.bound : own.bound;
    result_set_number(result, "certified_bound", bound, result->solved.terms.cost_denominator);
    search->bound = bound > search->bound ? bound : search->bound;
    wide size = found.least_shortfall.size > own.least_shortfall.size ? found.least_shortfall.size
                                                                      : own.least_shortfall.size;
    if (size > search->least_shortfall.size)
        search->least_shortfall = (shortfall){size, 0};
}
