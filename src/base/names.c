#include "base/names.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* FNV-1a, with its high half folded into the low. */
static size_t hash_of(const char *text) {
    uint64_t hash = UINT64_C(14695981039346656037);
    for (; *text != '\0'; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(1099511628211);
    return (size_t)(hash ^ hash >> 32);
}

/* The slot that has the text, or the empty one where it belongs. */
static int32_t *slot_of(const names *names, const char *text) {
    for (size_t place = hash_of(text);; place++) {
        int32_t *slot = &names->slots[place & (names->slot_count - 1)];
        if (*slot == 0 || strcmp(names->texts[*slot - 1], text) == 0)
            return slot;
    }
}

static bool grow_table(names *names) {
    size_t slot_count = names->slot_count == 0 ? 16 : 2 * names->slot_count;
    int32_t *slots = array_new(slot_count, sizeof *slots);
    if (slots == NULL)
        return false;
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (size_t number = 0; number < names->count; number++)
        *slot_of(names, names->texts[number]) = (int32_t)number + 1;
    return true;
}

int32_t names_find(const names *names, const char *text) {
    return names->count == 0 ? -1 : *slot_of(names, text) - 1;
}

int32_t names_add(names *names, const char *text) {
    if (names->count == INT32_MAX || (2 * names->count >= names->slot_count && !grow_table(names)))
        return -1;
    int32_t *slot = slot_of(names, text);
    if (*slot == 0 && array_reserve(&names->texts, &names->room, names->count + 1, sizeof *names->texts) &&
        (names->texts[names->count] = strdup(text)) != NULL)
        *slot = (int32_t)++names->count;
    return *slot - 1;
}

const char *names_keep(names *names, const char *text) {
    int32_t number = names_add(names, text);
    return number < 0 ? NULL : names->texts[number];
}

void names_free(names *names) {
    for (size_t number = 0; number < names->count; number++)
        free(names->texts[number]);
    free(names->texts);
    free(names->slots);
    *names = (struct names){0};
}
