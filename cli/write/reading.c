#include "write/reading.h"

#include <inttypes.h>
#include <stdio.h>

span file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return span_of(slash == NULL ? path : slash + 1);
}

static void put_column(output *out, escaper *escape, const char *before, const named_column *column) {
    if (column->number == 0)
        return;
    put(out, before);
    if (column->name[0] == '\0') {
        put_format(out, "column %zu", column->number);
        return;
    }
    put_character(out, '"');
    escape(out, span_of(column->name));
    put_character(out, '"');
}

static void put_skipped(const reading_summary *read, output *out) {
    const skipped_rows *skipped = &read->skipped;
    put_format(out, "Skipped %s%s ", read->sheet != NULL ? "row" : "line", skipped->count == 1 ? "" : "s");
    for (size_t index = 0; index < skipped->listed; index++)
        put_format(out, "%s%" PRId64 " (%s)", index == 0 ? "" : ", ", skipped->list[index].line,
                   skipped->list[index].reason);
    if (skipped->count > (int64_t)skipped->listed)
        put_format(out, " and %" PRId64 " more", skipped->count - (int64_t)skipped->listed);
    put_character(out, '.');
}

void put_reading(const items *input, output *out, escaper *escape, const char *between) {
    const reading_summary *read = &input->summary;
    put_format(out, "Read %zu %s of ", read->rows, read->rows == 1 ? "row" : "rows");
    escape(out, file_name_of(input->text.name));
    if (read->sheet != NULL) {
        put(out, ", sheet ");
        escape(out, span_of(read->sheet));
    }
    put(out, read->size.number > 0 || read->unit != NULL ? ": size" : "");
    put_column(out, escape, " from ", &read->size);
    if (read->unit != NULL)
        put_format(out, read->was_converted ? ", converted to %s" : " in %s",
                   strcmp(read->unit, "in") == 0 ? "inches" : read->unit);
    put_column(out, escape, ", count from ", &read->count);
    if (read->count.number == 0 && read->size.number > 0 && input->item_count == (double)read->rows)
        put(out, ", one item a row");
    put_column(out, escape, ", id from ", &read->id);
    for (size_t index = 0; index < read->group_column_count; index++)
        put_column(out, escape, index == 0 ? ", group from " : " and ", &read->group_columns[index]);
    for (size_t index = 0; index < read->resource_count; index++) {
        put_column(out, escape, index == 0 ? ", uses from " : " and ", &read->resources[index].column);
        if (read->resources[index].unit != NULL && read->resources[index].column.number > 0)
            put_format(out, " in %s", read->resources[index].unit);
    }
    put_character(out, '.');
    if (read->skipped.count > 0) {
        put(out, between);
        put_skipped(read, out);
    }
}

bool belongs_on_plan(const logged_message *message) {
    return message->level == SEVERITY_WARNING ||
           (message->level == SEVERITY_NOTE && strstr(message->text, "--group-column") != NULL &&
            strstr(message->text, "--group-column none") == NULL);
}

span message_on_plan(const logged_message *message, bool hides_flags, char text[MESSAGE_ROOM]) {
    const char *file = message->where.file;
    (void)snprintf(text, MESSAGE_ROOM, "%.300s%s%s%s%s", file == NULL ? "" : file_name_of(file).text,
                   file != NULL && message->position[0] != '\0' ? ", " : "", message->position,
                   file != NULL || message->position[0] != '\0' ? ": " : "",
                   hides_flags ? message->plain : message->text);
    return span_of(text);
}

void put_doubts(output *out, escaper *escape, bool hides_flags, const char *before, const char *after) {
    size_t count;
    const logged_message *messages = messages_logged(&count);
    for (const logged_message *message = messages; message < messages + count; message++) {
        char text[MESSAGE_ROOM];
        if (!belongs_on_plan(message))
            continue;
        put(out, before);
        put(out, message->level == SEVERITY_WARNING ? "Warning: " : "Note: ");
        span words = message_on_plan(message, hides_flags, text);
        escape(out, words);
        put(out, words.length > 0 && strchr(".?", span_end(words)[-1]) != NULL ? "" : ".");
        put(out, after);
    }
}
