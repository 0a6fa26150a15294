/* Packs the items of many lots again, by taking the well-filled pattern that can be cut most often, then the next,
 * and so on (Haessler, 1975). The solver packs what the longest harmless run of these leaves (Yanasse and Limeira,
 * 2006). */
#ifndef GCBP_PREFER_SEQUENTIAL_H
#define GCBP_PREFER_SEQUENTIAL_H

#include "prefer/lots.h"

/* The lots are of one group. They are replaced if the result has no more patterns at no more cost, with blanks
 * where it has fewer. */
void sequential_recut(lots *lots, lot *first, size_t count);

#endif
