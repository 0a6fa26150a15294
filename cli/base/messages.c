#include "base/messages.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/span.h"

#define LOG_LENGTH 48 /* the last place is kept for an error */

static logged_message logged[LOG_LENGTH];
static size_t logged_count;
static question next_question;
static loudness current_loudness = SAY_NOTES;
static exit_status first_error = EXIT_DONE;

void messages_set_loudness(loudness level) {
    current_loudness = level;
}

exit_status messages_exit_status(void) {
    return first_error;
}

/* ---- The log ---- */

void messages_ask(const char *option) {
    next_question.option = option;
    next_question.choice_count = 0;
}

void messages_offer(const char *value, const char *label_format, ...) {
    if (next_question.choice_count == CHOICE_LIMIT)
        return;
    choice *offered = &next_question.choices[next_question.choice_count++];
    (void)snprintf(offered->value, sizeof offered->value, "%s", value);
    va_list arguments;
    va_start(arguments, label_format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
    (void)vsnprintf(offered->label, sizeof offered->label, label_format, arguments);
    va_end(arguments);
}

const logged_message *messages_logged(size_t *count) {
    *count = logged_count;
    return logged;
}

void messages_reset(void) {
    logged_count = 0;
    first_error = EXIT_DONE;
    messages_ask(NULL);
}

/* ---- Wording ---- */

static void describe_position(place where, char *text, size_t room) {
    static const char *const line_names[] = {"line", "row", "line", "record"};
    char letters[8] = "", *first = letters + sizeof letters - 1;
    for (size_t rest = where.column; rest > 0 && first > letters; rest = (rest - 1) / 26)
        *--first = (char)('A' + (rest - 1) % 26);
    if (where.line <= 0)
        text[0] = '\0';
    else if (where.column > 0 && where.style == PLACE_IN_SHEET)
        (void)snprintf(text, room, "cell %s%" PRId64, first, where.line);
    else if (where.column > 0 && where.style == PLACE_IN_TEXT)
        (void)snprintf(text, room, "line %" PRId64 ", column %zu", where.line, where.column);
    else
        (void)snprintf(text, room, "%s %" PRId64, line_names[where.style], where.line);
}

static bool is_flag(const char *text, const char *next) {
    return (next == text || next[-1] == ' ' || next[-1] == '(') && next[0] == '-' && next[1] == '-' &&
           is_ascii_letter(next[2]);
}

/* A message states its cause, and then gives advice in clauses of its own. Those that name a flag are left out. In
 * the cause, "--max-items" becomes "max items". */
static void word_plainly(const char *text, char *plain) {
    size_t length = 0, clause = 0;
    bool has_flag = false, in_flag = false;
    for (const char *next = text;; next++) {
        if (*next == '\0' || ((*next == ';' || *next == '.') && next[1] == ' ')) {
            length = has_flag && clause > 0 ? clause : length;
            clause = length;
            has_flag = false;
        }
        if (is_flag(text, next)) {
            has_flag = in_flag = true;
            next += 2;
        }
        in_flag &= is_ascii_letter(*next) || *next == '-';
        plain[length++] = (char)(in_flag && *next == '-' ? ' ' : *next);
        if (*next == '\0')
            return;
    }
}

/* Messages quote the input, which must not be able to steer the terminal: controls become spaces, as do the marks
 * that turn the direction of writing. */
static void disarm(char *text) {
    char *kept = text;
    for (const unsigned char *next = (const unsigned char *)text; *next != '\0'; next++) {
        bool is_control = next[0] == 0xC2 && next[1] >= 0x80 && next[1] < 0xA0;
        bool is_turn = next[0] == 0xE2 && ((next[1] == 0x80 && next[2] >= 0xAA && next[2] <= 0xAE) ||
                                           (next[1] == 0x81 && next[2] >= 0xA6 && next[2] <= 0xA9));
        *kept++ = (char)(is_control || is_turn || *next < ' ' || *next == 0x7F ? ' ' : *next);
        next += is_turn ? 2 : is_control;
    }
    *kept = '\0';
}

static void say(severity level, place where, const char *format, va_list arguments) {
    static const char *const prefixes[] = {"", "warning: ", "note: "};
    static logged_message said;
    said = (logged_message){.level = level, .where = where, .asked = next_question};
    messages_ask(NULL);
    describe_position(where, said.position, sizeof said.position);
    (void)vsnprintf(said.text, sizeof said.text, format,
                    arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    disarm(said.text);
    word_plainly(said.text, said.plain);
    for (size_t index = 0; index < logged_count; index++)
        if (logged[index].where.file == where.file && strcmp(logged[index].position, said.position) == 0 &&
            strcmp(logged[index].text, said.text) == 0)
            return; /* An option may be read twice. */
    if (logged_count < LOG_LENGTH - (level == SEVERITY_ERROR ? 0 : 1))
        logged[logged_count++] = said;
    if (current_loudness < (level == SEVERITY_NOTE ? SAY_NOTES : SAY_WARNINGS))
        return;
    char file[401];
    (void)snprintf(file, sizeof file, "%s", where.file == NULL ? "" : where.file);
    disarm(file);
    (void)fprintf(stderr, "gcbp: %s%s%s%s%s%s\n", prefixes[level], file, said.position[0] == '\0' ? "" : ", ",
                  said.position, where.file == NULL ? "" : ": ", said.text);
}

static bool record_error(exit_status status) {
    if (first_error == EXIT_DONE)
        first_error = status;
    return false;
}

bool refuse(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_ERROR, where, format, arguments);
    va_end(arguments);
    return record_error(EXIT_BAD_INPUT);
}

bool fail_in_system(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_ERROR, where, format, arguments);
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
    say(SEVERITY_WARNING, where, format, arguments);
    va_end(arguments);
}

void note(place where, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(SEVERITY_NOTE, where, format, arguments);
    va_end(arguments);
}
