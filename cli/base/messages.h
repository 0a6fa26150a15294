/* Errors, warnings and notes, on standard error. A function that fails says why here and returns false. */
#ifndef GCBP_CLI_BASE_MESSAGES_H
#define GCBP_CLI_BASE_MESSAGES_H

#include <stdbool.h>
#include <stdint.h>

#include "gcbp.h"

typedef enum exit_status { EXIT_DONE = 0, EXIT_REJECTED = 1, EXIT_BAD_INPUT = 2, EXIT_SYSTEM = 3 } exit_status;

/* What a message speaks of. Lines and columns count from 1; parts that are 0 or NULL are left out. */
typedef struct place {
    const char *file;
    int64_t line;
    size_t column;
} place;

#define NOWHERE ((place){0})
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

typedef enum loudness { SAY_NOTHING, SAY_WARNINGS, SAY_NOTES } loudness;
void messages_set_loudness(loudness level);

/* The status of the first error, or EXIT_DONE. */
exit_status messages_exit_status(void);

/* These four return false. */
PRINTF_LIKE(2) bool refuse(place where, const char *format, ...);
PRINTF_LIKE(2) bool fail_in_system(place where, const char *format, ...);
bool fail_out_of_memory(void);
bool fail_with_errno(place where, const char *attempt, int number);

/* Returns true for GCBP_OK, and else passes on the library's message. */
bool library_agrees(gcbp_error error, const gcbp_problem *problem, place where);

/* A warning tells of something that may make the answer differ from what was meant. */
PRINTF_LIKE(2) void warn_of(place where, const char *format, ...);

/* A note tells how the input was understood. --quiet drops it. */
PRINTF_LIKE(2) void note(place where, const char *format, ...);

#endif
