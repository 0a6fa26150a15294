/* The JSON answer, with one pattern to a line. */
#include <inttypes.h>

#include "write/json_text.h"
#include "write/purchases.h"
#include "write/reading.h"

typedef struct json_writer {
    const answer *solved;
    output *out;
    bool has_unpacked;
    int64_t last_cost;
    char cost_text[GCBP_NUMBER_LENGTH]; /* of last_cost */
} json_writer;

static void put_key(output *out, const char *before, const char *name) {
    put(out, before);
    put_json_string(out, span_of(name));
    put(out, ": ");
}

/* `key` has its quotes, its colon and what goes before. Nothing is written without a text. */
static inline void put_text(output *out, const char *key, const char *text) {
    if (text == NULL)
        return;
    put(out, key);
    put_json_string(out, span_of(text));
}

static inline void put_size(const answer *solved, output *out, const char *key, int64_t size) {
    char text[GCBP_NUMBER_LENGTH];
    put(out, key);
    put_json_number(out, answer_size(solved, size, text));
}

static void put_uses(const answer *solved, output *out, const char *key, const int64_t *uses) {
    char text[GCBP_NUMBER_LENGTH];
    put(out, key);
    for (size_t resource = 0; resource < solved->resource_count; resource++) {
        put_key(out, resource == 0 ? "{" : ", ", gcbp_result_resource(solved->result, resource)->name);
        put_json_number(out, (span){text, gcbp_format_use(solved->result, resource, uses[resource], text)});
    }
    put_character(out, '}');
}

/* ---- Patterns ---- */

static void put_extras(const json_writer *writer, const record *row) {
    const answer *solved = writer->solved;
    for (size_t index = 0; index < solved->label_count; index++) {
        put_key(writer->out, index == 0 ? "{" : ", ", solved->names[solved->labels[index]]);
        put_json_string(writer->out, answer_cell(solved, row, solved->labels[index]));
    }
    put(writer->out, "}");
}

static void put_id(const json_writer *writer, const record *row) {
    put_json_string(writer->out, answer_cell(writer->solved, row, writer->solved->input->chosen.id));
}

static void put_entry(const json_writer *writer, const gcbp_pattern *pattern, size_t entry) {
    const items *input = writer->solved->input;
    output *out = writer->out;
    put_size(writer->solved, out, "{\"size\": ", pattern->sizes[entry]);
    put(out, ", \"count\": ");
    put_integer(out, pattern->counts[entry]);
    if (pattern->first_bin < 0)
        put_text(out, ", \"group\": ", pattern->group);
    if (pattern->resources > 0)
        put_uses(writer->solved, out, ", \"uses\": ", pattern->entry_uses + entry * pattern->resources);
    if (pattern->rows != NULL) {
        record row;
        items_row(input, (size_t)pattern->rows[entry], &row);
        if (input->chosen.id != NO_COLUMN) {
            put(out, ", \"id\": ");
            put_id(writer, &row);
        }
        if (writer->solved->label_count > 0) {
            put(out, ", \"columns\": ");
            put_extras(writer, &row);
        }
    }
    put_character(out, '}');
}

/* One list for each copy, with a value for each of its items. */
static void put_lists(const json_writer *writer, const gcbp_pattern *pattern, const uint32_t *item_rows,
                      const char *key, void put_value(const json_writer *, const record *)) {
    record row;
    put(writer->out, key);
    for (int64_t copy = 0; copy < pattern->copies && writer->out->error == 0; copy++) {
        for (int64_t item = 0; item < pattern->items; item++) {
            put(writer->out, item > 0 ? ", " : copy > 0 ? "], [" : "[[");
            items_row(writer->solved->input, answer_next_row(writer->solved, &item_rows), &row);
            put_value(writer, &row);
        }
    }
    put(writer->out, "]]");
}

static int put_pattern(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    json_writer *writer = user;
    const items *input = writer->solved->input;
    output *out = writer->out;
    if (pattern->cost != writer->last_cost)
        gcbp_format_cost(writer->solved->result, pattern->cost, writer->cost_text);
    writer->last_cost = pattern->cost;
    put(out, pattern->first_bin == 0 ? "\n    {" : ",\n    {");
    if (!writer->solved->is_plain) {
        put(out, "\"kind\": ");
        put_integer(out, pattern->kind);
        put_text(out, ", \"group\": ", pattern->group);
        put(out, ", ");
    }
    put(out, "\"copies\": ");
    put_integer(out, pattern->copies);
    put(out, ", \"cost\": ");
    put_json_number(out, span_of(writer->cost_text));
    put_size(writer->solved, out, ", \"load\": ", pattern->load);
    if (writer->solved->kept_from >= 0) {
        int64_t offcut = answer_offcut(writer->solved, pattern);
        put_size(writer->solved, out, ", \"offcut\": ", offcut);
        put(out, answer_keeps(writer->solved, offcut) ? ", \"keep\": true" : ", \"keep\": false");
    }
    if (pattern->resources > 0)
        put_uses(writer->solved, out, ", \"uses\": ", pattern->uses);
    put(out, ", \"items\": [");
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        if (entry > 0)
            put(out, ", ");
        put_entry(writer, pattern, entry);
    }
    put_character(out, ']');
    if (item_rows != NULL && input->chosen.id != NO_COLUMN)
        put_lists(writer, pattern, item_rows, ", \"ids\": ", put_id);
    if (item_rows != NULL && writer->solved->label_count > 0)
        put_lists(writer, pattern, item_rows, ", \"columns\": ", put_extras);
    put_character(out, '}');
    return out->error;
}

static int put_unpacked(void *user, const gcbp_pattern *pattern) {
    json_writer *writer = user;
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        put(writer->out, writer->has_unpacked ? ",\n    " : "\n    ");
        put_entry(writer, pattern, entry);
        writer->has_unpacked = true;
    }
    return writer->out->error;
}

/* ---- What stands above them ---- */

static void put_kinds(const answer *solved, output *out) {
    put(out, ",\n  \"kinds\": [");
    for (size_t index = 0; index < solved->kind_count; index++) {
        const gcbp_kind *kind = gcbp_result_kind(solved->result, index);
        put_text(out, index == 0 ? "\n    {\"id\": " : ",\n    {\"id\": ", kind->id);
        put_text(out, ", \"group\": ", kind->group);
        put_size(solved, out, ", \"capacity\": ", kind->capacity);
        if (kind->trim > 0)
            put_size(solved, out, ", \"trim\": ", kind->trim);
        if (kind->max_items >= 0)
            put_format(out, ", \"max_items\": %" PRId64, kind->max_items);
        if (solved->resource_count > 0)
            put_uses(solved, out, ", \"limits\": ", kind->limits);
        if (kind->stock < 0)
            put(out, ", \"stock\": null");
        else
            put_format(out, ", \"stock\": %" PRId64, kind->stock);
        put_format(out, ", \"used\": %" PRId64 ", \"cost\": ", kind->used);
        put_json_number(out, span_of(kind->used_cost));
        put_character(out, '}');
    }
    put(out, "\n  ]");
}

static bool put_offcuts(const answer *solved, output *out) {
    purchases list;
    figure text;
    bool worked = purchases_collect(&list, solved);
    put_format(out, ",\n  \"offcuts\": {\"kept\": %" PRId64 ", \"kept_size\": ", list.total.kept_count);
    put_json_number(out, figure_exact(list.total.kept, solved->size_denominator, text));
    put(out, ", \"waste\": ");
    put_json_number(out, figure_exact(purchase_waste(&list.total), solved->size_denominator, text));
    put_character(out, '}');
    purchases_free(&list);
    return worked;
}

static void put_column(output *out, const char *key, const named_column *column) {
    put(out, key);
    if (column->number == 0) {
        put(out, "null");
        return;
    }
    put_format(out, "{\"number\": %zu", column->number);
    put_text(out, ", \"name\": ", column->name);
    put_character(out, '}');
}

static void put_input(const reading_summary *read, output *out) {
    put_format(out, ",\n  \"input\": {\n    \"rows\": %zu", read->rows);
    put_text(out, ", \"format\": ", read->format);
    put_text(out, ", \"sheet\": ", read->sheet);
    if (read->unit == NULL)
        put(out, ", \"unit\": null");
    put_text(out, ", \"unit\": ", read->unit);
    put_format(out, ", \"converted\": %s", read->was_converted ? "true" : "false");
    put_column(out, ",\n    \"size_column\": ", &read->size);
    put_column(out, ",\n    \"count_column\": ", &read->count);
    put_column(out, ",\n    \"id_column\": ", &read->id);
    for (size_t index = 0; index < read->group_column_count; index++)
        put_column(out, index == 0 ? ",\n    \"group_columns\": [" : ", ", &read->group_columns[index]);
    put(out, read->group_column_count > 0 ? "]" : "");
    for (size_t index = 0; index < read->resource_count; index++) {
        const resource_summary *resource = &read->resources[index];
        put_text(out, index == 0 ? ",\n    \"resources\": [{\"name\": " : ", {\"name\": ", resource->name);
        put_text(out, ", \"unit\": ", resource->unit);
        put_column(out, ", \"column\": ", &resource->column);
        put(out, index + 1 == read->resource_count ? "}]" : "}");
    }
    put_format(out, ",\n    \"skipped\": %" PRId64 ", \"skipped_rows\": [", read->skipped.count);
    for (size_t index = 0; index < read->skipped.listed; index++)
        put_format(out, "%s{\"line\": %" PRId64 ", \"reason\": \"%s\"}", index == 0 ? "" : ", ",
                   read->skipped.list[index].line, read->skipped.list[index].reason);
    put(out, "]\n  }");
}

static void put_messages(output *out, const char *key, severity level) {
    size_t count, written = 0;
    const logged_message *messages = messages_logged(&count);
    for (const logged_message *message = messages; message < messages + count; message++) {
        if (message->level != level || !belongs_on_plan(message))
            continue;
        if (written++ == 0)
            put(out, key);
        char text[MESSAGE_ROOM];
        put(out, written == 1 ? "[\n    " : ",\n    ");
        put_json_string(out, message_on_plan(message, false, text));
    }
    put(out, written > 0 ? "\n  ]" : "");
}

static void put_summary(const answer *solved, output *out) {
    static const char *const scheme_fields[] = {
        "aptas.ratio",        "aptas.additive",     "aptas.guarantee",
        "aptas.guesses",      "aptas.sparse_items", "aptas.sparse_cost",
        "aptas.dense_items",  "aptas.dense_cost",   "aptas.supplementary_bins",
        "aptas.leftover_bins"};
    static const char *const fields[] = {"cost",    "lower_bound", "certified_bound", "gap",          "bins",
                                         "items",   "capacity",    "spacing",         "method",       "stopped",
                                         "warning", "prefer",      "prefer_value",    "prefer_proven"};
    static const char *const shortage_fields[] = {"unpacked_items", "unpacked_size", "unpacked_bound"};
    put_json_field(out, "{\n  ", solved->result, "status");
    for (size_t index = 0; index < LENGTH_OF(fields); index++)
        put_json_field(out, ",\n  ", solved->result, fields[index]);
    for (size_t index = 0; index < LENGTH_OF(shortage_fields) && !solved->is_plain; index++)
        put_json_field(out, ",\n  ", solved->result, shortage_fields[index]);
    put_format(out, ",\n  \"seconds\": %.6f", solved->seconds);
    if (gcbp_result_text(solved->result, "aptas.epsilon") == NULL)
        return;
    put_json_field(out, ",\n  \"aptas\": {\n    ", solved->result, "aptas.epsilon");
    for (size_t index = 0; index < LENGTH_OF(scheme_fields); index++)
        put_json_field(out, ",\n    ", solved->result, scheme_fields[index]);
    put(out, "\n  }");
}

bool write_json(const answer *solved, output *out) {
    json_writer writer = {.solved = solved, .out = out, .last_cost = -1};
    put_summary(solved, out);
    put_messages(out, ",\n  \"warnings\": ", SEVERITY_WARNING);
    put_messages(out, ",\n  \"notes\": ", SEVERITY_NOTE);
    put_input(&solved->input->summary, out);
    if (solved->kept_from >= 0 && !put_offcuts(solved, out))
        return false;
    if (!solved->is_plain)
        put_kinds(solved, out);
    put(out, ",\n  \"patterns\": [");
    bool worked = answer_walk_labelled(solved, put_pattern, &writer);
    put(out, writer.last_cost < 0 ? "]" : "\n  ]");
    if (worked && !solved->is_plain) {
        put(out, ",\n  \"unpacked\": [");
        worked = answer_walk_unpacked(solved, answer_has_labels(solved), put_unpacked, &writer);
        put(out, writer.has_unpacked ? "\n  ]" : "]");
    }
    put(out, "\n}\n");
    return worked;
}
