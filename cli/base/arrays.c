#include "base/arrays.h"

#include <sys/mman.h>
#include <unistd.h>

#define LARGE_BYTES ((size_t)8 << 20)

/* Large pages spare most of the page faults in reading, and most of the misses in looking up labels. The advice
 * covers whole pages around the array, so that its mapping stays in one piece and can still grow in place. */
static void advise_large_pages(void *array, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t before = (uintptr_t)array % (uintptr_t)sysconf(_SC_PAGESIZE);
    if (bytes >= LARGE_BYTES)
        (void)madvise((char *)array - before, before + bytes, MADV_HUGEPAGE);
#else
    (void)array, (void)bytes;
#endif
}

bool reserve(void *array_pointer, size_t *room, size_t needed, size_t element_size) {
    if (needed <= *room)
        return true;
    void *array;
    memcpy(&array, array_pointer, sizeof array);
    array = needed <= SIZE_MAX / element_size ? realloc(array, needed * element_size) : NULL;
    if (array == NULL)
        return fail_out_of_memory();
    advise_large_pages(array, needed * element_size);
    memcpy(array_pointer, &array, sizeof array);
    *room = needed;
    return true;
}
