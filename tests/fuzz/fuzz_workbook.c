/* Any bytes as a workbook. Few changes to a ZIP archive pass its checksums, so bytes that are none are taken as its
 * parts, divided by form feeds, and are packed here. */
#include <zlib.h>

#include "jobs.h"
#include "read/files/file_types.h"
#include "read/formats/rewriting.h"

static void put_number(rewriting *out, size_t value, int bytes) {
    for (int index = 0; index < bytes; index++)
        rewriting_repeat(out, (char)(value >> 8 * index), 1);
}

/* What a part's own header and its entry in the directory share. It is stored, not compressed. */
static void put_description(rewriting *out, span name, span part) {
    rewriting_repeat(out, '\0', 10);
    put_number(out, crc32(0, (const Bytef *)part.text, (uInt)part.length), 4);
    put_number(out, part.length, 4);
    put_number(out, part.length, 4);
    put_number(out, name.length, 4);
}

static rewriting pack_parts(span rest) {
    static const char *const names[] = {"xl/a.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml",
                                        "xl/_rels/workbook.xml.rels"};
    rewriting zip = {0}, directory = {0};
    for (size_t index = 0; index < LENGTH_OF(names); index++) {
        span name = span_of(names[index]), part = next_part(&rest);
        rewriting_put(&directory, span_of("PK\1\2\1\1"));
        put_description(&directory, name, part);
        rewriting_repeat(&directory, '\0', 10);
        put_number(&directory, zip.length, 4);
        rewriting_put(&directory, name);
        rewriting_put(&zip, span_of("PK\3\4"));
        put_description(&zip, name, part);
        rewriting_put(&zip, name);
        rewriting_put(&zip, part);
    }
    size_t start = zip.length;
    rewriting_put(&zip, (span){directory.bytes, directory.length});
    rewriting_put(&zip, (span){"PK\5\6\0\0\0", 8});
    put_number(&zip, LENGTH_OF(names), 2);
    put_number(&zip, LENGTH_OF(names), 2);
    put_number(&zip, directory.length, 4);
    put_number(&zip, start, 4);
    put_number(&zip, 0, 2);
    free(directory.bytes);
    return zip;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static options given = {.values[OPTION_CAPACITY] = "6000mm"};
    span bytes = {(const char *)data, size};
    rewriting zip = file_is_zip(bytes) ? (rewriting){0} : pack_parts(bytes);
    given.values[OPTION_SHEET] = size % 8 == 0 ? "1" : NULL;
    run_job(zip.bytes == NULL ? bytes : (span){zip.bytes, zip.length}, span_of(""), &given);
    free(zip.bytes);
    return 0;
}
