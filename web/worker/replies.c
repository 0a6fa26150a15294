#include "replies.h"

#define LISTED_KINDS 6

static bool has_lost_a_part;

void reply_set(json_object *object, const char *key, json_object *value) {
    if (object != NULL && value != NULL && json_object_object_add(object, key, value) == 0)
        return;
    json_object_put(value);
    has_lost_a_part = true;
}

void reply_append(json_object *array, json_object *value) {
    if (array != NULL && value != NULL && json_object_array_add(array, value) == 0)
        return;
    json_object_put(value);
    has_lost_a_part = true;
}

static void set_text(json_object *object, const char *key, const char *text) {
    reply_set(object, key, json_object_new_string(text == NULL ? "" : text));
}

static void set_number(json_object *object, const char *key, int64_t number) {
    reply_set(object, key, json_object_new_int64(number));
}

/* ---- What was read, and what came of it ---- */

void reply_add_columns(json_object *reply, const table *layout) {
    json_object *columns = json_object_new_array();
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        reply_append(columns, json_object_new_string_len(name.text, (int)name.length));
    }
    reply_set(reply, "columns", columns);
}

static void add_lists(json_object *reading, const reading_summary *summary) {
    json_object *groups = json_object_new_array(), *resources = json_object_new_array(),
                *skipped = json_object_new_array();
    for (size_t index = 0; index < summary->group_column_count; index++)
        reply_append(groups, json_object_new_int64((int64_t)summary->group_columns[index].number));
    for (size_t index = 0; index < summary->resource_count; index++)
        reply_append(resources, json_object_new_int64((int64_t)summary->resources[index].column.number));
    for (size_t index = 0; index < summary->skipped.listed; index++) {
        json_object *row = json_object_new_object();
        set_number(row, "line", summary->skipped.list[index].line);
        set_text(row, "reason", summary->skipped.list[index].reason);
        reply_append(skipped, row);
    }
    reply_set(reading, "groups", groups);
    reply_set(reading, "resources", resources);
    reply_set(reading, "skipped", skipped);
}

static void add_kinds(json_object *reading, const bin_kinds *kinds) {
    json_object *listed = json_object_new_array();
    for (size_t index = 0; index < kinds->count && index < LISTED_KINDS; index++) {
        json_object *kind = json_object_new_object();
        set_text(kind, "capacity", kinds->list[index].capacity);
        set_text(kind, "cost", kinds->list[index].cost);
        set_number(kind, "stock", kinds->list[index].stock);
        reply_append(listed, kind);
    }
    set_number(reading, "kinds", (int64_t)kinds->count);
    reply_set(reading, "firstKinds", listed);
}

void reply_add_reading(json_object *reply, const items *input) {
    const reading_summary *summary = &input->summary;
    json_object *reading = json_object_new_object();
    set_text(reading, "format", summary->format);
    set_text(reading, "sheet", summary->sheet);
    set_text(reading, "unit", summary->unit);
    reply_set(reading, "wasConverted", json_object_new_boolean(summary->was_converted));
    set_number(reading, "rows", (int64_t)summary->rows);
    set_number(reading, "items", (int64_t)input->item_count);
    add_kinds(reading, &input->kinds);
    set_number(reading, "size", (int64_t)summary->size.number);
    set_number(reading, "count", (int64_t)summary->count.number);
    set_number(reading, "id", (int64_t)summary->id.number);
    set_number(reading, "skippedCount", summary->skipped.count);
    add_lists(reading, summary);
    reply_set(reply, "reading", reading);
}

void reply_add_outcome(json_object *reply, const gcbp_result *result) {
    json_object *outcome = json_object_new_object();
    set_text(outcome, "certifiedBound", gcbp_result_text(result, "certified_bound"));
    reply_set(reply, "outcome", outcome);
}

/* ---- Messages ---- */

/* The worker puts each table's file into a folder of that name. */
static const char *table_of(place where) {
    span path = span_of(where.file == NULL ? "" : where.file);
    return span_starts_with(path, "/items/") ? "items" : span_starts_with(path, "/stock/") ? "stock" : "";
}

/* A message about an option starts with its flag. */
static void set_option(json_object *object, const char *text) {
    size_t length = span_starts_with(span_of(text), "--") ? strspn(text, "-abcdefghijklmnopqrstuvwxyz") : 0;
    reply_set(object, "option", json_object_new_string_len(text + 2, length < 2 ? 0 : (int)length - 2));
}

static json_object *message_of(const logged_message *said) {
    static const char *const levels[] = {
        [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note"};
    json_object *message = json_object_new_object(), *choices = json_object_new_array();
    set_text(message, "level", levels[said->level]);
    set_text(message, "text", said->plain);
    set_text(message, "table", table_of(said->where));
    set_option(message, said->text);
    set_number(message, "line", said->where.line);
    set_number(message, "column", (int64_t)said->where.column);
    set_text(message, "position", said->position);
    set_text(message, "question", said->asked.option);
    for (size_t index = 0; said->asked.option != NULL && index < said->asked.choice_count; index++) {
        json_object *offered = json_object_new_object();
        set_text(offered, "value", said->asked.choices[index].value);
        set_text(offered, "label", said->asked.choices[index].label);
        reply_append(choices, offered);
    }
    reply_set(message, "choices", choices);
    return message;
}

const char *reply_finish(json_object *reply, size_t first) {
    static json_object *last;
    json_object_put(last);
    last = reply;
    size_t count;
    const logged_message *logged = messages_logged(&count);
    json_object *messages = json_object_new_array();
    for (size_t index = first; index < count; index++)
        reply_append(messages, message_of(&logged[index]));
    reply_set(reply, "messages", messages);
    const char *text = has_lost_a_part ? NULL : json_object_to_json_string_ext(reply, JSON_C_TO_STRING_PLAIN);
    has_lost_a_part = false;
    return text;
}
