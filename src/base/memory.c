#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/platform.h"

#define HUGE_PAGES_FROM ((size_t)8 << 20)

/* With small pages, faults and address translation take a third of the time on long arrays. */
static void *with_huge_pages(void *array, size_t bytes) {
    if (array != NULL && bytes >= HUGE_PAGES_FROM)
        memory_prefer_huge_pages(array, bytes);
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
