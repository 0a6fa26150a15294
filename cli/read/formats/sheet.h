/* One sheet of a workbook, as CSV. */
#ifndef GCBP_CLI_READ_FORMATS_SHEET_H
#define GCBP_CLI_READ_FORMATS_SHEET_H

#include "read/formats/cell_styles.h"
#include "read/formats/rewriting.h"

/* The texts that the sheets refer to by number. */
typedef struct shared_texts {
    rewriting bytes;
    size_t *ends, count, room;
    bool in_text, in_reading_aid;
} shared_texts;

bool shared_texts_read(shared_texts *texts, archive *file, const char *path);
void shared_texts_free(shared_texts *texts);

/* Whether any cell holds a value or a formula. */
bool sheet_has_data(archive *file, const char *path, bool *has_data);

/* The caller frees `out`. */
bool sheet_rewrite(archive *file, const char *path, const shared_texts *texts, const cell_styles *styles,
                   rewriting *out);

#endif
