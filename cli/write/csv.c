/* The answer as a table: a bin column and then the input's, with a row for each input row in each bin. */
#include "write/csv_text.h"
#include "write/pieces.h"

typedef struct csv_writer {
    const answer *solved;
    csv_file file;
    bool adds_count;
    int64_t last_bin;
    span bin; /* last_bin, spelled in `digits` */
    char digits[24];
    size_t column_count;
    size_t columns[COLUMN_LIMIT];
} csv_writer;

bool csv_has_room_for(double rows) {
    return rows <= CSV_ROW_LIMIT ||
           refuse(NOWHERE,
                  "CSV lists every bin, which takes at least %.0f rows here, past the limit of %d; use --format "
                  "json or text, which list equal bins once",
                  rows, CSV_ROW_LIMIT);
}

static bool put_row(void *user, const piece *next) {
    csv_writer *writer = user;
    const answer *solved = writer->solved;
    const csv_file *file = &writer->file;
    char text[GCBP_NUMBER_LENGTH];
    char *end = writer->digits + sizeof writer->digits;
    if (next->bin != writer->last_bin)
        writer->bin = span_between(digits_before(end, (uint64_t)next->bin), end);
    writer->last_bin = next->bin;
    if (next->bin > 0)
        put_span(file->out, writer->bin);
    if (!solved->is_plain) {
        put_character(file->out, file->delimiter);
        put_csv_text(file, span_of(next->bin > 0 ? answer_kind(solved, next->pattern->kind)->id : ""));
    }
    for (const size_t *column = writer->columns; column < writer->columns + writer->column_count; column++) {
        put_character(file->out, file->delimiter);
        if (*column == solved->input->chosen.size)
            put_csv_number(file, answer_size(solved, next->pattern->sizes[next->entry], text));
        else if (*column == solved->input->chosen.count)
            put_integer(file->out, next->count);
        else
            put_csv_text(file, answer_cell(solved, next->row, *column));
    }
    if (writer->adds_count) {
        put_character(file->out, file->delimiter);
        put_integer(file->out, next->count);
    }
    put(file->out, file->line_end);
    return file->out->error == 0;
}

static void put_heading(const csv_file *file, const char *name) {
    put_character(file->out, file->delimiter);
    put_csv_text(file, span_of(name));
}

bool write_csv(const answer *solved, output *out) {
    double rows;
    if (solved->input->item_count > CSV_ROW_LIMIT && !(pieces_count(solved, &rows) && csv_has_room_for(rows)))
        return false;
    csv_writer writer = {.solved = solved,
                         .file = csv_start(out, solved->given->values[OPTION_CSV_STYLE]),
                         .adds_count = pieces_need_count_column(solved)};
    writer.column_count = pieces_columns(solved, writer.columns);
    put(out, "bin");
    if (!solved->is_plain)
        put_heading(&writer.file, "kind");
    for (size_t index = 0; index < writer.column_count; index++)
        put_heading(&writer.file, solved->names[writer.columns[index]]);
    if (writer.adds_count)
        put_heading(&writer.file, "count");
    put(out, writer.file.line_end);
    return pieces_walk(solved, put_row, &writer);
}
