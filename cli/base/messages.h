/* Errors, warnings and notes, on standard error. A function that fails says why here and returns false. */
#ifndef GCBP_CLI_BASE_MESSAGES_H
#define GCBP_CLI_BASE_MESSAGES_H

#include <stdbool.h>
#include <stdint.h>

#include "gcbp.h"

typedef enum exit_status {
    EXIT_DONE = 0,
    EXIT_REJECTED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_SYSTEM = 3,
    EXIT_SHORT = 4
} exit_status;

/* What the `line` of a place counts: lines of text, a sheet's rows, lines in which no column can be seen, or the
 * elements of a JSON array. */
typedef enum place_style { PLACE_IN_TEXT, PLACE_IN_SHEET, PLACE_IN_LINES, PLACE_IN_JSON_ARRAY } place_style;

/* What a message speaks of. Lines and columns count from 1; parts that are 0 or NULL are left out. */
typedef struct place {
    const char *file;
    int64_t line;
    size_t column;
    place_style style;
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

/* ---- The same, for a program or a page to show ---- */

#define CHOICE_LIMIT 24

typedef struct choice {
    char value[128]; /* for the option */
    char label[128]; /* for a person */
} choice;

/* How to settle what a message speaks of: run again with one of the choices as the option's value. */
typedef struct question {
    const char *option; /* such as "size-column", "decimal" or "sheet"; NULL if there is no question */
    size_t choice_count;
    choice choices[CHOICE_LIMIT];
} question;

typedef enum severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } severity;

typedef struct logged_message {
    severity level;
    place where;
    char position[64]; /* "line 3, column 2", "cell B3", "record 3" or "" */
    char text[1536];   /* as printed, without the file and the position */
    char plain[1536];  /* the same without command-line flags */
    question asked;
} logged_message;

/* These attach a question to the next message. */
void messages_ask(const char *option);
PRINTF_LIKE(2) void messages_offer(const char *value, const char *label_format, ...);

/* The messages so far, however quiet the command is. Of very many notes and warnings, only the first are kept. */
const logged_message *messages_logged(size_t *count);

/* Forgets the messages and the exit status, before another job in the same process. */
void messages_reset(void);

#endif
