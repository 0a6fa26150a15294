#ifndef GCBP_CLI_WRITE_HTML_CHARTS_H
#define GCBP_CLI_WRITE_HTML_CHARTS_H

#include "write/answer.h"

/* The cost of a bin by its number of items, if it depends on that; and the cost and the bound over time, if the
 * search was long enough to have a course. */
bool put_charts(const answer *solved, output *out);

#endif
