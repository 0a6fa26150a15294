/* cmocka, with the headers that it needs first. */
#ifndef GCBP_TESTS_TESTING_H
#define GCBP_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* This comes first, because cmocka has a macro with the name of its function `fail`. */
#include "base/failure.h"

#include <cmocka.h>

#endif
