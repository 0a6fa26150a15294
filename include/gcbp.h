/* gcbp: bin packing where a bin's cost depends on how many items it holds.
 *
 * Describe a problem, solve it, read the result:
 *
 *     gcbp_problem *problem = gcbp_problem_new();
 *     gcbp_set(problem, "capacity", "10");
 *     gcbp_set(problem, "cost", "10,14");
 *     gcbp_add_size(problem, "6", 2);
 *     gcbp_result *result;
 *     if (gcbp_solve(problem, &result) == GCBP_OK) puts(gcbp_result_text(result, "cost"));
 *
 * The library never prints, exits or touches signals. Use a problem from one thread at a time;
 * different problems, and the same result, may be used from many at once.
 *
 * Numbers travel as text so that they stay exact: "12", "0.1", "1.25e3" or "1/3", in every locale.
 * The structures that the library hands out belong to it, and later releases may append to them.
 */
#ifndef GCBP_H
#define GCBP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In seconds: the default of the option "time_limit", and what the command and Python give to verifying. */
#define GCBP_DEFAULT_TIME_LIMIT 10
#define GCBP_DEFAULT_VERIFY_TIME_LIMIT 60

/* Whether a call worked. Reaching a limit on time or on the gap is not an error. */
typedef enum gcbp_error {
    GCBP_OK = 0,
    GCBP_ERROR_INPUT = 1,   /* a bad value, or one past a stated limit */
    GCBP_ERROR_MEMORY = 2,  /* out of memory before there was any answer */
    GCBP_ERROR_INTERNAL = 3 /* the library's own check failed; please report it */
} gcbp_error;

typedef struct gcbp_problem gcbp_problem;
typedef struct gcbp_result gcbp_result;

/* The release, such as "1.1.0". */
const char *gcbp_version(void);

/* ---- Describing a problem ---- */

/* A problem with no items and every option at its default, or NULL when memory is short. */
gcbp_problem *gcbp_problem_new(void);
void gcbp_problem_free(gcbp_problem *problem);

/* Why the last call on `problem` failed, and the row or the kind (from 0) that it speaks of, or -1.
 * A call that fails leaves the items and options as they were. A fault that shows only in the whole, such as an
 * item that fits no kind of its group, is reported by a later call. */
const char *gcbp_error_message(const gcbp_problem *problem);
int64_t gcbp_error_row(const gcbp_problem *problem);
int64_t gcbp_error_kind(const gcbp_problem *problem);

/* Sets an option. Set "capacity", "spacing" and "trim" before adding items.
 *
 *   name         default  value
 *   capacity     1        the size of a bin; not together with gcbp_add_kind
 *   spacing      0        lost between neighbours: n items take trim + sum + (n-1)*spacing
 *   trim         0        lost once in each bin
 *   cost         1        "5"; a table "10,14,17"; tiers "2:10,5:14,inf:30"; a formula "10+3*sqrt(n)"
 *   max_items    inf      the most items in a bin
 *   prefer       none     among the cheapest packings: "offcut", "patterns" or "balance"
 *   time_limit   10       wall seconds for gcbp_solve, or "inf"
 *   gap          0        stop once (cost - bound) / cost is at most this: "0.01" or "1%"
 *   threads      0        0 stands for the usable cores
 *   seed         0
 *   method       auto     "auto", "greedy" or "aptas"
 *   epsilon      1/4      for aptas; its inverse must be whole
 *   exhaustive   false    for aptas: "true" tries every guess
 *   certificate  false    "true" adds the proof of the lower bound to the result
 */
gcbp_error gcbp_set(gcbp_problem *problem, const char *name, const char *value);

/* Appends one row: `count` items (zero or more) of one size. */
gcbp_error gcbp_add_size(gcbp_problem *problem, const char *size, int64_t count);

/* Appends `rows` rows. Row i holds counts[i] items, or one if `counts` is NULL, of size
 * numerators[i] / denominator. The arrays are copied. */
gcbp_error gcbp_add_sizes(gcbp_problem *problem, size_t rows, const int64_t *numerators, int64_t denominator,
                          const int64_t *counts);

/* ---- Kinds of bin, groups and resources ----
 *
 * All are optional, and are numbered from 0 in the order in which they are added. Describe resources and kinds
 * before adding items. Then add rows as above, and give them their groups and uses.
 */

#define GCBP_KIND_LIMIT 1000000
#define GCBP_GROUP_LIMIT 10000000
#define GCBP_RESOURCE_LIMIT 16

/* Appends a resource. `limit` holds for each kind that has none of its own; it may be NULL if all have one. */
gcbp_error gcbp_add_resource(gcbp_problem *problem, const char *name, const char *limit);

/* Appends a kind. Without any, there is one kind, described by the options. */
gcbp_error gcbp_add_kind(gcbp_problem *problem, const char *capacity);

/*   name       default
 *   id         the capacity
 *   cost       the option "cost" if that is set, and else the capacity
 *   stock      inf
 *   max_items  the option's value
 *   trim       the option's value
 *   group      it serves every group, from one stock; else the name of the one that it serves
 */
gcbp_error gcbp_set_kind(gcbp_problem *problem, size_t kind, const char *name, const char *value);
gcbp_error gcbp_set_kind_limit(gcbp_problem *problem, size_t kind, size_t resource, const char *limit);

/* Stores the number of the group with this name, and appends the group if it is new. It takes constant time.
 * Items of different groups never share a bin. Once there is a group, every row with items needs one. */
gcbp_error gcbp_add_group(gcbp_problem *problem, const char *name, int32_t *group);

/* Puts row first_row + i, which must have been added, into the group numbered groups[i]. */
gcbp_error gcbp_set_groups(gcbp_problem *problem, size_t first_row, size_t rows, const int32_t *groups);

/* Says how much of a resource each item of a row uses; until then it is 0. The second form gives row
 * first_row + i the use numerators[i] / denominator. */
gcbp_error gcbp_set_use(gcbp_problem *problem, size_t resource, size_t row, const char *use);
gcbp_error gcbp_set_uses(gcbp_problem *problem, size_t resource, size_t first_row, size_t rows,
                         const int64_t *numerators, int64_t denominator);

/* ---- Watching a solve ---- */

typedef struct gcbp_progress {
    double seconds;
    double cost; /* of the best packing so far; infinite before the first */
    double lower_bound;
    /* What is new since the last call: the phase that found a packing, such as "greedy" or "dive"; else "bound";
     * else "". The text lives for ever. */
    const char *event;
} gcbp_progress;

/* Called on the thread that called gcbp_solve, after improvements and several times a second.
 * Return nonzero to stop: gcbp_solve then returns the best packing so far. */
typedef int (*gcbp_progress_callback)(void *user, const gcbp_progress *progress);
void gcbp_set_progress(gcbp_problem *problem, gcbp_progress_callback callback, void *user);

/* ---- Asking questions ----
 *
 * Each call stores a result for the caller to free, or NULL when it fails. A result outlives its problem.
 */

/* Finds a checked packing and a proven lower bound. Fields:
 *   status, cost, lower_bound, gap, bins, items, capacity, method, stopped, seconds
 *                      as in the JSON answer. The status is "optimal" or "feasible" if every item is packed,
 *                      "short" if the stock cannot hold them all, and else "unknown". `items` counts the packed
 *                      ones, and `capacity` is the largest.
 *   unpacked_items, unpacked_size, unpacked_bound
 *                      what is left out, and a size that every packing leaves out
 *   kinds, groups, resources
 *                      how many there are; at least 1 kind
 *   plain              "true" if the problem has no added kind, trim, group or resource, and else "false"
 *   spacing, patterns  the spacing, and the number of patterns
 *   size_denominator, cost_denominator
 *                      the units of gcbp_pattern
 *   cost_tiers         with one kind: the cost as tiers, over the counts that fit in a bin
 *   warning            when sizes or uses had to be rounded up
 *   certificate, certified_bound
 *                      when asked for: the proof, and the part of the lower bound that it proves
 *   aptas.epsilon, aptas.ratio, ...
 *                      with the method "aptas"
 *   prefer, prefer_value, prefer_proven
 *                      with a preference: its name; the longest offcut, the number of patterns or the largest
 *                      load; and "true" if no packing of this cost does better, else "false"
 *   statistics.nodes, statistics.columns, statistics.cuts, ...
 *                      what the search did
 *   seconds.greedy, seconds.simplex, ...
 *                      the time in each phase that ran, added over threads
 */
gcbp_error gcbp_solve(gcbp_problem *problem, gcbp_result **result);

/* Finds the cost's complexity class, over the counts that fit in a bin or, when there are no items, over
 * those that the cost allows up to a million. Fields: kinds and plain, as above; and k, complexity, reason and
 * most_items, of the first kind. gcbp_result_kind has these four for each kind. */
gcbp_error gcbp_classify(gcbp_problem *problem, gcbp_result **result);

/* Checks a JSON answer, and a certificate unless that is NULL, against the problem. Fields:
 *   valid, reason      "true"; or "false", and why
 *   cost, has_ids      when the packing is sound: its cost, recomputed, and "true" if it names its items
 *   certified_bound    which was checked
 *   stated_bound       which the answer claims
 *   unpacked_size, certified_unpacked_bound
 *                      when it leaves items out
 *   warning            when the time limit or the progress callback ended a part of the check
 */
gcbp_error gcbp_verify(gcbp_problem *problem, const char *answer, size_t answer_length, const char *certificate,
                       size_t certificate_length, gcbp_result **result);

/* Names the items of a row, for gcbp_verify alone. Once a row has an id, any ids in an answer are checked. */
gcbp_error gcbp_set_id(gcbp_problem *problem, size_t row, const char *id);

/* Draws a 3-Partition yes-instance of `bins` triples and reduces it to a packing problem with `k` items to
 * a bin. `problem` only receives errors. Fields: bpplib (the instance as BPPLIB text), capacity, items. */
gcbp_error gcbp_generate(gcbp_problem *problem, int64_t bins, int64_t k, gcbp_result **result);

/* ---- Reading a result ---- */

void gcbp_result_free(gcbp_result *result);

/* A field as exact text that lives as long as the result, or NULL when there is no such field. */
const char *gcbp_result_text(const gcbp_result *result, const char *field);

/* A field as the nearest double, or NaN when it is missing or is not a number. */
double gcbp_result_number(const gcbp_result *result, const char *field);

/* The name of a field, counted from 0, or NULL past the last. */
const char *gcbp_result_field(const gcbp_result *result, size_t index);

typedef struct gcbp_resource {
    const char *name;
    const char *denominator; /* its uses and limits are whole multiples of 1 / denominator */
} gcbp_resource;

/* A kind with its defaults filled in, in the units of gcbp_pattern. */
typedef struct gcbp_kind {
    const char *id;
    const char *group; /* NULL if it serves all */
    int64_t capacity, trim;
    int64_t stock, max_items; /* -1 if unlimited */
    const int64_t *limits;    /* by resource */
    const char *cost;         /* as it was given */
    int64_t most_items;       /* no bin holds more, by the limits and the items at hand */

    /* From gcbp_solve. */
    const char *cost_tiers; /* up to most_items */
    int64_t used;
    const char *used_cost; /* of those bins together, as exact text in the user's units */

    /* From gcbp_classify. */
    int64_t k;
    const char *complexity, *reason;
} gcbp_kind;

/* Each lives as long as the result, and is NULL past the last. */
const gcbp_kind *gcbp_result_kind(const gcbp_result *result, size_t kind);
const gcbp_resource *gcbp_result_resource(const gcbp_result *result, size_t resource);

/* Bins with the same contents. Sizes and the load are whole multiples of 1 / size_denominator, and the cost
 * of 1 / cost_denominator. */
typedef struct gcbp_pattern {
    int64_t first_bin; /* the copies are the bins first_bin, first_bin + 1, ..., counted from 0 */
    int64_t copies;
    int64_t items;         /* in one bin */
    int64_t load;          /* of one bin, spacing and trim included */
    int64_t cost;          /* of one bin */
    size_t entries;        /* the length of the three arrays */
    const int64_t *sizes;  /* largest first */
    const int64_t *counts; /* in one bin */
    const int64_t *rows;   /* the input row of each entry; NULL in the walks that take no problem */
    int64_t kind;
    const char *group;         /* NULL without groups; it lives as long as the result */
    size_t resources;          /* without any, the next two are NULL */
    const int64_t *uses;       /* of one bin, by resource */
    const int64_t *entry_uses; /* of one item of entry e and resource r, at [e * resources + r] */
} gcbp_pattern;

/* The pattern lives until the visitor returns. Return nonzero to end the walk early. */
typedef int (*gcbp_pattern_visitor)(void *user, const gcbp_pattern *pattern);

/* Walks the bins in order, grouped by their kind and by the sizes and uses that they hold. The bins of a group
 * follow each other. */
gcbp_error gcbp_result_patterns(const gcbp_result *result, gcbp_pattern_visitor visitor, void *user);

/* Walks the same bins, grouped by the rows that they draw on. `problem` is the one that was solved. */
gcbp_error gcbp_result_row_patterns(const gcbp_result *result, gcbp_problem *problem, gcbp_pattern_visitor visitor,
                                    void *user);

/* Walk the items that are left out, by size or by row. Those of each group come as one pattern, in which
 * first_bin and kind are -1, copies is 1, load and cost are 0, and `uses` is NULL. */
gcbp_error gcbp_result_unpacked(const gcbp_result *result, gcbp_pattern_visitor visitor, void *user);
gcbp_error gcbp_result_row_unpacked(const gcbp_result *result, gcbp_problem *problem, gcbp_pattern_visitor visitor,
                                    void *user);

/* Stores the bin of every item, or -1 if it is left out, in the order in which they were added; a row takes as many
 * places as its count. `length` must be "items" plus "unpacked_items". The bins agree with the walks by row. */
gcbp_error gcbp_result_item_bins(const gcbp_result *result, gcbp_problem *problem, int64_t *bins, size_t length);

/* Write a size, a cost or a use of gcbp_pattern as exact text in the user's units, and return its length. */
#define GCBP_NUMBER_LENGTH 176
size_t gcbp_format_size(const gcbp_result *result, int64_t size, char text[GCBP_NUMBER_LENGTH]);
size_t gcbp_format_cost(const gcbp_result *result, int64_t cost, char text[GCBP_NUMBER_LENGTH]);
size_t gcbp_format_use(const gcbp_result *result, size_t resource, int64_t use, char text[GCBP_NUMBER_LENGTH]);

#ifdef __cplusplus
}
#endif

#endif
