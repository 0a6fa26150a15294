#include "verify/entries.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

verdict read_group(check *check, json_object *object, part_name part, int32_t *group) {
    const names *groups = &check->terms->groups;
    json_object *value = member_of(object, "group");
    *group = 0;
    if (groups->count == 0)
        return value == NULL
                   ? VERDICT_HOLDS
                   : REJECT(check, PART_FORMAT " has a \"group\", but the input has no groups", PART(part));
    const char *name = text_of(value);
    if (name == NULL)
        return REJECT(check, PART_FORMAT " needs the name of its \"group\"", PART(part));
    *group = names_find(groups, name);
    return *group >= 0
               ? VERDICT_HOLDS
               : REJECT(check, PART_FORMAT " is of the group '%.60s', which is not in the input", PART(part), name);
}

static bool read_uses(const terms *terms, json_object *value, int64_t *uses) {
    if (!json_object_is_type(value, json_type_object) ||
        (size_t)json_object_object_length(value) != terms->resource_count)
        return false;
    for (size_t resource = 0; resource < terms->resource_count; resource++) {
        wide use = read_units(member_of(value, terms->resources[resource].name), terms->use_denominators[resource]);
        uses[resource] = use > CAPACITY_LIMIT ? -1 : (int64_t)use;
    }
    return true;
}

bool states_uses(const terms *terms, json_object *value, const int64_t *uses) {
    int64_t stated[RESOURCE_LIMIT];
    return read_uses(terms, value, stated) &&
           (terms->resource_count == 0 || memcmp(stated, uses, terms->resource_count * sizeof *uses) == 0);
}

/* Negative if the size at `index` comes before the one described, and 0 if it is that one. */
static int compare_size(const check *check, size_t index, int32_t group, wide size, const int64_t *uses) {
    const instance *instance = check->instance;
    if (instance_group(instance, index) != group)
        return instance_group(instance, index) < group ? -1 : 1;
    int64_t own = terms_true_size(check->terms, instance->sizes[index]);
    if (own != size)
        return own > size ? -1 : 1;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        if (instance_uses(instance, index)[resource] != uses[resource])
            return instance_uses(instance, index)[resource] > uses[resource] ? -1 : 1;
    return 0;
}

static size_t find_size(const check *check, int32_t group, wide size, const int64_t *uses) {
    for (size_t low = 0, high = check->instance->size_count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = compare_size(check, middle, group, size, uses);
        if (order == 0)
            return middle;
        *(order < 0 ? &low : &high) = middle + (order < 0);
    }
    return check->instance->size_count;
}

verdict read_entry(check *check, json_object *object, part_name part, int32_t group, entry *entry) {
    const terms *terms = check->terms;
    json_object *stated_uses = member_of(object, "uses");
    int64_t uses[RESOURCE_LIMIT] = {0}, count = 0;
    if ((terms->resource_count > 0 || stated_uses != NULL) && !read_uses(terms, stated_uses, uses))
        return REJECT(check, PART_FORMAT " has an item whose \"uses\" are not of just the input's %zu resources",
                      PART(part), terms->resource_count);
    size_t index = find_size(check, group, read_units(member_of(object, "size"), terms->size_denominator), uses);
    if (index == check->instance->size_count)
        return REJECT(check, PART_FORMAT " has a size that no item of the input has%s%s", PART(part),
                      terms->groups.count > 0 ? " in its group" : "",
                      terms->resource_count > 0 ? " with those uses" : "");
    if (!read_integer(member_of(object, "count"), 1, ITEM_LIMIT, &count))
        return REJECT(check, PART_FORMAT " has an item without a positive whole \"count\"", PART(part));
    *entry = entry_of(index, count);
    return VERDICT_HOLDS;
}

description describe_size(const check *check, size_t size_index) {
    const instance *instance = check->instance;
    const terms *terms = check->terms;
    const char *group = terms_group_of(terms, instance, size_index);
    description made;
    size_t length = (size_t)snprintf(
        made.text, sizeof made.text, "size %.80s%s%.60s%s",
        numeral_of(terms_true_size(terms, instance->sizes[size_index]), terms->size_denominator).text,
        group == NULL ? "" : " in the group '", group == NULL ? "" : group, group == NULL ? "" : "'");
    for (size_t resource = 0; resource < terms->resource_count && length < sizeof made.text; resource++)
        length += (size_t)snprintf(
            made.text + length, sizeof made.text - length, "%s%.30s %s%s", resource == 0 ? " (" : ", ",
            terms->resources[resource].name,
            numeral_of(instance_uses(instance, size_index)[resource], terms->use_denominators[resource]).text,
            resource + 1 == terms->resource_count ? ")" : "");
    return made;
}
