#include "commands/help.h"

#include <stdio.h>

#include "write/output.h"

#define HELP_COLUMN 28

static const char overview[] = "gcbp packs items into bins at the least cost, where the cost of a bin may depend\n"
                               "on how many items it holds. It proves how good each packing is.\n"
                               "\n"
                               "Usage:\n"
                               "  gcbp solve FILE [options]               pack the items in FILE\n"
                               "  gcbp verify FILE ANSWER.json [options]  check an answer and its proof\n"
                               "  gcbp classify [FILE] [options]          tell how hard a cost makes the problem\n"
                               "  gcbp generate --bins M --k K            write a hard instance\n"
                               "  gcbp COMMAND --help                     list a command's options\n"
                               "  gcbp --version\n"
                               "\n"
                               "FILE is a table with a size column and perhaps count and id, a list with one\n"
                               "size to a line, a workbook, JSON, or BPPLIB or VBP text; - is standard input.\n";

static const char solve_examples[] =
    "  # Cut 6000 mm bars with a 3 mm blade, and make a page to print\n"
    "  gcbp solve cuts.csv --capacity 6000 --spacing 3 -o plan.html\n"
    "\n"
    "  # Buy bars of two lengths at their prices, and use up two offcuts first\n"
    "  gcbp solve cuts.csv --bin 6000@41.50 --bin 4000@29.90 --bin 2350x2@0\n"
    "\n"
    "  # Machines from a price list, each with its own memory and cores\n"
    "  gcbp solve pods.csv --size-column memory --bins nodes.csv --limit cpu\n"
    "\n"
    "  # Parcels of 20 kg that cost 10 with up to 2 items, 14 with up to 5, else 30\n"
    "  gcbp solve orders.csv --capacity 20 --cost 2:10,5:14,inf:30\n"
    "\n"
    "  # Batches of at most 10 messages and 256 KiB, for a script\n"
    "  gcbp solve messages.csv --capacity 262144 --max-items 10 --format json\n"
    "\n"
    "  # Sizes from a pipe\n"
    "  printf '%s\\n' 6 6 4 4 7 | gcbp solve - --capacity 10\n";

static const char cost_forms[] = "\nThe cost SPEC is one of:\n"
                                 "  5                  every bin costs 5\n"
                                 "  10,14,17           the cost of 1, 2 and 3 items; no bin holds more\n"
                                 "  2:10,5:14,inf:30   up to 2 items cost 10, up to 5 cost 14, more cost 30\n"
                                 "  '10+3*sqrt(n)'     a formula: + - * / ^ sqrt log exp ceil floor min max\n";

static const char exit_statuses[] =
    "\nExit status: 0 done, also at the time limit or after Ctrl-C; 1 verify rejects;\n"
    "2 bad usage or input; 3 the system failed; 4 the plan leaves items out.\n";

static const struct {
    const char *introduction;
    const char *examples;
} topics[COMMAND_NONE] = {
    [COMMAND_SOLVE] = {"Usage: gcbp solve FILE [options]\n\n"
                       "Packs the items in FILE, and proves a lower bound on the cost. FILE is a table\n"
                       "with a size column and perhaps count and id, a list with one size to a line,\n"
                       "a workbook, JSON, or BPPLIB or VBP text; - is standard input. Ctrl-C writes\n"
                       "the best packing so far.\n",
                       solve_examples},
    [COMMAND_CLASSIFY] = {"Usage: gcbp classify [FILE] [options]\n\n"
                          "Tells whether a cost makes the problem polynomial or strongly NP-hard, and why.\n"
                          "With a FILE, only the numbers of items that fit in a bin count.\n",
                          "  gcbp classify --cost 10,14,30\n"
                          "  gcbp classify orders.csv --capacity 20 --cost '10+3*sqrt(n)' --format json\n"},
    [COMMAND_VERIFY] = {"Usage: gcbp verify FILE ANSWER.json [options]\n\n"
                        "Checks, without the solver, that the answer packs exactly the items in FILE at\n"
                        "the cost that it states. Give the same problem options as to solve.\n",
                        "  gcbp solve cuts.csv --capacity 6000 -o plan.json --certificate proof.json\n"
                        "  gcbp verify cuts.csv plan.json --capacity 6000 --certificate proof.json\n"},
    [COMMAND_GENERATE] = {"Usage: gcbp generate --bins M --k K [options]\n\n"
                          "Writes, as BPPLIB text, items that fill M bins exactly with K in each. They\n"
                          "come from a random yes-instance of 3-Partition.\n",
                          "  gcbp generate --bins 20 --k 3 --seed 1 | gcbp solve -\n"},
};

static void put_option(output *out, const option_entry *entry) {
    char letter[8] = "", usage[80];
    if (entry->letter != 0)
        (void)snprintf(letter, sizeof letter, "-%c, ", entry->letter);
    int length = snprintf(usage, sizeof usage, "  %s--%s %s", letter, entry->name,
                          entry->argument == NULL ? "" : entry->argument);
    if (length < HELP_COLUMN)
        put_format(out, "%-*s%s\n", HELP_COLUMN, usage, entry->help);
    else
        put_format(out, "%s\n%*s%s\n", usage, HELP_COLUMN, "", entry->help);
}

static void put_options(output *out, command topic) {
    const char *group = "";
    for (const option_entry *entry = option_table; entry < option_table + OPTION_COUNT; entry++) {
        if ((entry->commands & 1U << topic) == 0)
            continue;
        if (strcmp(entry->group, group) != 0)
            put_format(out, "\n%s:\n", entry->group);
        group = entry->group;
        put_option(out, entry);
    }
    if (topic != COMMAND_GENERATE)
        put(out, cost_forms);
}

bool help_show(command topic) {
    output out;
    if (!output_open(&out, NULL))
        return false;
    put(&out, topic == COMMAND_NONE ? overview : topics[topic].introduction);
    put(&out, "\nExamples:\n");
    put(&out, topic == COMMAND_NONE ? solve_examples : topics[topic].examples);
    if (topic != COMMAND_NONE)
        put_options(&out, topic);
    put(&out, exit_statuses);
    return output_commit(&out);
}

bool help_show_version(void) {
    output out;
    if (!output_open(&out, NULL))
        return false;
    put_format(&out, "gcbp %s\n", gcbp_version());
    return output_commit(&out);
}
