#include "read/files/file_types.h"

#include "base/messages.h"
#include "read/files/encoding.h"

#define SAVE_AS_CSV "open it, choose File > Save As (or Export) > CSV or .xlsx, and give gcbp that file"
#define COPY_TO_CSV "put its table into a spreadsheet, and save that as CSV"

typedef struct file_type {
    const char *start;
    const char *further_on; /* must also occur near the start, or NULL */
    const char *description;
    const char *advice;
} file_type;

static const file_type binary_types[] = {
    {"PK\3\4", "opendocument.spreadsheet", "an OpenDocument workbook (.ods)", SAVE_AS_CSV},
    {"PK\3\4", "word/", "a Word document (.docx)", COPY_TO_CSV},
    {"PK\3\4", ".iwa", "an Apple Numbers workbook", SAVE_AS_CSV},
    {"\xD0\xCF\x11\xE0", NULL, "an older Excel workbook (.xls), one with a password, or another Office file",
     SAVE_AS_CSV},
    {"%PDF-", NULL, "a PDF document", COPY_TO_CSV},
    {"\x1F\x8B", NULL, "compressed with gzip", "unpack it, as in 'gzip -dc FILE | gcbp solve -'"},
    {"BZh", "1AY&SY", "compressed with bzip2", "unpack it, as in 'bzip2 -dc FILE | gcbp solve -'"},
    {"\3757zXZ", NULL, "compressed with xz", "unpack it, as in 'xz -dc FILE | gcbp solve -'"},
    {"\x28\xB5\x2F\xFD", NULL, "compressed with zstd", "unpack it, as in 'zstd -dc FILE | gcbp solve -'"},
    {"PAR1\x15", NULL, "a Parquet file", "export it as CSV, as with pandas.read_parquet(FILE).to_csv(...)"},
    {"ARROW1", NULL, "an Arrow file", "export it as CSV, as with pandas.read_feather(FILE).to_csv(...)"},
    {"\x93NUMPY", NULL, "a NumPy array", "export it as CSV with numpy.savetxt, or pass it to gcbp.pack in Python"},
    {"SQLite format 3", NULL, "an SQLite database", "export a table as CSV with 'sqlite3 -csv -header'"},
    {"\x89PNG", NULL, "a PNG image", COPY_TO_CSV},
    {"\xFF\xD8\xFF", NULL, "a JPEG image", COPY_TO_CSV},
};

static const file_type text_types[] = {
    {"{\\rtf", NULL, "a rich text document (.rtf)", "save it as plain text (Format > Make Plain Text) or CSV"},
    {"<?xml", NULL, "an XML document or workbook", SAVE_AS_CSV},
    {"<!DOCTYPE", NULL, "an HTML page", COPY_TO_CSV},
    {"<!doctype", NULL, "an HTML page", COPY_TO_CSV},
    {"<html", NULL, "an HTML page", COPY_TO_CSV},
    {"<table", NULL, "an HTML table", COPY_TO_CSV},
    {"{", "\"patterns\"", "a JSON answer", "give the file of items first, as in 'gcbp verify FILE ANSWER.json'"},
};

static bool is_none_of(const file_type *types, size_t count, span start, const char *name) {
    size_t near = start.length < FILE_TYPE_BYTES ? start.length : FILE_TYPE_BYTES;
    for (const file_type *type = types; type < types + count; type++)
        if (span_starts_with(start, type->start) &&
            (type->further_on == NULL || memmem(start.text, near, type->further_on, strlen(type->further_on))))
            return refuse((place){.file = name}, "this is %s, not a table of text; %s", type->description,
                          type->advice);
    return true;
}

static bool looks_binary(span start) {
    size_t near = start.length < FILE_TYPE_BYTES ? start.length : FILE_TYPE_BYTES, controls = 0;
    for (size_t index = 0; index < near; index++) {
        unsigned char byte = (unsigned char)start.text[index];
        controls += byte < '\t' || (byte > '\r' && byte < 0x1A);
    }
    return controls > 1 && controls > near / 32 && encoding_of_wide_text(start) == NULL;
}

bool file_may_be_text(span start, const char *name) {
    if (!is_none_of(binary_types, LENGTH_OF(binary_types), start, name))
        return false;
    return file_is_zip(start) || !looks_binary(start) ||
           refuse((place){.file = name}, "this is a binary file, not a table of text; export its data as CSV");
}

bool file_may_be_a_table(span text, const char *name) {
    const char *zero = memchr(text.text, 0, text.length);
    if (zero != NULL)
        return refuse((place){.file = name, .line = encoding_line_at(span_between(text.text, zero))},
                      "there is a NUL byte, so the file is binary or damaged; export its data as CSV again");
    return is_none_of(text_types, LENGTH_OF(text_types), span_trimmed(text), name);
}

bool file_is_zip(span start) {
    return span_starts_with(start, "PK\3\4");
}

/* "[mm]" and "[1] Oak" may start a table. */
bool file_is_json(span start) {
    start = span_trimmed(start);
    if (start.length < 2 || (start.text[0] != '[' && start.text[0] != '{'))
        return false;
    span inside = span_trimmed(span_after(start, 1));
    if (inside.length == 0 || strchr(start.text[0] == '{' ? "\"}" : "\"[]{-", inside.text[0]) != NULL)
        return true;
    size_t length = 0;
    while (length < inside.length && strchr("0123456789.eE+- \t\r\n", inside.text[length]) != NULL)
        length++;
    span rest = span_after(inside, length);
    return start.text[0] == '[' && (length > 0 || span_starts_with(rest, "null")) &&
           (rest.length <= 1 || rest.text[0] != ']' || rest.text[1] == '\n' || rest.text[1] == '\r');
}
