#include "base/index_set.h"

#include <stdlib.h>

#include "base/memory.h"

/* Every layer ends in a spare word, because index_set_from looks one place past the layer below. */
bool index_set_open(index_set *set, size_t length) {
    *set = (index_set){.length = length};
    size_t starts[INDEX_SET_LAYERS];
    size_t words = 0;
    size_t last = length;
    do {
        last /= 64;
        starts[set->layer_count++] = words;
        words += last + 2;
    } while (last > 0);

    uint64_t *block = array_new(words, sizeof *block);
    if (!block)
        return false;
    for (int layer = 0; layer < set->layer_count; layer++)
        set->layers[layer] = block + starts[layer];
    return true;
}

void index_set_close(index_set *set) {
    free(set->layers[0]);
    set->layers[0] = NULL;
}
