#include "base/messages.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static loudness current_loudness = SAY_NOTES;
static exit_status first_error = EXIT_DONE;

void messages_set_loudness(loudness level) {
    current_loudness = level;
}

exit_status messages_exit_status(void) {
    return first_error;
}

/* Messages quote the input, which must not be able to steer the terminal. */
static void say(loudness needed, const char *kind, place where, const char *format, va_list arguments) {
    char line[32] = "", column[32] = "", body[1536], message[2048];
    if (where.line > 0)
        (void)snprintf(line, sizeof line, ", line %" PRId64, where.line);
    if (where.column > 0)
        (void)snprintf(column, sizeof column, ", column %zu", where.column);
    (void)vsnprintf(body, sizeof body, format, arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    (void)snprintf(message, sizeof message, "gcbp: %s%.400s%s%s%s%s", kind, where.file == NULL ? "" : where.file,
                   line, column, where.file == NULL ? "" : ": ", body);
    for (char *next = message; *next != '\0'; next++)
        if ((unsigned char)*next < ' ' || *next == 0x7F)
            *next = ' ';
    if (current_loudness >= needed)
        (void)fprintf(stderr, "%s\n", message);
}

static bool record_error(exit_status status) {
    if (first_error == EXIT_DONE)
        first_error = status;
    return false;
}

bool refuse(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SAY_WARNINGS, "", where, format, arguments);
    va_end(arguments);
    return record_error(EXIT_BAD_INPUT);
}

bool fail_in_system(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SAY_WARNINGS, "", where, format, arguments);
    va_end(arguments);
    return record_error(EXIT_SYSTEM);
}

bool fail_out_of_memory(void) {
    return fail_in_system(NOWHERE, "out of memory; allow more, or merge equal sizes into rows with a count");
}

bool fail_with_errno(place where, const char *attempt, int number) {
    bool is_a_bad_path = number == ENOENT || number == ENOTDIR || number == EISDIR || number == EACCES ||
                         number == ELOOP || number == ENAMETOOLONG;
    if (is_a_bad_path)
        return refuse(where, "cannot %s: %s; check the path", attempt, strerror(number));
    return fail_in_system(where, "cannot %s: %s", attempt, strerror(number));
}

bool library_agrees(gcbp_error error, const gcbp_problem *problem, place where) {
    if (error == GCBP_OK)
        return true;
    if (error == GCBP_ERROR_INPUT)
        return refuse(where, "%s", gcbp_error_message(problem));
    if (error == GCBP_ERROR_MEMORY)
        return fail_out_of_memory();
    return fail_in_system(NOWHERE, "internal error, please report it: %s", gcbp_error_message(problem));
}

void warn_of(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SAY_WARNINGS, "warning: ", where, format, arguments);
    va_end(arguments);
}

void note(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SAY_NOTES, "note: ", where, format, arguments);
    va_end(arguments);
}
