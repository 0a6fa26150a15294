/* What the two drivers share: the best packing's figures, the guarantee, and the default solver as a guide. */
#ifndef GCBP_APTAS_SCHEME_H
#define GCBP_APTAS_SCHEME_H

#include "aptas/dense.h"
#include "aptas/guarantee.h"
#include "aptas/sparse.h"

typedef struct scheme {
    search *search;
    rounded_costs costs;
    aptas_report report;
    bool ran_out_of_time; /* in some step, so the answer depends on the clock */
} scheme;

/* Offers the bins of both stages as one packing. False when memory is short. */
bool scheme_offer(scheme *scheme, const guess *guess, const sparse_result *sparse, const dense_result *dense);

bool scheme_meets_guarantee(const scheme *scheme);

/* A child search for one step. It gets half of the time left, so that later steps have some. */
void scheme_open_step(scheme *scheme, search *step);
void scheme_close_step(scheme *scheme, search *step);

/* The default solver's work so far. Zero-initialise one; its packing never reaches the scheme's search. */
typedef struct guide {
    packing bins;
    wide cost, bound;
} guide;

typedef enum guide_effort { GUIDE_QUICK, GUIDE_COMPLETE } guide_effort;

/* One step, which ends early once the guide's gap is at most `gap`. False when memory is too short for any packing.
 */
bool scheme_improve_guide(scheme *scheme, guide *guide, guide_effort effort, double gap);

#endif
