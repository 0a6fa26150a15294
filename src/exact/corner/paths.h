/* Shortest paths among residues: the cheapest way to write one as a sum of given moves, each any number of times.
 *
 * The order of the moves does not matter. Without its longest move, a path of length L falls into two parts of at
 * most L / 2 each. So Dijkstra's algorithm from 0 goes only half way, and one more move joins two of its residues.
 */
#ifndef GCBP_EXACT_CORNER_PATHS_H
#define GCBP_EXACT_CORNER_PATHS_H

#include "exact/corner/residues.h"

#define PATH_LENGTH_LIMIT (INT64_C(1) << 60)

typedef struct move {
    residue residue;
    int64_t length; /* from 0 to PATH_LENGTH_LIMIT */
    size_t name;    /* the caller's */
} move;

typedef struct path_request {
    const residues *residues;
    const move *moves; /* by rising length */
    size_t move_count;
    residue target;
    int64_t longest; /* path of interest, at most PATH_LENGTH_LIMIT */
    worker *worker;
    int64_t work_limit; /* for the worker's count */
} path_request;

typedef enum path_outcome {
    PATH_FOUND,
    PATH_NONE,   /* that is short enough */
    PATH_UNKNOWN /* for lack of work, time or memory */
} path_outcome;

/* If it finds a path, it stores its length, and adds to `uses`, by name, how often it takes each move. */
path_outcome find_shortest_path(const path_request *request, int64_t *length, int64_t *uses);

#endif
