/* Groups that share limited stock, solved one by one all the same.
 *
 * Charge p(k) >= 0 for each bin of a shared kind k, and let every group have all the stock. A packing that keeps
 * the stock pays at most the sum of p(k) * stock(k) in charges. So it costs at least the sum of the groups' bounds,
 * less that (Lagrange). The first prices are 0. The next ones, and the packings, come from a menu of all that the
 * groups' searches have found.
 */
#ifndef GCBP_RUN_SHARED_STOCK_H
#define GCBP_RUN_SHARED_STOCK_H

#include "search/search.h"

/* Improves the search's packing and bound. It must hold a packing, and have no allowance or forfeits. `quick` must
 * end by itself. `complete`, which may be NULL, gets the groups if the stock turns out not to bind. With
 * `sets_prices` false it tries only the prices of 0. It leaves some of the time to other methods. */
void solve_with_shared_stock(search *search, solver *quick, solver *complete, bool sets_prices);

#endif
