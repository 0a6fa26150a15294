/* The cells of a dropped file, so that the page can show it as a table. */
#include <stdlib.h>

#include "read/formats/load.h"
#include "read/tables/header.h"
#include "replies.h"
#include "tasks.h"

#define SHOWN_LINES 5000

/* On the page, tabs and line ends divide cells and rows. */
static json_object *cell_of(const cell *value, char *spare) {
    span text = cell_text(value, spare);
    for (size_t index = 0; index < text.length; index++)
        spare[index] = (char)((unsigned char)text.text[index] < ' ' ? ' ' : text.text[index]);
    return json_object_new_string_len(spare, (int)text.length);
}

static json_object *row_of(const record *row) {
    char *spare = malloc(row->text.length + 1);
    json_object *cells = spare == NULL ? NULL : json_object_new_array();
    for (size_t column = 0; cells != NULL && column < row->filled; column++)
        reply_append(cells, cell_of(&row->cells[column], spare));
    free(spare);
    return cells;
}

/* Where no heading tells the delimiter, each line is one cell. */
static void add_rows(json_object *reply, const source *text) {
    static table layout;
    static record row;
    if (!table_open(&layout, text, NULL) || text->has_own_header)
        return;
    bool has_header = header_find(&layout, ROLE_SIZE, NULL) || header_find(&layout, ROLE_CAPACITY, NULL);
    scanner reader = layout.top;
    reader.delimiter =
        (char)(has_header && layout.body.delimiter != DELIMITER_SPACE ? layout.body.delimiter : reader.delimiter);
    json_object *rows = json_object_new_array();
    bool is_whole = true;
    for (int64_t lines = 0; is_whole && scanner_next_record(&reader, &row); lines++) {
        is_whole = row.fault == RECORD_SOUND && row.line <= SHOWN_LINES;
        for (; is_whole && lines + 1 < row.line; lines++)
            reply_append(rows, json_object_new_array());
        if (is_whole)
            reply_append(rows, row_of(&row));
    }
    reply_set(reply, "rows", rows);
    reply_set(reply, "isWhole", json_object_new_boolean(is_whole));
}

const char *page_cells(const char *path, const char *sheet) {
    page_begin();
    json_object *reply = json_object_new_object();
    source text = {0};
    if (table_load(path, NULL, (sheet_choice){sheet[0] == '\0' ? NULL : sheet, "sheet"}, &text))
        add_rows(reply, &text);
    const char *finished = reply_finish(reply, 0);
    source_free(&text);
    return finished;
}
