#include "exact/corner/residues.h"

static int64_t modulo(wide value, int64_t modulus) {
    int64_t rest = value == (int64_t)value ? (int64_t)value % modulus : (int64_t)(value % modulus);
    return rest < 0 ? rest + modulus : rest;
}

/* Entries of a form are below 2^60, and those of a vector below 2^62. */
static int64_t apply_form(const lattice *lattice, size_t factor, const int64_t *vector) {
    wide sum = 0;
    for (size_t row = 0; row < lattice->rows; row++)
        sum += (wide)lattice->forms[factor][row] * vector[row];
    return modulo(sum, lattice->moduli[factor]);
}

/* ---- Lattices ----
 *
 * In the coordinates of its forms, a lattice is spanned by the columns of a diagonal matrix. A new vector adds a
 * column, and Euclid's algorithm on rows and columns makes the matrix diagonal again. Steps on columns keep the
 * lattice, and steps on rows change the forms with them. Everything may be taken modulo the period.
 */

typedef struct span {
    lattice *lattice;
    int64_t entries[BASIS_ROW_LIMIT][BASIS_ROW_LIMIT + 1];
} span;

/* One of Euclid's steps: takes a multiple of the kept entry from the other, and then swaps them if asked to. */
static void reduce_pair(int64_t *kept, int64_t *other, int64_t quotient, bool swaps, int64_t period) {
    int64_t rest = modulo(*other - (wide)quotient * *kept, period);
    *other = swaps ? *kept : rest;
    *kept = swaps ? rest : *kept;
}

static void clear_below(span *span, size_t corner, size_t factor) {
    lattice *lattice = span->lattice;
    int64_t *kept = span->entries[corner], *other = span->entries[factor];
    while (other[corner] != 0) {
        int64_t quotient = kept[corner] == 0 ? 0 : other[corner] / kept[corner];
        bool swaps = other[corner] != quotient * kept[corner];
        for (size_t place = corner; place <= lattice->factor_count; place++)
            reduce_pair(&kept[place], &other[place], quotient, swaps, lattice->period);
        for (size_t row = 0; row < lattice->rows; row++)
            reduce_pair(&lattice->forms[corner][row], &lattice->forms[factor][row], quotient, swaps,
                        lattice->period);
    }
}

/* Returns whether that has changed the corner's column. */
static bool clear_beside(span *span, size_t corner, size_t place) {
    const int64_t *top = span->entries[corner];
    bool has_changed = false;
    while (top[place] != 0) {
        int64_t quotient = top[corner] == 0 ? 0 : top[place] / top[corner];
        bool swaps = top[place] != quotient * top[corner];
        for (size_t factor = corner; factor < span->lattice->factor_count; factor++)
            reduce_pair(&span->entries[factor][corner], &span->entries[factor][place], quotient, swaps,
                        span->lattice->period);
        has_changed |= swaps;
    }
    return has_changed;
}

void lattice_extend(lattice *lattice, const int64_t *vector) {
    size_t factors = lattice->factor_count, first = 0;
    while (first < factors && apply_form(lattice, first, vector) == 0)
        first++;
    if (first == factors)
        return;
    span span = {.lattice = lattice};
    for (size_t factor = 0; factor < factors; factor++) {
        span.entries[factor][factor] = lattice->moduli[factor] % lattice->period;
        span.entries[factor][factors] = apply_form(lattice, factor, vector);
    }
    for (size_t corner = 0; corner < factors; corner++)
        for (bool has_changed = true; has_changed;) {
            has_changed = false;
            for (size_t factor = corner + 1; factor < factors; factor++)
                clear_below(&span, corner, factor);
            for (size_t place = corner + 1; place <= factors; place++)
                has_changed |= clear_beside(&span, corner, place);
        }
    lattice->factor_count = 0;
    for (size_t factor = 0; factor < factors; factor++) {
        int64_t modulus = (int64_t)greatest_common_divisor(span.entries[factor][factor], lattice->period);
        lattice->moduli[lattice->factor_count] = modulus;
        for (size_t row = 0; row < lattice->rows; row++)
            lattice->forms[lattice->factor_count][row] = lattice->forms[factor][row] % modulus;
        lattice->factor_count += modulus > 1;
    }
}

void lattice_of_basis(lattice *lattice, const basis *basis) {
    *lattice = (struct lattice){.rows = basis->rows,
                                .factor_count = basis->determinant > 1 ? basis->rows : 0,
                                .period = basis->determinant};
    for (size_t factor = 0; factor < lattice->factor_count; factor++) {
        lattice->moduli[factor] = lattice->period;
        lattice->forms[factor][factor] = 1;
    }
    for (size_t member = 0; member < basis->rows; member++)
        lattice_extend(lattice, basis->members[member].coefficients);
}

/* ---- Residues ---- */

/* The top bit of the word stays clear. */
static bool add_field(residues *residues, int *shift, int64_t modulus, size_t row) {
    int width = 64 - __builtin_clzll(2 * (uint64_t)modulus - 1);
    if (*shift + width > 63)
        return false;
    residues->fields[residues->field_count++] =
        (struct residue_field){*shift, row, ((UINT64_C(1) << width) - 1) << *shift, (uint64_t)modulus << *shift};
    *shift += width;
    return true;
}

bool residues_open(residues *residues, const lattice *lattice, const int64_t *limits, const bool *is_watched) {
    *residues = (struct residues){.lattice = lattice};
    int shift = 0;
    for (size_t factor = 0; factor < lattice->factor_count; factor++) {
        if (!add_field(residues, &shift, lattice->moduli[factor], 0))
            return false;
        residues->moduli += residues->fields[factor].modulus;
    }
    for (size_t row = 0; row < lattice->rows; row++)
        if (is_watched[row] && !add_field(residues, &shift, limits[row] + 1, row))
            return false;
    return true;
}

residue residue_of(const residues *residues, const int64_t *vector) {
    residue packed = 0;
    for (size_t index = 0; index < residues->field_count; index++) {
        const struct residue_field *field = &residues->fields[index];
        uint64_t value =
            (uint64_t)(index < residues->lattice->factor_count ? apply_form(residues->lattice, index, vector)
                                                               : vector[field->row]);
        if (value >= field->modulus >> field->shift)
            return NO_RESIDUE;
        packed |= value << field->shift;
    }
    return packed;
}
