/* What the files of the extension module gcbp._core share. Its Python face is gcbp/_core.pyi. */
#ifndef GCBP_PYTHON_BINDING_H
#define GCBP_PYTHON_BINDING_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>

#include "gcbp.h"

/* A problem, with the result of the last question put to it. */
typedef struct problem_object {
    PyObject head;
    gcbp_problem *problem;
    gcbp_result *result;
} problem_object;

/* Returns whether `error` is GCBP_OK, and raises it if not. Bad input is ValueError(message, row, kind). */
bool succeeded(const gcbp_problem *problem, gcbp_error error);

PyObject *none_or_error(const problem_object *object, gcbp_error error);

/* None if `values` is NULL. */
PyObject *tuple_of(const int64_t *values, size_t length);

/* Takes over `item`, which is NULL if making it has raised an exception. */
bool append_new(PyObject *list, PyObject *item);

PyObject *problem_add_sizes(PyObject *self, PyObject *arguments);
PyObject *problem_set_uses(PyObject *self, PyObject *arguments);
PyObject *problem_add_resource(PyObject *self, PyObject *arguments);
PyObject *problem_add_kind(PyObject *self, PyObject *arguments);
PyObject *problem_set_kind(PyObject *self, PyObject *arguments);
PyObject *problem_set_kind_limit(PyObject *self, PyObject *arguments);
PyObject *problem_add_group(PyObject *self, PyObject *arguments);
PyObject *problem_set_groups(PyObject *self, PyObject *groups);
PyObject *problem_kinds(PyObject *self, PyObject *unused);
PyObject *problem_resources(PyObject *self, PyObject *unused);
PyObject *problem_unpacked(PyObject *self, PyObject *by_row);
PyObject *problem_patterns(PyObject *self, PyObject *by_row);
PyObject *problem_store_item_bins(PyObject *self, PyObject *target);
PyObject *group_by_bin(PyObject *module, PyObject *arguments);

#endif
