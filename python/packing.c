/* The packing as Python objects. These keep the GIL, which lets threads share one result. */
#include "binding.h"

PyObject *tuple_of(const int64_t *values, size_t length) {
    if (values == NULL)
        return Py_NewRef(Py_None);
    PyObject *tuple = PyTuple_New((Py_ssize_t)length);
    for (size_t index = 0; tuple != NULL && index < length; index++) {
        PyObject *value = PyLong_FromLongLong(values[index]);
        if (value == NULL || PyTuple_SetItem(tuple, (Py_ssize_t)index, value) != 0)
            Py_CLEAR(tuple);
    }
    return tuple;
}

bool append_new(PyObject *list, PyObject *item) {
    bool appended = item != NULL && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return appended;
}

static int append_pattern(void *list, const gcbp_pattern *pattern) {
    return !append_new(list, Py_BuildValue("LLLLNNNLzNN", (long long)pattern->first_bin, (long long)pattern->copies,
                                           (long long)pattern->cost, (long long)pattern->load,
                                           tuple_of(pattern->sizes, pattern->entries),
                                           tuple_of(pattern->counts, pattern->entries),
                                           tuple_of(pattern->rows, pattern->entries), (long long)pattern->kind,
                                           pattern->group, tuple_of(pattern->uses, pattern->resources),
                                           tuple_of(pattern->entry_uses, pattern->entries * pattern->resources)));
}

typedef gcbp_error walk_by_size(const gcbp_result *, gcbp_pattern_visitor, void *);
typedef gcbp_error walk_by_row(const gcbp_result *, gcbp_problem *, gcbp_pattern_visitor, void *);

static PyObject *list_of_walk(PyObject *self, bool wants_rows, walk_by_size *by_size, walk_by_row *by_row) {
    problem_object *object = (problem_object *)self;
    PyObject *list = PyList_New(0);
    if (list == NULL)
        return NULL;
    gcbp_error error = wants_rows ? by_row(object->result, object->problem, append_pattern, list)
                                  : by_size(object->result, append_pattern, list);
    if (PyErr_Occurred() != NULL || !succeeded(object->problem, error))
        Py_CLEAR(list);
    return list;
}

PyObject *problem_patterns(PyObject *self, PyObject *by_row) {
    return list_of_walk(self, by_row == Py_True, gcbp_result_patterns, gcbp_result_row_patterns);
}

PyObject *problem_unpacked(PyObject *self, PyObject *by_row) {
    return list_of_walk(self, by_row == Py_True, gcbp_result_unpacked, gcbp_result_row_unpacked);
}

PyObject *problem_store_item_bins(PyObject *self, PyObject *target) {
    problem_object *object = (problem_object *)self;
    Py_buffer view;
    if (PyObject_GetBuffer(target, &view, PyBUF_WRITABLE) != 0)
        return NULL;
    gcbp_error error = gcbp_result_item_bins(object->result, object->problem, view.buf, view.len / sizeof(int64_t));
    PyBuffer_Release(&view);
    return succeeded(object->problem, error) ? Py_NewRef(Py_None) : NULL;
}

/* The items that are left out take the last place. */
static inline Py_ssize_t place_of(int64_t bin, Py_ssize_t bin_count) {
    return bin < 0 ? bin_count - 1 : bin;
}

/* Sorts the items by bin, so that each list is made at one go and lies together in memory. Afterwards, bin b has
 * the places of `sorted` from starts[b] up to starts[b + 1]. */
static bool sort_by_bin(const int64_t *item_bins, Py_ssize_t items, Py_ssize_t bin_count, Py_ssize_t *starts,
                        Py_ssize_t *sorted) {
    for (Py_ssize_t item = 0; item < items; item++) {
        if (item_bins[item] < -1 || item_bins[item] >= bin_count - 1) {
            PyErr_SetString(PyExc_IndexError, "an item's bin is out of range");
            return false;
        }
        starts[place_of(item_bins[item], bin_count)]++;
    }
    for (Py_ssize_t bin = 1; bin <= bin_count; bin++)
        starts[bin] += starts[bin - 1];
    for (Py_ssize_t item = items; item-- > 0;)
        sorted[--starts[place_of(item_bins[item], bin_count)]] = item;
    return true;
}

static PyObject *list_of_labels(const Py_ssize_t *items, Py_ssize_t length, PyObject *labels) {
    PyObject *list = PyList_New(length);
    for (Py_ssize_t place = 0; list != NULL && place < length; place++) {
        PyObject *label =
            labels == Py_None ? PyLong_FromSsize_t(items[place]) : PySequence_GetItem(labels, items[place]);
        if (label == NULL || PyList_SetItem(list, place, label) != 0)
            Py_CLEAR(list);
    }
    return list;
}

PyObject *group_by_bin(PyObject *module, PyObject *arguments) {
    (void)module;
    Py_buffer view;
    Py_ssize_t bin_count = 0;
    PyObject *labels = NULL;
    if (!PyArg_ParseTuple(arguments, "y*nO", &view, &bin_count, &labels))
        return NULL;
    bin_count++; /* for the items that are left out */
    /* The collector would walk the new lists again and again, and find nothing. */
    bool was_collecting = PyGC_Disable() != 0;
    Py_ssize_t items = view.len / (Py_ssize_t)sizeof(int64_t);
    PyObject *bins = PyList_New(bin_count);
    Py_ssize_t *starts = bins == NULL ? NULL : PyMem_Calloc((size_t)(bin_count + 1 + items), sizeof *starts);
    Py_ssize_t *sorted = starts == NULL ? NULL : starts + bin_count + 1;
    if (bins != NULL && starts == NULL)
        PyErr_NoMemory();
    if (starts == NULL || !sort_by_bin(view.buf, items, bin_count, starts, sorted))
        Py_CLEAR(bins);
    for (Py_ssize_t index = 0; bins != NULL && index < bin_count; index++) {
        PyObject *bin = list_of_labels(sorted + starts[index], starts[index + 1] - starts[index], labels);
        if (bin == NULL || PyList_SetItem(bins, index, bin) != 0)
            Py_CLEAR(bins);
    }
    PyMem_Free(starts);
    if (was_collecting)
        PyGC_Enable();
    PyBuffer_Release(&view);
    return bins;
}
