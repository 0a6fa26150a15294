#include "read/formats/load.h"

#include "read/files/file_types.h"
#include "read/formats/json_rows.h"

static bool rewrite(source *text, sheet_choice sheet) {
    span bytes = {text->bytes, text->length};
    if (file_is_zip(bytes))
        return workbook_rewrite(text, sheet);
    if (sheet.name != NULL)
        return refuse((place){.file = text->name}, "this is no workbook, so it has no sheets; leave out --%s",
                      sheet.option);
    return !file_is_json(bytes) || json_rows_rewrite(text);
}

bool table_load(const char *path, const char *encoding, sheet_choice sheet, source *loaded) {
    return source_load(path, SOURCE_TABLE, encoding, loaded) && rewrite(loaded, sheet);
}

bool table_copy(span bytes, const char *name, sheet_choice sheet, source *copy) {
    return source_copy(bytes, name, copy) && rewrite(copy, sheet);
}
