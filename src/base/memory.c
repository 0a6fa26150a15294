#include "base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define HUGE_PAGES_FROM ((size_t)8 << 20)

/* With small pages, faults and address translation take a third of the time on long arrays. The advice covers
 * every page that the array touches, since realloc cannot remap a block that advice has split. */
static void *with_huge_pages(char *array, size_t bytes) {
    if (array != NULL && bytes >= HUGE_PAGES_FROM) {
        size_t offset = (uintptr_t)array % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise(array - offset, offset + bytes, MADV_HUGEPAGE);
    }
    return array;
}

void *array_new(size_t length, size_t element_size) {
    return with_huge_pages(calloc(length == 0 ? 1 : length, element_size), length * element_size);
}

bool array_reserve(void *array_pointer, size_t *room, size_t needed, size_t element_size) {
    if (needed <= *room)
        return true;
    size_t new_room = *room < 8 ? 16 : 2 * *room;
    if (new_room < needed)
        new_room = needed;
    if (new_room > PTRDIFF_MAX / element_size)
        return false;
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = with_huge_pages(realloc(array, new_room * element_size), new_room * element_size);
    if (array == NULL)
        return false;
    memcpy(array_pointer, &array, sizeof array);
    *room = new_room;
    return true;
}

void memory_release(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* The number that a system file starts with, or `otherwise`. */
static size_t number_in_file(const char *path, size_t otherwise) {
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return otherwise;
    char line[64];
    bool has_number = fgets(line, sizeof line, file) != NULL && line[0] >= '0' && line[0] <= '9';
    (void)fclose(file);
    return has_number ? (size_t)strtoull(line, NULL, 10) : otherwise;
}

size_t memory_budget(void) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t available = (size_t)sysconf(_SC_PHYS_PAGES) * page;
    size_t container = number_in_file("/sys/fs/cgroup/memory.max", SIZE_MAX);
    if (container < available)
        available = container;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        size_t mapped = number_in_file("/proc/self/statm", 0) * page;
        size_t left = limit.rlim_cur > mapped ? limit.rlim_cur - mapped : 0;
        if (left < available)
            available = left;
    }
    return available / 8;
}
