/* All that depends on the operating system, the C library or the processor. It compiles for Linux, and for
 * WebAssembly without threads, where there is one core and starting a thread fails. */
#ifndef GCBP_BASE_PLATFORM_H
#define GCBP_BASE_PLATFORM_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* Seconds since some moment in the past. It never runs backwards. */
double clock_seconds(void);

/* Waits for the condition, but for at most a few hundredths of a second. */
void wait_briefly(pthread_cond_t *condition, pthread_mutex_t *lock);

/* The cores that this process may run on, or fewer if it has a quota of processor time. At least 1. */
int usable_cores(void);

typedef enum processor_feature { PROCESSOR_AVX2, PROCESSOR_AVX512 } processor_feature;
bool processor_has(processor_feature feature);

/* Marks a function whose loops are worth a second copy for wide vectors, chosen when the program is loaded. That
 * happens before ThreadSanitizer is ready. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define VECTOR_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define VECTOR_LOOP
#endif

/* Bytes that one table or LP may take: a share of the memory that this process can still get. */
size_t memory_budget(void);

/* Gives freed memory back to the system, where the allocator would keep it beside the long arrays to come. */
void memory_release(void);

/* Asks for large pages under a block from malloc. */
void memory_prefer_huge_pages(void *block, size_t bytes);

/* As qsort, and passes `context` on to each comparison. */
typedef int comparison(const void *left, const void *right, void *context);
void sort_with_context(void *elements, size_t count, size_t element_size, comparison *compare, void *context);

#endif
