/* The limits that Linux's control groups, of version 1 or 2, put on this process: those of a container, a service
 * or a batch job. Only platform.c asks. */
#ifndef GCBP_BASE_CGROUP_H
#define GCBP_BASE_CGROUP_H

/* Each is infinite where there is no limit. */
typedef struct cgroup_limits {
    double cores; /* the quota of processor time, over its period */
    double bytes;
} cgroup_limits;

/* The tightest limits of the process's groups and of all above them. `root` goes before every path. */
cgroup_limits cgroup_read_limits(const char *root);

#endif
