/* Problem.add_sizes and set_uses: from a list or an array to the library, in batches over a power of ten. */
#include "binding.h"

#include <string.h>

#include "shortest.h"

#define BATCH_LENGTH 2048
#define BLOCK_LENGTH 128 /* entries of an array that are converted at once; it divides BATCH_LENGTH */
#define MOST_DECIMALS 18
#define NO_RESOURCE (-1)

typedef struct batch {
    gcbp_problem *problem;
    Py_ssize_t resource; /* whose uses these are; NO_RESOURCE for sizes */
    size_t first_row;
    const int64_t *counts; /* from the batch's first row on, or NULL */
    PyObject *spelt_types; /* a set: the types of the sizes that were read as text */
    int decimals;
    int64_t denominator; /* 10^decimals */
    size_t length;
    int64_t numerators[BATCH_LENGTH];
} batch;

/* Every function here that returns false has raised an exception. */
static bool hand_over(batch *batch, size_t length, const int64_t *numerators, int64_t denominator) {
    gcbp_problem *problem = batch->problem;
    gcbp_error error =
        batch->resource == NO_RESOURCE
            ? gcbp_add_sizes(problem, length, numerators, denominator, batch->counts)
            : gcbp_set_uses(problem, batch->resource, batch->first_row, length, numerators, denominator);
    batch->first_row += length;
    if (batch->counts != NULL)
        batch->counts += length;
    return succeeded(problem, error);
}

static bool flush(batch *batch) {
    size_t length = batch->length;
    batch->length = 0;
    return hand_over(batch, length, batch->numerators, batch->denominator) && PyErr_CheckSignals() == 0;
}

/* Takes in the numerators that were written after the batch's last. */
static inline bool keep(batch *batch, size_t length) {
    batch->length += length;
    return batch->length < BATCH_LENGTH || flush(batch);
}

static inline bool push(batch *batch, int64_t numerator) {
    batch->numerators[batch->length] = numerator;
    return keep(batch, 1);
}

static bool add_text(batch *batch, const char *text) {
    if (!flush(batch))
        return false;
    size_t row = batch->first_row++;
    if (batch->resource != NO_RESOURCE)
        return succeeded(batch->problem, gcbp_set_use(batch->problem, batch->resource, row, text));
    int64_t count = batch->counts == NULL ? 1 : *batch->counts++;
    return succeeded(batch->problem, gcbp_add_size(batch->problem, text, count));
}

static int64_t power_of_ten(int exponent) {
    int64_t power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* The exponent is within MOST_DECIMALS of 0, and if it is positive then digits * 10^exponent fits. */
static bool add_decimal(batch *batch, decimal number) {
    int places = number.exponent + batch->decimals;
    int64_t numerator = 0;
    if (places >= 0 && places <= MOST_DECIMALS &&
        !__builtin_mul_overflow(number.digits, power_of_ten(places), &numerator))
        return push(batch, numerator);
    if (!flush(batch))
        return false;
    batch->decimals = number.exponent < 0 ? -number.exponent : 0;
    batch->denominator = power_of_ten(batch->decimals);
    return push(batch, number.digits * power_of_ten(number.exponent));
}

static inline bool add_integer(batch *batch, int64_t value) {
    return batch->decimals == 0 ? push(batch, value) : add_decimal(batch, (decimal){value, 0});
}

static bool add_float_by_spelling(batch *batch, double value, bool is_single) {
    if (value > 0 && value < 1e18) {
        decimal number = shortest_decimal(value, is_single);
        if (number.exponent >= -MOST_DECIMALS)
            return add_decimal(batch, number);
    }
    char text[SHORTEST_LENGTH];
    shortest_text(value, is_single, text);
    return add_text(batch, text);
}

static inline uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double float_at(const void *values, size_t index, bool is_single) {
    return is_single ? ((const float *)values)[index] : ((const double *)values)[index];
}

/* Writes the numerators of some floats after the batch's last, and returns whether all are the shortest spellings.
 * No two decimals of up to 15 digits read as the same double (6 for a float), so one that reads as a value is its
 * shortest spelling. Dividing two exact numbers rounds as reading does; for a float that holds while the
 * denominator is itself a float, up to 10^10. Adding 2^52 leaves the nearest integer in the low bits, and anything
 * negative, large or not a number far out of range. The loop has no branch, so that it runs on vectors. */
static inline bool try_denominator(batch *batch, const void *values, size_t length, bool is_single) {
    const uint64_t largest = is_single ? 999999 : 999999999999999;
    double denominator = (double)batch->denominator;
    int64_t *restrict numerators = batch->numerators + batch->length;
    uint64_t doubt = is_single && batch->decimals > 10;
    for (size_t index = 0; index < length; index++) {
        double value = float_at(values, index, is_single) + 0.0; /* -0 becomes 0 */
        double shifted = value * denominator + 0x1p52, read = (shifted - 0x1p52) / denominator;
        uint64_t numerator = bits_of(shifted) - bits_of(0x1p52);
        doubt |=
            (bits_of(is_single ? (float)read : read) ^ bits_of(value)) | (numerator | (largest - numerator)) >> 63;
        numerators[index] = (int64_t)numerator;
    }
    return doubt == 0;
}

static inline bool add_float(batch *batch, const void *value, bool is_single) {
    return try_denominator(batch, value, 1, is_single)
               ? keep(batch, 1)
               : add_float_by_spelling(batch, float_at(value, 0, is_single), is_single);
}

static bool add_spelt_object(batch *batch, PyObject *size) {
    Py_INCREF(size); /* its __str__ could take it out of the caller's list */
    PyObject *spelling = PySet_Add(batch->spelt_types, (PyObject *)Py_TYPE(size)) == 0 ? PyObject_Str(size) : NULL;
    Py_DECREF(size);
    Py_ssize_t length = 0;
    const char *text = spelling == NULL ? NULL : PyUnicode_AsUTF8AndSize(spelling, &length);
    bool added = text != NULL && add_text(batch, strlen(text) == (size_t)length ? text : "\\0");
    Py_XDECREF(spelling);
    return added;
}

/* Anything but a plain int or float counts as what str() makes of it. */
static bool add_object(batch *batch, PyObject *size) {
    if (PyFloat_CheckExact(size))
        return add_float(batch, &(double){PyFloat_AsDouble(size)}, false);
    if (PyLong_CheckExact(size)) {
        int overflow = 0;
        int64_t value = PyLong_AsLongLongAndOverflow(size, &overflow);
        if (overflow == 0)
            return add_integer(batch, value);
    }
    return add_spelt_object(batch, size);
}

/* From a tuple or a list. The list is the caller's own, so its length is checked at each step. */
static bool add_objects(batch *batch, PyObject *sizes, Py_ssize_t length) {
    bool is_list = PyList_Check(sizes);
    for (Py_ssize_t index = 0; index < length; index++) {
        PyObject *size = is_list ? PyList_GetItem(sizes, index) : PyTuple_GetItem(sizes, index);
        if (size == NULL || !add_object(batch, size))
            return false;
        if (Py_SIZE(sizes) != length) {
            PyErr_SetString(PyExc_RuntimeError, "the list of sizes changed its length while it was read");
            return false;
        }
    }
    return true;
}

#define WIDEN(type)                                                                                                \
    for (size_t index = 0; index < length; index++)                                                                \
        numerators[index] = ((const type *)values)[index];                                                         \
    return true

/* Like try_denominator, for each kind of array. It fails only for floats. */
static bool try_block(batch *batch, const void *values, size_t length, char code) {
    int64_t *restrict numerators = batch->numerators + batch->length;
    switch (code) {
    case 'h':
        WIDEN(short);
    case 'H':
        WIDEN(unsigned short);
    case 'i':
        WIDEN(int);
    case 'I':
        WIDEN(unsigned);
    case 'f':
        return try_denominator(batch, values, length, true);
    default:
        return try_denominator(batch, values, length, false);
    }
}

static bool add_array(batch *batch, const Py_buffer *view, size_t length) {
    char code = view->format[0];
    if (code == 'q' || (code == 'l' && view->itemsize == sizeof(int64_t)))
        return hand_over(batch, length, view->buf, 1);
    if (code == '\0' || strchr("hHiIfd", code) == NULL) {
        PyErr_Format(PyExc_TypeError, "cannot read an array of format '%s'", view->format);
        return false;
    }
    bool added = true;
    for (size_t start = 0, block = 0; added && start < length; start += block) {
        const char *values = (const char *)view->buf + start * view->itemsize;
        block = BLOCK_LENGTH - batch->length % BLOCK_LENGTH;
        block = block < length - start ? block : length - start;
        if (try_block(batch, values, block, code))
            added = keep(batch, block);
        else
            for (size_t index = 0; added && index < block; index++)
                added = add_float(batch, values + index * view->itemsize, code == 'f');
    }
    return added;
}

static bool add_rows(gcbp_problem *problem, Py_ssize_t resource, PyObject *sizes, const Py_buffer *counts,
                     PyObject *spelt_types) {
    Py_buffer view = {0};
    bool is_array = !PyList_Check(sizes) && !PyTuple_Check(sizes);
    if (is_array && PyObject_GetBuffer(sizes, &view, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS) != 0)
        return false;
    Py_ssize_t length = is_array ? view.len / view.itemsize : Py_SIZE(sizes);
    batch batch = {.problem = problem,
                   .resource = resource,
                   .counts = counts->buf,
                   .spelt_types = spelt_types,
                   .denominator = 1};
    bool added = counts->buf == NULL || counts->len == length * (Py_ssize_t)sizeof(int64_t);
    if (added)
        added = (is_array ? add_array(&batch, &view, length) : add_objects(&batch, sizes, length)) && flush(&batch);
    else
        PyErr_SetString(PyExc_TypeError, "there must be one 64-bit count for each size");
    PyBuffer_Release(&view);
    return added;
}

/* Returns the types of the values that were read as text. */
static PyObject *read_column(PyObject *self, Py_ssize_t resource, PyObject *values, const Py_buffer *counts) {
    PyObject *spelt_types = PySet_New(NULL);
    if (spelt_types != NULL && !add_rows(((problem_object *)self)->problem, resource, values, counts, spelt_types))
        Py_CLEAR(spelt_types);
    return spelt_types;
}

PyObject *problem_set_uses(PyObject *self, PyObject *arguments) {
    Py_ssize_t resource = 0;
    PyObject *uses = NULL;
    return PyArg_ParseTuple(arguments, "nO", &resource, &uses) ? read_column(self, resource, uses, &(Py_buffer){0})
                                                               : NULL;
}

PyObject *problem_add_sizes(PyObject *self, PyObject *arguments) {
    PyObject *sizes = NULL, *count_array = NULL;
    Py_buffer counts = {0};
    if (!PyArg_ParseTuple(arguments, "OO", &sizes, &count_array) ||
        (count_array != Py_None && PyObject_GetBuffer(count_array, &counts, PyBUF_SIMPLE) != 0))
        return NULL;
    PyObject *spelt_types = read_column(self, NO_RESOURCE, sizes, &counts);
    PyBuffer_Release(&counts);
    return spelt_types;
}
