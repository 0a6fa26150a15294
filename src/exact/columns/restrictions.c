#include "exact/columns/restrictions.h"

bool restrictions_allow(const restrictions *restrictions, const column *column) {
    int64_t room =
        column->mode == restrictions->modes->count ? 0 : restrictions->modes->list[column->mode].capacity;
    for (size_t place = 0; place < column->length; place++) {
        size_t index = column->entries[place].size_index, partner = restrictions->together_next[index];
        if (partner != index && column_count_of(column, partner) == 0)
            return false;
        room -= column->entries[place].count * restrictions->instance->sizes[index];
    }
    if (room > restrictions->waste)
        return false;
    for (size_t index = 0; index < restrictions->apart_count; index++)
        if (constraint_coefficient(&restrictions->apart[index], column) != 0)
            return false;
    return true;
}
