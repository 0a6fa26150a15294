/* The command line. One table gives each option's name, its commands, its choices and its help. */
#ifndef GCBP_CLI_OPTIONS_OPTIONS_H
#define GCBP_CLI_OPTIONS_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum command { COMMAND_SOLVE, COMMAND_CLASSIFY, COMMAND_VERIFY, COMMAND_GENERATE, COMMAND_NONE } command;

typedef enum option {
    OPTION_CAPACITY,
    OPTION_COST,
    OPTION_COST_FILE,
    OPTION_MAX_ITEMS,
    OPTION_SPACING,
    OPTION_TRIM,
    OPTION_BIN_TABLE,
    OPTION_BIN,
    OPTION_GROUP_COLUMN,
    OPTION_LIMIT,
    OPTION_SIZE_COLUMN,
    OPTION_COUNT_COLUMN,
    OPTION_ID_COLUMN,
    OPTION_CAPACITY_COLUMN,
    OPTION_SHEET,
    OPTION_BINS_SHEET,
    OPTION_INPUT_FORMAT,
    OPTION_DECIMAL,
    OPTION_DELIMITER,
    OPTION_ENCODING,
    OPTION_TOTAL_ROWS,
    OPTION_HASH_ROWS,
    OPTION_BINS,
    OPTION_K,
    OPTION_PREFER,
    OPTION_TIME_LIMIT,
    OPTION_GAP,
    OPTION_THREADS,
    OPTION_SEED,
    OPTION_METHOD,
    OPTION_EPSILON,
    OPTION_EXHAUSTIVE,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_CSV_STYLE,
    OPTION_KEEP_OFFCUTS,
    OPTION_STOCK_OUT,
    OPTION_CERTIFICATE,
    OPTION_QUIET,
    OPTION_VERBOSE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} option;

typedef struct option_entry {
    const char *name;
    const char *argument; /* NULL for a switch; with a "|" in it, the only values allowed */
    const char *help;
    const char *group;
    const char *setting; /* its name in gcbp_set, when the value goes there as it is */
    unsigned commands;   /* bit `command` is set for each command that takes it */
    char letter;
} option_entry;

extern const option_entry option_table[OPTION_COUNT];
extern const char *const command_names[COMMAND_NONE];

typedef enum format { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_HTML, FORMAT_XLSX } format;

#define REPEAT_LIMIT 1000

/* One use of --bin, --group-column or --limit, which may each be given many times. */
typedef struct repeated_option {
    option which;
    const char *value;
} repeated_option;

typedef struct options {
    command command;
    format format; /* from --format, or from the extension of -o */
    const char *files[2];
    size_t file_count;
    const char *values[OPTION_COUNT]; /* NULL when not given; "true" for a switch */
    size_t repeat_count;
    repeated_option repeats[REPEAT_LIMIT];
} options;

bool options_parse(int argument_count, char *const *arguments, options *parsed);

/* Sets an option's value, and lists it among the repeats if it is such an option. */
bool options_add(options *given, option which, const char *value);

/* The values of a repeated option in turn, and then NULL. `*position` starts at 0. */
const char *options_next(const options *given, option which, size_t *position);

static inline bool options_have_kinds(const options *given) {
    return given->values[OPTION_BIN_TABLE] != NULL || given->values[OPTION_BIN] != NULL;
}

/* Whether the option was given with this value. */
bool option_is(const options *given, option which, const char *value);

#endif
