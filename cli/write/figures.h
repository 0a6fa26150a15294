/* Lengths and sums of money as people read them. Sums over many bins can pass 64 bits. */
#ifndef GCBP_CLI_WRITE_FIGURES_H
#define GCBP_CLI_WRITE_FIGURES_H

#include "write/answer.h"

typedef char figure[2 * GCBP_NUMBER_LENGTH];

/* A decimal if there is a finite one, and else a fraction in its lowest terms. */
span figure_exact(wide numerator, wide denominator, figure text);

/* "1250.5", or 5' 3 1/2" if lengths came so. A fraction with long terms is rounded, and starts with "~". */
span figure_any_size(const answer *solved, wide size, figure text);

/* The same, but quick for decimals. */
static inline span figure_size(const answer *solved, wide size, figure text) {
    bool is_plain = solved->inches_per_unit == 0 && solved->size_unit != 0 && size <= INT64_MAX;
    return is_plain ? answer_size(solved, (int64_t)size, text) : figure_any_size(solved, size, text);
}

/* The same with its unit: "1250.5 mm". */
span figure_measure(const answer *solved, wide size, figure text);

/* Prices that have decimals get at least two. */
span figure_cost(const answer *solved, wide cost, figure text);

/* "12/16": a bin's use of a resource, and its limit. */
span figure_use(const answer *solved, const gcbp_pattern *pattern, size_t resource, figure text);

#endif
