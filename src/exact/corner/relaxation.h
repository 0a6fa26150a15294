/* The corner relaxation (R. E. Gomory, 1965), for few sizes with large counts. There the LP's bound is weak only
 * because bins come in whole numbers, and a split merely moves its solution a little way along an edge.
 *
 * Take a basis B at whose exact duals y no variable has a negative reduced cost r. Every packing x has
 *
 *     cost = y b + sum of r(j) x(j),   and   sum of A(j) x(j) = b  modulo the lattice of B's columns.
 *
 * So a shortest path to the residue of b, with a move of length r(j) for each variable, bounds the cost. Only the
 * bins with r(j) up to the path's length need be listed. The basis makes up the rest of b in whole numbers, and if
 * none of those is negative, that is a packing at the bound.
 *
 * A negative number mostly comes of a row with a small limit, such as a rare size. That row is then *watched*: the
 * path must meet its limit exactly, as every packing does (after L. A. Wolsey, 1971).
 */
#ifndef GCBP_EXACT_CORNER_RELAXATION_H
#define GCBP_EXACT_CORNER_RELAXATION_H

#include "exact/master/master.h"

/* Raises `bound`, which is in steps and holds for the master's node, as far as the work lets it, and offers the
 * packings that it finds. The master is for the whole instance, solved to its optimum, and as basis_open needs it.
 */
void corner_relax(master *master, int64_t work, wide *bound);

#endif
