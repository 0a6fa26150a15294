/* Whole vectors modulo a lattice of full rank. They form a finite group, a product of cyclic ones, and each
 * *residue* is packed into one word, with a field for each factor. A *watched* row has a field as well, which adds
 * its entries exactly, up to the row's limit. */
#ifndef GCBP_EXACT_CORNER_RESIDUES_H
#define GCBP_EXACT_CORNER_RESIDUES_H

#include "exact/corner/basis.h"

typedef struct lattice {
    size_t rows, factor_count;
    int64_t period;                  /* this multiple of any vector lies in the lattice */
    int64_t moduli[BASIS_ROW_LIMIT]; /* by factor, each at least 2 */
    int64_t forms[BASIS_ROW_LIMIT]
                 [BASIS_ROW_LIMIT]; /* by factor: all vanish, by their moduli, on the lattice alone */
} lattice;

/* The whole combinations of the members. */
void lattice_of_basis(lattice *lattice, const basis *basis);

/* Makes it the least lattice that also holds this vector. */
void lattice_extend(lattice *lattice, const int64_t *vector);

typedef uint64_t residue;

/* The sum or difference when it leaves the range of a watched row. */
#define NO_RESIDUE UINT64_MAX

typedef struct residues {
    const lattice *lattice;
    size_t field_count;
    struct residue_field {
        int shift;
        size_t row;             /* if watched */
        uint64_t mask, modulus; /* both shifted; the mask has room for the sum of two values */
    } fields[2 * BASIS_ROW_LIMIT];
    residue moduli; /* of all factors together */
} residues;

/* False if a word is too short. `limits` and `is_watched` are by row. The lattice must stay as it is. */
bool residues_open(residues *residues, const lattice *lattice, const int64_t *limits, const bool *is_watched);

/* NO_RESIDUE if an entry lies outside the range of its watched row. */
residue residue_of(const residues *residues, const int64_t *vector);

static inline residue residue_sum(const residues *residues, residue left, residue right) {
    residue sum = left + right;
    for (size_t index = 0; index < residues->field_count; index++) {
        const struct residue_field *field = &residues->fields[index];
        bool is_beyond = (sum & field->mask) >= field->modulus;
        if (index < residues->lattice->factor_count)
            sum -= is_beyond ? field->modulus : 0;
        else if (is_beyond)
            return NO_RESIDUE;
    }
    return sum;
}

static inline residue residue_difference(const residues *residues, residue left, residue right) {
    for (size_t index = residues->lattice->factor_count; index < residues->field_count; index++)
        if ((left & residues->fields[index].mask) < (right & residues->fields[index].mask))
            return NO_RESIDUE;
    return residue_sum(residues, left + residues->moduli - right, 0);
}

#endif
