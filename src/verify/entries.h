/* The items that an answer lists, and which of the input's sizes each is. */
#ifndef GCBP_VERIFY_ENTRIES_H
#define GCBP_VERIFY_ENTRIES_H

#include "model/packing.h"
#include "verify/check.h"
#include "verify/values.h"

/* "pattern 3", or "unpacked entry 3". */
typedef struct part_name {
    const char *noun;
    int64_t number;
} part_name;

#define PART_FORMAT "%s %" PRId64
#define PART(name) (name).noun, (name).number

/* The object's "group", which it must have just if the input has groups. It is 0 without. */
verdict read_group(check *check, json_object *object, part_name part, int32_t *group);

/* Reads {"size", "count", "uses"}. */
verdict read_entry(check *check, json_object *object, part_name part, int32_t group, entry *entry);

/* Whether the value is an object with just these uses. */
bool states_uses(const terms *terms, json_object *value, const int64_t *uses);

/* "size 5", with its group and uses. */
typedef struct description {
    char text[256];
} description;

description describe_size(const check *check, size_t size_index);

#endif
