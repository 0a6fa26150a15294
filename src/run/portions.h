/* Improving a packing whose LP would have too many rows: solve a portion of its bins afresh, which has few sizes
 * and few limited kinds, with the stock that the other bins leave. */
#ifndef GCBP_RUN_PORTIONS_H
#define GCBP_RUN_PORTIONS_H

#include "search/search.h"

/* Goes on until some portions in a row have not helped. The search holds a packing, and `quick` ends by itself. The
 * instance has kinds and no resources. What the packing leaves out stays out. */
void repack_portions(search *search, solver *quick);

#endif
