/* A lower bound for costs that are near to concave, where the best bins are the most crowded. */
#ifndef GCBP_BOUNDS_KARAMATA_H
#define GCBP_BOUNDS_KARAMATA_H

#include "bounds/rates.h"

/* A cost that every packing reaches. It is 0 when memory is short, or when bins far outnumber the sizes. */
wide karamata_bound(const rates *rates);

#endif
