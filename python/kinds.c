/* Kinds, groups and resources, on their way into a problem and out of a result. */
#include "binding.h"

PyObject *problem_add_resource(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    const char *name = NULL, *limit = NULL;
    if (!PyArg_ParseTuple(arguments, "sz", &name, &limit))
        return NULL;
    return none_or_error(object, gcbp_add_resource(object->problem, name, limit));
}

PyObject *problem_add_kind(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    const char *capacity = NULL;
    if (!PyArg_ParseTuple(arguments, "s", &capacity))
        return NULL;
    return none_or_error(object, gcbp_add_kind(object->problem, capacity));
}

PyObject *problem_set_kind(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    Py_ssize_t kind = 0;
    const char *name = NULL, *value = NULL;
    if (!PyArg_ParseTuple(arguments, "nss", &kind, &name, &value))
        return NULL;
    return none_or_error(object, gcbp_set_kind(object->problem, kind, name, value));
}

PyObject *problem_set_kind_limit(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    Py_ssize_t kind = 0, resource = 0;
    const char *limit = NULL;
    if (!PyArg_ParseTuple(arguments, "nns", &kind, &resource, &limit))
        return NULL;
    return none_or_error(object, gcbp_set_kind_limit(object->problem, kind, resource, limit));
}

PyObject *problem_add_group(PyObject *self, PyObject *arguments) {
    gcbp_problem *problem = ((problem_object *)self)->problem;
    const char *name = NULL;
    int32_t group = 0;
    if (!PyArg_ParseTuple(arguments, "s", &name) || !succeeded(problem, gcbp_add_group(problem, name, &group)))
        return NULL;
    return PyLong_FromLong(group);
}

PyObject *problem_set_groups(PyObject *self, PyObject *groups) {
    problem_object *object = (problem_object *)self;
    Py_buffer view;
    if (PyObject_GetBuffer(groups, &view, PyBUF_SIMPLE) != 0)
        return NULL;
    gcbp_error error = gcbp_set_groups(object->problem, 0, view.len / sizeof(int32_t), view.buf);
    PyBuffer_Release(&view);
    return none_or_error(object, error);
}

static size_t count_resources(const gcbp_result *result) {
    size_t count = 0;
    while (gcbp_result_resource(result, count) != NULL)
        count++;
    return count;
}

PyObject *problem_resources(PyObject *self, PyObject *unused) {
    (void)unused;
    const gcbp_result *result = ((problem_object *)self)->result;
    PyObject *list = PyList_New(0);
    const gcbp_resource *resource = NULL;
    for (size_t index = 0; list != NULL && (resource = gcbp_result_resource(result, index)) != NULL; index++)
        if (!append_new(list, Py_BuildValue("ss", resource->name, resource->denominator)))
            Py_CLEAR(list);
    return list;
}

static PyObject *dict_of_kind(const gcbp_kind *kind, size_t resources) {
    return Py_BuildValue("{sz sz sL sL sL sL sN sL sL sz sL sz sz}", "id", kind->id, "group", kind->group,
                         "capacity", (long long)kind->capacity, "trim", (long long)kind->trim, "stock",
                         (long long)kind->stock, "max_items", (long long)kind->max_items, "limits",
                         tuple_of(kind->limits, resources), "most_items", (long long)kind->most_items, "used",
                         (long long)kind->used, "used_cost", kind->used_cost, "k", (long long)kind->k, "complexity",
                         kind->complexity, "reason", kind->reason);
}

PyObject *problem_kinds(PyObject *self, PyObject *unused) {
    (void)unused;
    const gcbp_result *result = ((problem_object *)self)->result;
    size_t resources = count_resources(result);
    PyObject *list = PyList_New(0);
    const gcbp_kind *kind = NULL;
    for (size_t index = 0; list != NULL && (kind = gcbp_result_kind(result, index)) != NULL; index++)
        if (!append_new(list, dict_of_kind(kind, resources)))
            Py_CLEAR(list);
    return list;
}
