#include "options/options.h"

#include <stdio.h>

#include "base/messages.h"
#include "base/span.h"
#include "gcbp.h"

#define QUOTED(word) #word
#define DIGITS(number) QUOTED(number)
#define DEFAULT_TIME_LIMITS                                                                                        \
    "default " DIGITS(GCBP_DEFAULT_TIME_LIMIT) "; verify: " DIGITS(GCBP_DEFAULT_VERIFY_TIME_LIMIT)

enum {
    SOLVE = 1 << COMMAND_SOLVE,
    CLASSIFY = 1 << COMMAND_CLASSIFY,
    VERIFY = 1 << COMMAND_VERIFY,
    GENERATE = 1 << COMMAND_GENERATE,
    READERS = SOLVE | CLASSIFY | VERIFY,
    COMMANDS = READERS | GENERATE,
    ALWAYS = COMMANDS | 1 << COMMAND_NONE
};

const char *const command_names[COMMAND_NONE] = {"solve", "classify", "verify", "generate"};

/* clang-format off */
const option_entry option_table[OPTION_COUNT] = {
    [OPTION_CAPACITY] = {"capacity", "C", "size of a bin (default: the file's own, else 1)",
                         "Problem", NULL, READERS, 0},
    [OPTION_COST] = {"cost", "SPEC", "cost of a bin by its number of items (default 1)",
                     "Problem", "cost", READERS, 0},
    [OPTION_COST_FILE] = {"cost-file", "FILE", "the cost as a table with the columns items and cost",
                          "Problem", NULL, READERS, 0},
    [OPTION_MAX_ITEMS] = {"max-items", "K", "no bin holds more than K items",
                          "Problem", "max_items", READERS, 0},
    [OPTION_SPACING] = {"spacing", "X", "lost between neighbours, such as a saw's kerf",
                        "Problem", NULL, READERS, 0},
    [OPTION_TRIM] = {"trim", "X", "lost once in each bin: its ends, or a box's weight",
                     "Problem", NULL, READERS, 0},
    [OPTION_BIN_TABLE] = {"bins", "FILE", "kinds of bin: a table of capacity, cost and stock",
                          "Problem", NULL, READERS, 0},
    [OPTION_BIN] = {"bin", "C[xSTOCK][@SPEC]", "one kind, as in 6000@41.50 or 2350x2@0; repeat it",
                    "Problem", NULL, READERS, 0},
    [OPTION_GROUP_COLUMN] = {"group-column", "COLUMN", "items that differ in it share no bin; repeat it",
                             "Problem", NULL, READERS, 0},
    [OPTION_LIMIT] = {"limit", "NAME[=VALUE]", "each bin limits the sum of column NAME; repeat it",
                      "Problem", NULL, READERS, 0},
    [OPTION_SIZE_COLUMN] = {"size-column", "COLUMN", "the sizes' column, by name or by number from 1",
                            "Reading", NULL, READERS, 0},
    [OPTION_COUNT_COLUMN] = {"count-column", "COLUMN", "the counts' column, or none",
                             "Reading", NULL, READERS, 0},
    [OPTION_ID_COLUMN] = {"id-column", "COLUMN", "the ids' column, or none",
                          "Reading", NULL, READERS, 0},
    [OPTION_CAPACITY_COLUMN] = {"capacity-column", "COLUMN", "the capacities' column in the table of --bins",
                                "Reading", NULL, READERS, 0},
    [OPTION_SHEET] = {"sheet", "SHEET", "the items' sheet in a workbook, by name or number",
                      "Reading", NULL, READERS, 0},
    [OPTION_BINS_SHEET] = {"bins-sheet", "SHEET", "the same for --bins",
                           "Reading", NULL, READERS, 0},
    [OPTION_INPUT_FORMAT] = {"input-format", "table|bpplib|vbp|mvp", "for a list of numbers that reads both ways",
                             "Reading", NULL, READERS, 0},
    [OPTION_DECIMAL] = {"decimal", "point|comma", "the decimal mark, where 1,250 reads both ways",
                        "Reading", NULL, READERS, 0},
    [OPTION_DELIMITER] = {"delimiter", "NAME", "comma, semicolon, tab, space, bar or none",
                          "Reading", NULL, READERS, 0},
    [OPTION_ENCODING] = {"encoding", "NAME", "for text not in Unicode or Windows-1252",
                         "Reading", NULL, READERS, 0},
    [OPTION_TOTAL_ROWS] = {"total-rows", "skip|pack", "for rows named Total",
                           "Reading", NULL, READERS, 0},
    [OPTION_HASH_ROWS] = {"hash-rows", "skip|pack", "for complete rows that start with #",
                          "Reading", NULL, READERS, 0},
    [OPTION_BINS] = {"bins", "M", "the number of bins that the items fill exactly",
                     "Instance", NULL, GENERATE, 0},
    [OPTION_K] = {"k", "K", "the number of items in each, from 3",
                  "Instance", NULL, GENERATE, 0},
    [OPTION_PREFER] = {"prefer", "offcut|patterns|balance", "which of the cheapest plans to return",
                       "Search", "prefer", SOLVE, 0},
    [OPTION_TIME_LIMIT] = {"time-limit", "S", "seconds in all, or inf (" DEFAULT_TIME_LIMITS ")",
                           "Search", "time_limit", SOLVE | VERIFY, 0},
    [OPTION_GAP] = {"gap", "G", "stop once within G of the bound, as 0.01 or 1%",
                    "Search", "gap", SOLVE, 0},
    [OPTION_THREADS] = {"threads", "N", "default: the usable cores",
                        "Search", "threads", SOLVE, 0},
    [OPTION_SEED] = {"seed", "S", "for the random choices (default 0)",
                     "Search", "seed", SOLVE | GENERATE, 0},
    [OPTION_METHOD] = {"method", "auto|greedy|aptas", "the full solver, an instant one, or the scheme",
                       "Search", "method", SOLVE, 0},
    [OPTION_EPSILON] = {"epsilon", "E", "for aptas: such as 1/3 or 0.25 (default 1/4)",
                        "Search", "epsilon", SOLVE, 0},
    [OPTION_EXHAUSTIVE] = {"exhaustive", NULL, "for aptas: try every guess",
                           "Search", "exhaustive", SOLVE, 0},
    [OPTION_FORMAT] = {"format", "text|json|csv|html|xlsx", "default: from the extension of -o, else text",
                       "Output", NULL, READERS, 0},
    [OPTION_OUTPUT] = {"output", "FILE", "written whole or not at all, never over an input",
                       "Output", NULL, COMMANDS, 'o'},
    [OPTION_CSV_STYLE] = {"csv-style", "plain|excel|semicolon", "semicolon is for Excel with decimal commas",
                          "Output", NULL, SOLVE, 0},
    [OPTION_KEEP_OFFCUTS] = {"keep-offcuts", "X", "offcuts of X or more are stock, the rest waste",
                             "Output", NULL, SOLVE, 0},
    [OPTION_STOCK_OUT] = {"stock-out", "FILE", "the stock after this job; may be the --bins file",
                          "Output", NULL, SOLVE, 0},
    [OPTION_CERTIFICATE] = {"certificate", "PROOF", "the file with the proof of the lower bound",
                            "Output", NULL, SOLVE | VERIFY, 0},
    [OPTION_QUIET] = {"quiet", NULL, "no progress and no notes",
                      "Output", NULL, COMMANDS, 'q'},
    [OPTION_VERBOSE] = {"verbose", NULL, "tell how the file was read, and log the search",
                        "Output", NULL, COMMANDS, 'v'},
    [OPTION_HELP] = {"help", NULL, "show this help", "Output", NULL, ALWAYS, 'h'},
    [OPTION_VERSION] = {"version", NULL, "show the release", "Output", NULL, ALWAYS, 0},
};
/* clang-format on */

/* What people call the options before they have read the help. */
static const struct {
    option meant;
    const char *words;
} other_names[] = {
    {OPTION_SPACING, "kerf blade separator padding"},
    {OPTION_CAPACITY, "stock-length length bin-size size max-weight max-length max-tokens c"},
    {OPTION_TIME_LIMIT, "timeout seconds t"},
    {OPTION_FORMAT, "json csv html text f"},
    {OPTION_THREADS, "jobs cores j"},
    {OPTION_COST, "price"},
    {OPTION_BIN_TABLE, "stock kinds stock-file"},
    {OPTION_GROUP_COLUMN, "material material-column group-by"},
    {OPTION_LIMIT, "resource"},
    {OPTION_TRIM, "tare"},
    {OPTION_DELIMITER, "sep"},
};

bool option_is(const options *given, option which, const char *value) {
    return given->values[which] != NULL && strcmp(given->values[which], value) == 0;
}

bool options_add(options *given, option which, const char *value) {
    const char *earlier = given->values[which];
    given->values[which] = value;
    if (earlier != NULL && which == OPTION_CAPACITY)
        warn_of(NOWHERE,
                "--capacity is given more than once, and only the last, %.60s, counts; for several sizes of bin, "
                "give --bin for each",
                value);
    if (earlier != NULL && which == OPTION_BIN_TABLE && given->command != COMMAND_GENERATE)
        return refuse(NOWHERE,
                      "--bins is given more than once; put all kinds into one table, or add some with --bin");
    if (which != OPTION_BIN && which != OPTION_GROUP_COLUMN && which != OPTION_LIMIT)
        return true;
    if (given->repeat_count == REPEAT_LIMIT)
        return refuse(NOWHERE,
                      "there are more than the limit of %d repeated options; list the kinds in a table for --bins",
                      REPEAT_LIMIT);
    given->repeats[given->repeat_count++] = (repeated_option){which, value};
    return true;
}

const char *options_next(const options *given, option which, size_t *position) {
    while (*position < given->repeat_count)
        if (given->repeats[(*position)++].which == which)
            return given->repeats[*position - 1].value;
    return NULL;
}

/* ---- Suggestions ---- */

#define NAME_ROOM 32
#define FAR 1000

static size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

/* The insertions, deletions, changes and swaps that lead from `typed` to `name`, or FAR if that is no typo. */
static size_t typo_distance(span typed, const char *name) {
    size_t length = strlen(name), steps[NAME_ROOM][NAME_ROOM];
    if (typed.length >= NAME_ROOM || typed.length < 2)
        return FAR;
    if (typed.length >= 3 && typed.length <= length && span_matches(typed, (span){name, typed.length}))
        return 1;
    for (size_t row = 0; row <= typed.length; row++) {
        for (size_t column = 0; column <= length; column++) {
            size_t *best = &steps[row][column];
            *best = row + column;
            if (row == 0 || column == 0)
                continue;
            bool differs = (typed.text[row - 1] | ' ') != name[column - 1];
            *best = least(steps[row - 1][column - 1] + differs,
                          1 + least(steps[row - 1][column], steps[row][column - 1]));
            if (row > 1 && column > 1 && typed.text[row - 1] == name[column - 2] &&
                typed.text[row - 2] == name[column - 1])
                *best = least(*best, steps[row - 2][column - 2] + 1);
        }
    }
    return steps[typed.length][length] <= 1 + length / 4 ? steps[typed.length][length] : FAR;
}

static bool refuse_option(const char *argument, span name, command running) {
    const char *nearest = NULL;
    size_t nearest_distance = FAR;
    for (size_t index = 0; index < OPTION_COUNT; index++) {
        size_t distance = typo_distance(name, option_table[index].name);
        if (distance < nearest_distance) {
            nearest = option_table[index].name;
            nearest_distance = distance;
        }
    }
    for (size_t index = 0; index < LENGTH_OF(other_names); index++)
        if (span_is_one_of(name, other_names[index].words))
            nearest = option_table[other_names[index].meant].name;
    span typed = span_between(argument, span_end(name));
    if (nearest != NULL)
        return refuse(NOWHERE, "unknown option %.*s; did you mean --%s?", SHOWN(typed), nearest);
    return refuse(NOWHERE, "unknown option %.*s; 'gcbp %s --help' lists the options", SHOWN(typed),
                  command_names[running == COMMAND_NONE ? COMMAND_SOLVE : running]);
}

static bool read_command(const char *word, options *parsed) {
    const char *nearest = span_is_one_of(span_of(word), "pack run") ? "solve" : NULL;
    for (command index = 0; index < COMMAND_NONE; index++) {
        if (strcmp(word, command_names[index]) == 0) {
            parsed->command = index;
            return true;
        }
        if (typo_distance(span_of(word), command_names[index]) < FAR)
            nearest = command_names[index];
    }
    if (nearest != NULL)
        return refuse(NOWHERE, "unknown command '%.60s'; did you mean 'gcbp %s'?", word, nearest);
    return refuse(NOWHERE,
                  "unknown command '%.60s'; the commands are solve, classify, verify and generate. To pack a "
                  "file, run 'gcbp solve %.200s'",
                  word, strpbrk(word, "./") == NULL ? "FILE" : word);
}

/* ---- Parsing ---- */

static option find_option(span name, bool is_long) {
    for (option index = 0; index < OPTION_COUNT; index++) {
        const option_entry *entry = &option_table[index];
        if (is_long ? name.length == strlen(entry->name) && span_starts_with(name, entry->name)
                    : name.length == 1 && name.text[0] == entry->letter)
            return index;
    }
    return OPTION_COUNT;
}

static bool is_allowed(const option_entry *entry, const char *value) {
    if (strchr(entry->argument, '|') == NULL)
        return true;
    for (const char *choice = entry->argument; *choice != '\0';) {
        size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncmp(value, choice, length) == 0)
            return true;
        choice += length + (choice[length] == '|');
    }
    return false;
}

/* Reads the option at `*position`, and leaves `*position` at the last argument that it used. */
static bool read_option(int argument_count, char *const *arguments, int *position, options *parsed) {
    const char *argument = arguments[*position];
    bool is_long = argument[1] == '-';
    span name = {argument + 1 + is_long, strcspn(argument + 1 + is_long, "=")};
    option found = find_option(name, is_long);
    if (found == OPTION_COUNT)
        return refuse_option(argument, name, parsed->command);
    const option_entry *entry = &option_table[found];
    const char *value = *span_end(name) == '=' ? span_end(name) + 1 : NULL;
    if (entry->argument == NULL) {
        parsed->values[found] = "true";
        return value == NULL || refuse(NOWHERE, "--%s takes no value", entry->name);
    }
    if (value == NULL && *position + 1 < argument_count && strncmp(arguments[*position + 1], "--", 2) != 0)
        value = arguments[++*position];
    if (value == NULL || *value == '\0')
        return refuse(NOWHERE, "--%s needs a value: --%s %s", entry->name, entry->name, entry->argument);
    if (!is_allowed(entry, value))
        return refuse(NOWHERE, "--%s must be one of %s, not '%.60s'", entry->name, entry->argument, value);
    return options_add(parsed, found, value);
}

static bool read_word(const char *word, options *parsed) {
    static const size_t most_files[COMMAND_NONE] = {1, 1, 2, 0};
    if (parsed->command == COMMAND_NONE && strcmp(word, "help") == 0) {
        parsed->values[OPTION_HELP] = "true";
        return true;
    }
    if (parsed->command == COMMAND_NONE)
        return read_command(word, parsed);
    if (parsed->file_count == most_files[parsed->command])
        return refuse(NOWHERE,
                      "unexpected argument '%.200s'; put a value with spaces in quotes, and see 'gcbp %s --help'",
                      word, command_names[parsed->command]);
    parsed->files[parsed->file_count++] = word;
    return true;
}

static bool check_files(const options *parsed) {
    if (parsed->command == COMMAND_SOLVE && parsed->file_count == 0)
        return refuse(NOWHERE, "solve needs a file of items, or - for standard input, as in 'gcbp solve "
                               "cuts.csv --capacity 6000'");
    if (parsed->command == COMMAND_VERIFY && parsed->file_count < 2)
        return refuse(NOWHERE, "verify needs the items and the answer, as in 'gcbp verify cuts.csv plan.json "
                               "--capacity 6000'");
    int readers = option_is(parsed, OPTION_COST_FILE, "-") + option_is(parsed, OPTION_BIN_TABLE, "-") +
                  (parsed->command == COMMAND_VERIFY && option_is(parsed, OPTION_CERTIFICATE, "-"));
    for (size_t index = 0; index < parsed->file_count; index++)
        readers += strcmp(parsed->files[index], "-") == 0;
    return readers <= 1 || refuse(NOWHERE, "only one of the files can be -, standard input");
}

static bool check_combination(const options *parsed) {
    const char *const *values = parsed->values;
    if (parsed->command == COMMAND_NONE)
        return refuse(NOWHERE, "no command; try 'gcbp solve FILE --capacity C', or 'gcbp --help'");
    for (option index = 0; index < OPTION_COUNT; index++)
        if (values[index] != NULL && (option_table[index].commands & 1U << parsed->command) == 0)
            return refuse(NOWHERE, "%s does not take --%s; see 'gcbp %s --help'", command_names[parsed->command],
                          option_table[index].name, command_names[parsed->command]);
    if (values[OPTION_COST] != NULL && values[OPTION_COST_FILE] != NULL)
        return refuse(NOWHERE, "give either --cost or --cost-file, not both");
    if (values[OPTION_CAPACITY] != NULL && options_have_kinds(parsed))
        return refuse(NOWHERE, "give either --capacity or --%s, not both; --bin %.60s adds that size as a kind",
                      values[OPTION_BIN] != NULL ? "bin" : "bins", values[OPTION_CAPACITY]);
    if (values[OPTION_BIN_TABLE] == NULL &&
        (values[OPTION_BINS_SHEET] != NULL || values[OPTION_CAPACITY_COLUMN] != NULL))
        return refuse(NOWHERE, "--%s needs --bins",
                      values[OPTION_BINS_SHEET] != NULL ? "bins-sheet" : "capacity-column");
    bool is_scheme = values[OPTION_METHOD] != NULL && span_is_one_of(span_of(values[OPTION_METHOD]), "aptas");
    if (values[OPTION_EXHAUSTIVE] != NULL && !is_scheme)
        return refuse(NOWHERE, "--exhaustive needs --method aptas");
    if (values[OPTION_QUIET] != NULL && values[OPTION_VERBOSE] != NULL)
        return refuse(NOWHERE, "give either --quiet or --verbose, not both");
    return check_files(parsed);
}

static bool choose_format(options *given) {
    static const char *const names[] = {"text", "json", "csv", "html htm", "xlsx"};
    const char *name = given->values[OPTION_FORMAT], *path = given->values[OPTION_OUTPUT];
    if (name == NULL && path != NULL && strrchr(path, '.') != NULL)
        name = strrchr(path, '.') + 1;
    if (name == NULL || given->command == COMMAND_GENERATE)
        return true;
    if (span_is_one_of(span_of(name), "xls ods pdf png svg"))
        return refuse(NOWHERE,
                      "gcbp writes no .%s files; use .xlsx or .csv for a spreadsheet, or .html to view and print",
                      name);
    for (format index = FORMAT_TEXT; index <= FORMAT_XLSX; index++)
        if (span_is_one_of(span_of(name), names[index]))
            given->format = index;
    return given->format <= FORMAT_JSON || given->command == COMMAND_SOLVE ||
           refuse(NOWHERE, "%s writes only --format text or json", command_names[given->command]);
}

bool options_parse(int argument_count, char *const *arguments, options *parsed) {
    *parsed = (options){.command = COMMAND_NONE};
    bool options_ended = false;
    for (int position = 1; position < argument_count; position++) {
        const char *argument = arguments[position];
        bool is_option = !options_ended && argument[0] == '-' && argument[1] != '\0';
        if (is_option && strcmp(argument, "--") == 0)
            options_ended = true;
        else if (is_option ? !read_option(argument_count, arguments, &position, parsed)
                           : !read_word(argument, parsed))
            return false;
    }
    if (parsed->command == COMMAND_GENERATE) { /* Its --bins is a number. */
        parsed->values[OPTION_BINS] = parsed->values[OPTION_BIN_TABLE];
        parsed->values[OPTION_BIN_TABLE] = NULL;
    }
    return parsed->values[OPTION_HELP] != NULL || parsed->values[OPTION_VERSION] != NULL ||
           (check_combination(parsed) && choose_format(parsed));
}
