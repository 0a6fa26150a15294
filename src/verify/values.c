#include "verify/values.h"

#include <string.h>

json_object *member_of(json_object *object, const char *key) {
    json_object *member = NULL;
    return json_object_object_get_ex(object, key, &member) ? member : NULL;
}

int64_t length_of(json_object *array) {
    return json_object_is_type(array, json_type_array) ? (int64_t)json_object_array_length(array) : -1;
}

const char *text_of(json_object *value) {
    const char *text = json_object_is_type(value, json_type_string) ? json_object_get_string(value) : NULL;
    return text != NULL && (size_t)json_object_get_string_len(value) == strlen(text) ? text : NULL;
}

bool is_text(json_object *value, const char *text) {
    const char *own = text_of(value);
    return own != NULL && strcmp(own, text) == 0;
}

bool read_fraction(json_object *value, fraction *number) {
    if (json_object_is_type(value, json_type_int)) {
        *number = (fraction){json_object_get_int64(value), 1};
        return number->numerator >= 0;
    }
    bool is_string = json_object_is_type(value, json_type_string);
    const char *digits =
        is_string || json_object_is_type(value, json_type_double) ? json_object_get_string(value) : NULL;
    return digits != NULL &&
           number_read_back(digits, is_string ? (size_t)json_object_get_string_len(value) : strlen(digits),
                            number) == NUMBER_EXACT;
}

wide read_units(json_object *value, wide denominator) {
    fraction number;
    bool exact = false;
    wide units = read_fraction(value, &number)
                     ? fraction_scaled_up(number, denominator, power_of_ten(NUMBER_DIGITS), &exact)
                     : -1;
    return exact ? units : -1;
}

bool misstates(json_object *object, const char *key, wide units, wide denominator) {
    json_object *member = NULL;
    return json_object_object_get_ex(object, key, &member) && read_units(member, denominator) != units;
}

bool read_integer(json_object *value, int64_t least, int64_t most, int64_t *integer) {
    if (json_object_is_type(value, json_type_double)) {
        wide units = read_units(value, 1);
        *integer = (int64_t)units;
        return units >= 0 && units >= least && units <= most;
    }
    *integer = json_object_get_int64(value);
    return json_object_is_type(value, json_type_int) && *integer >= least && *integer <= most;
}
