/* Exact readings of JSON values. Each takes NULL, and any other type, as a value that does not fit. */
#ifndef GCBP_VERIFY_VALUES_H
#define GCBP_VERIFY_VALUES_H

#include <json.h>
#include <stdbool.h>

#include "base/number.h"

/* A member of an object, or NULL. */
json_object *member_of(json_object *object, const char *key);

static inline bool has_member(json_object *object, const char *key) {
    return json_object_object_get_ex(object, key, NULL);
}

/* The length of an array, or -1. */
int64_t length_of(json_object *array);

/* A string without a NUL in it, or NULL. */
const char *text_of(json_object *value);

/* Whether the value is this very string. */
bool is_text(json_object *value, const char *text);

/* A whole number from `least` to `most`, which must lie well inside 64 bits. */
bool read_integer(json_object *value, int64_t least, int64_t most, int64_t *integer);

/* A non-negative number, or a string such as "1/3". */
bool read_fraction(json_object *value, fraction *number);

/* The same as a whole number of 1 / denominator. Otherwise -1. */
wide read_units(json_object *value, wide denominator);

/* Whether the object has the key, with another value than units / denominator. */
bool misstates(json_object *object, const char *key, wide units, wide denominator);

#endif
