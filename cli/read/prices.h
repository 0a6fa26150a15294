/* The cost of a kind, which is a price such as 41,50 € or any SPEC. */
#ifndef GCBP_CLI_READ_PRICES_H
#define GCBP_CLI_READ_PRICES_H

#include "read/tables/spelling.h"

#define PRICE_ADVICE                                                                                               \
    "write one price with a decimal point, as in 41.50, or costs by count as tiers, as in 1:41,2:50"

/* Whether the text is like 41,50: one price, or the costs of one and of two items. */
bool price_has_two_parts(span value);

/* Whether a heading or a cell, such as "Price per m" or "6.90/ft", speaks of a length, a mass or a volume. */
bool price_is_by_measure(span text);

/* Warns if the column's prices are "per" something that is not known to be a bin, or a time. */
void price_check_basis(const table *layout, size_t column);

/* Settles the column's decimal mark if its file shows one. */
void prices_settle_mark(spelling *column);

/* The row's cost as the library reads it. `*text` points into the row or into `spare`. */
bool price_read(spelling *column, const record *row, numeral *spare, span *text);

#endif
