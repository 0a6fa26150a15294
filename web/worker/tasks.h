/* What the page's worker calls. There is one job at a time, stated in the command's own arguments. A text that is
 * returned is a Reply of protocol.d.ts, in JSON, and lasts until the next call. NULL means out of memory. */
#ifndef GCBP_WEB_WORKER_TASKS_H
#define GCBP_WEB_WORKER_TASKS_H

#include <stdbool.h>

void page_begin(void);

/* One of those that follow "gcbp solve". */
void page_add_argument(const char *argument);

const char *page_read(void);

/* After page_read has given a reading. */
const char *page_solve(void);

/* After page_solve has given an outcome. `what` is a SaveFormat. */
const char *page_save(const char *what, const char *path);

/* The cells of a file, to show. `sheet` may be "". */
const char *page_cells(const char *path, const char *sheet);

/* The worker defines this one. It returns true to stop the search. */
bool page_progress(double seconds, double cost, double bound);

#endif
