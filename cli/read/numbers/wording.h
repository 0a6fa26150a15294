/* The words that a price list puts around its numbers. Each function gives other text back unchanged. */
#ifndef GCBP_CLI_READ_NUMBERS_WORDING_H
#define GCBP_CLI_READ_NUMBERS_WORDING_H

#include "base/span.h"

/* The "5 kg" of "up to 5 kg", "2-5 kg" or "5 kg or less". A range must be one of mass, as 5-6 may be feet and
 * inches. */
span upper_bound(span value, bool is_mass);

/* The "$5" of "$5 each" or "$5.-", and 0 for "free". */
span bare_price(span value);

#endif
