#include "base/platform.h"

#include <math.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#ifdef __EMSCRIPTEN__
#include <emscripten/heap.h>
#else
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/cgroup.h"

#define BUDGET_SHARE 8
#define BRIEF_WAIT_NANOSECONDS 20000000

/* ---- Time ---- */

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void wait_briefly(pthread_cond_t *condition, pthread_mutex_t *lock) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += BRIEF_WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(condition, lock, &until);
}

/* ---- Cores and memory ---- */

#ifdef __EMSCRIPTEN__

int usable_cores(void) {
    return 1;
}

size_t memory_budget(void) {
    return emscripten_get_heap_max() / BUDGET_SHARE;
}

#else

/* Reading the limits takes longer than a small solve, so they are kept for some seconds. */
static cgroup_limits container_limits(void) {
    static _Atomic double cores, bytes, expiry;
    double now = clock_seconds();
    if (now >= expiry) {
        cgroup_limits limits = cgroup_read_limits("");
        cores = limits.cores;
        bytes = limits.bytes;
        expiry = now + 10;
    }
    return (cgroup_limits){.cores = cores, .bytes = bytes};
}

int usable_cores(void) {
    cpu_set_t set;
    long cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmax(1, fmin((double)cores, ceil(container_limits().cores)));
}

static double mapped_pages(void) {
    FILE *file = fopen("/proc/self/statm", "re");
    if (file == NULL)
        return 0;
    char line[64];
    bool has_line = fgets(line, sizeof line, file) != NULL;
    (void)fclose(file);
    return has_line ? (double)strtoull(line, NULL, 10) : 0;
}

size_t memory_budget(void) {
    double page = (double)sysconf(_SC_PAGESIZE);
    double available = fmin((double)sysconf(_SC_PHYS_PAGES) * page, container_limits().bytes);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        available = fmin(available, (double)limit.rlim_cur - mapped_pages() * page);
    return (size_t)(fmax(0, available) / BUDGET_SHARE);
}

#endif

bool processor_has(processor_feature feature) {
#ifdef __x86_64__
    return feature == PROCESSOR_AVX512 ? __builtin_cpu_supports("avx512f") : __builtin_cpu_supports("avx2");
#else
    (void)feature;
    return false;
#endif
}

void memory_release(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* The advice covers every page that the block touches, since realloc cannot remap a block that advice has split. */
void memory_prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - offset, offset + bytes, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

/* ---- Sorting ---- */

#ifdef __GLIBC__

void sort_with_context(void *elements, size_t count, size_t element_size, comparison *compare, void *context) {
    qsort_r(elements, count, element_size, compare, context);
}

#else

static _Thread_local struct order {
    comparison *compare;
    void *context;
} current_order;

static int compare_in_current_order(const void *left, const void *right) {
    return current_order.compare(left, right, current_order.context);
}

void sort_with_context(void *elements, size_t count, size_t element_size, comparison *compare, void *context) {
    struct order outer = current_order;
    current_order = (struct order){compare, context};
    qsort(elements, count, element_size, compare_in_current_order);
    current_order = outer;
}

#endif
