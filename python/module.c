/* The type gcbp._core.Problem: options, questions, and the fields of the result. */
#include "binding.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

/* Taking the GIL may mean waiting for another thread, so a question looks for Ctrl-C only this often. */
#define SIGNAL_INTERVAL_SECONDS 0.05

bool succeeded(const gcbp_problem *problem, gcbp_error error) {
    if (error == GCBP_OK)
        return true;
    if (error == GCBP_ERROR_MEMORY) {
        PyErr_NoMemory();
        return false;
    }
    /* A message may cut the user's text in the middle of a character; this format replaces the stump. */
    PyObject *message = PyUnicode_FromFormat("%s", gcbp_error_message(problem));
    PyObject *details =
        Py_BuildValue("NLL", message, (long long)gcbp_error_row(problem), (long long)gcbp_error_kind(problem));
    if (details != NULL && error == GCBP_ERROR_INPUT)
        PyErr_SetObject(PyExc_ValueError, details);
    else if (details != NULL)
        PyErr_SetObject(PyExc_RuntimeError, message);
    Py_XDECREF(details);
    return false;
}

PyObject *none_or_error(const problem_object *object, gcbp_error error) {
    return succeeded(object->problem, error) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *problem_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *self = PyType_GenericNew(type, arguments, keywords);
    if (self != NULL && (((problem_object *)self)->problem = gcbp_problem_new()) == NULL) {
        Py_DECREF(self);
        return PyErr_NoMemory();
    }
    return self;
}

static void problem_free(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    gcbp_result_free(((problem_object *)self)->result);
    gcbp_problem_free(((problem_object *)self)->problem);
    PyObject_Free(self);
    Py_DECREF(type);
}

static PyObject *problem_set(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    const char *name = NULL, *value = NULL;
    if (!PyArg_ParseTuple(arguments, "ss", &name, &value))
        return NULL;
    return none_or_error(object, gcbp_set(object->problem, name, value));
}

/* Drops the last result, and releases the GIL. */
static PyThreadState *begin_question(problem_object *object) {
    gcbp_result_free(object->result);
    object->result = NULL;
    return PyEval_SaveThread();
}

typedef struct watcher {
    PyThreadState *thread;
    PyObject *callback;
    double last_look;
    bool has_raised;
} watcher;

static int ask_python(watcher *watcher, const gcbp_progress *progress) {
    PyEval_RestoreThread(watcher->thread);
    int stop = PyErr_CheckSignals();
    if (stop == 0 && watcher->callback != Py_None) {
        PyObject *reply = PyObject_CallFunction(watcher->callback, "ddd", progress->seconds, progress->cost,
                                                progress->lower_bound);
        stop = reply == NULL ? -1 : PyObject_IsTrue(reply);
        Py_XDECREF(reply);
    }
    watcher->has_raised = stop < 0;
    watcher->thread = PyEval_SaveThread();
    return stop;
}

/* While the interpreter exits, it ends any daemon thread that asks for the GIL. But the solver's other threads
 * still use this one's stack, so it must stay where it is until the process has gone. */
static void wait_for_exit(void *unused) {
    (void)unused;
    for (;;)
        pause();
}

static int watch(void *user, const gcbp_progress *progress) {
    watcher *watcher = user;
    if (watcher->has_raised)
        return 1;
    if (watcher->callback == Py_None && progress->seconds < watcher->last_look + SIGNAL_INTERVAL_SECONDS)
        return 0;
    watcher->last_look = progress->seconds;
    volatile int stop = 0;
    pthread_cleanup_push(wait_for_exit, NULL);
    stop = ask_python(watcher, progress);
    pthread_cleanup_pop(0);
    return stop;
}

static PyObject *end_watching(problem_object *object, const watcher *watcher, gcbp_error error) {
    gcbp_set_progress(object->problem, NULL, NULL);
    PyEval_RestoreThread(watcher->thread);
    return watcher->has_raised ? NULL : none_or_error(object, error);
}

static PyObject *problem_solve(PyObject *self, PyObject *callback) {
    problem_object *object = (problem_object *)self;
    watcher watcher = {.thread = begin_question(object), .callback = callback};
    gcbp_set_progress(object->problem, watch, &watcher);
    return end_watching(object, &watcher, gcbp_solve(object->problem, &object->result));
}

static PyObject *problem_classify(PyObject *self, PyObject *unused) {
    (void)unused;
    problem_object *object = (problem_object *)self;
    PyThreadState *thread = begin_question(object);
    gcbp_error error = gcbp_classify(object->problem, &object->result);
    PyEval_RestoreThread(thread);
    return none_or_error(object, error);
}

static PyObject *problem_verify(PyObject *self, PyObject *arguments) {
    problem_object *object = (problem_object *)self;
    const char *answer = NULL, *certificate = NULL;
    Py_ssize_t answer_length = 0, certificate_length = 0;
    if (!PyArg_ParseTuple(arguments, "s#z#", &answer, &answer_length, &certificate, &certificate_length))
        return NULL;
    watcher watcher = {.thread = begin_question(object), .callback = Py_None};
    gcbp_set_progress(object->problem, watch, &watcher);
    gcbp_error error =
        gcbp_verify(object->problem, answer, answer_length, certificate, certificate_length, &object->result);
    return end_watching(object, &watcher, error);
}

static PyObject *problem_field(PyObject *self, PyObject *name) {
    const char *field = PyUnicode_AsUTF8AndSize(name, NULL);
    if (field == NULL)
        return NULL;
    const char *text = gcbp_result_text(((problem_object *)self)->result, field);
    return text == NULL ? Py_NewRef(Py_None) : PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

static PyMethodDef problem_methods[] = {
    {"set", problem_set, METH_VARARGS, NULL},
    {"add_sizes", problem_add_sizes, METH_VARARGS, NULL},
    {"set_uses", problem_set_uses, METH_VARARGS, NULL},
    {"add_resource", problem_add_resource, METH_VARARGS, NULL},
    {"add_kind", problem_add_kind, METH_VARARGS, NULL},
    {"set_kind", problem_set_kind, METH_VARARGS, NULL},
    {"set_kind_limit", problem_set_kind_limit, METH_VARARGS, NULL},
    {"add_group", problem_add_group, METH_VARARGS, NULL},
    {"set_groups", problem_set_groups, METH_O, NULL},
    {"solve", problem_solve, METH_O, NULL},
    {"classify", problem_classify, METH_NOARGS, NULL},
    {"verify", problem_verify, METH_VARARGS, NULL},
    {"field", problem_field, METH_O, NULL},
    {"patterns", problem_patterns, METH_O, NULL},
    {"unpacked", problem_unpacked, METH_O, NULL},
    {"kinds", problem_kinds, METH_NOARGS, NULL},
    {"resources", problem_resources, METH_NOARGS, NULL},
    {"store_item_bins", problem_store_item_bins, METH_O, NULL},
    {0},
};

/* Python's slots hold functions as void *, which POSIX allows and ISO C does not. */
static PyType_Slot problem_slots[] = {
    {Py_tp_new, __extension__(void *) problem_new},
    {Py_tp_dealloc, __extension__(void *) problem_free},
    {Py_tp_methods, problem_methods},
    {0},
};

static int fill_module(PyObject *module) {
    PyType_Spec spec = {"gcbp._core.Problem", sizeof(problem_object), 0, Py_TPFLAGS_DEFAULT, problem_slots};
    PyObject *type = PyType_FromSpec(&spec);
    int status = PyModule_AddObjectRef(module, "Problem", type);
    Py_XDECREF(type);
    if (status != 0 || PyModule_AddIntConstant(module, "default_time_limit", GCBP_DEFAULT_TIME_LIMIT) != 0 ||
        PyModule_AddIntConstant(module, "default_verify_time_limit", GCBP_DEFAULT_VERIFY_TIME_LIMIT) != 0)
        return -1;
    return PyModule_AddStringConstant(module, "version", gcbp_version());
}

static PyMethodDef module_functions[] = {{"group_by_bin", group_by_bin, METH_VARARGS, NULL}, {0}};
static PyModuleDef_Slot module_slots[] = {{Py_mod_exec, __extension__(void *) fill_module}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "gcbp._core", .m_methods = module_functions,
                                 .m_slots = module_slots};

PyMODINIT_FUNC PyInit__core(void);
PyMODINIT_FUNC PyInit__core(void) {
    return PyModuleDef_Init(&definition);
}
