/* Checks of invariants, which only test builds make (the CMake option GCBP_ASSERTIONS). */
#ifndef GCBP_BASE_INVARIANT_H
#define GCBP_BASE_INVARIANT_H

#ifdef GCBP_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define INVARIANT(condition) assert(condition)
#else
#define INVARIANT(condition) ((void)sizeof(condition))
#endif

#endif
