/* What lp.h shares with the solvers behind it. */
#ifndef GCBP_LP_STATUS_H
#define GCBP_LP_STATUS_H

#include <float.h>

#define LP_INFINITY DBL_MAX

typedef enum lp_status {
    LP_OPTIMAL,
    LP_INFEASIBLE,
    LP_STOPPED, /* by the callback or a limit */
    LP_FAILED,  /* numerical trouble */
    LP_NO_MEMORY
} lp_status;

#endif
