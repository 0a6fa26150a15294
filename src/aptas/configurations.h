/* Section 5.2: the configurations of dense bins, and three ways to come by them.
 *
 * A configuration says how many large items of each rounded size a bin holds, and at which level of g it is paid
 * for. We store it as a pattern: entry z counts the large size z, and a last entry, with the index large_count,
 * counts the places that the level leaves for small items. */
#ifndef GCBP_APTAS_CONFIGURATIONS_H
#define GCBP_APTAS_CONFIGURATIONS_H

#include "aptas/rounded.h"
#include "search/search.h"

typedef struct configuration {
    const entry *large;
    size_t large_count;
    double cost;    /* zeta */
    int64_t places; /* omega, or the number of small items if that is lower */
    int64_t room;   /* rho */
} configuration;

configuration configuration_at(const rounded_instance *rounded, const packing *configurations, size_t index);

/* How many small items of size `threshold` the configuration takes, as a fraction. */
static inline double configuration_supply(configuration configuration, int64_t threshold) {
    double places = (double)configuration.places;
    double room = (double)configuration.room;
    return places * (double)threshold <= room ? places : room / (double)threshold;
}

/* Whether the MILP must take a whole number of bins that cost `cost`, when the dearest bin costs `omega`. */
bool configuration_is_expensive(double cost, double omega, int64_t q);

/* The functions below append to `found`, and return false when memory is short. `top_level` is the guess Omega. */

/* Every configuration with at most `most_large` large items. */
bool configurations_list(const rounded_instance *rounded, size_t top_level, int64_t most_large, packing *found);

/* The integer solution that the proofs of Lemmas 5 and 8 make from the dense bins that the guess was read off. */
bool configurations_read_off(const rounded_instance *rounded, const packing *guide_bins, packing *found);

/* The dual values of the MILP's relaxation, in cost units, and the large items that are still to be packed. */
typedef struct configuration_prices {
    const double *large_prices;
    const double *large_demands;
    size_t threshold_count;
    const int64_t *thresholds;
    const double *threshold_prices;
} configuration_prices;

/* Some configurations that are worth more than they cost at these prices. It searches on a grid of loads, so it can
 * miss some. Adds what it does to `*work`, and gives up when the search stops. */
bool configurations_price(search *search, const rounded_instance *rounded, size_t top_level,
                          const configuration_prices *prices, packing *found, int64_t *work);

#endif
