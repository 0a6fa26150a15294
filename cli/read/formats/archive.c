#include "read/formats/archive.h"

#include <expat.h>
#include <unzip.h>

#include "base/input_limits.h"
#include "base/messages.h"

#define CHUNK_BYTES (1 << 18)
#define ENTRY_LIMIT 10000
#define ANY_CASE 2 /* for unzLocateFile */

bool archive_refuse(const archive *file, const char *cause) {
    return refuse((place){.file = file->name},
                  "this Excel workbook or ZIP archive is damaged: %s; open it in a spreadsheet and save it again, "
                  "or export it as CSV",
                  cause);
}

/* ---- Memory as a file, for minizip ---- */

static voidpf open_memory(voidpf file, const void *name, int mode) {
    (void)name, (void)mode;
    return file;
}

static uLong read_memory(voidpf user, voidpf stream, void *buffer, uLong wanted) {
    (void)stream;
    archive *file = user;
    size_t left = file->bytes.length - file->position, length = wanted < left ? wanted : left;
    memcpy(buffer, file->bytes.text + file->position, length);
    file->position += length;
    return length;
}

static ZPOS64_T tell_memory(voidpf file, voidpf stream) {
    (void)stream;
    return ((archive *)file)->position;
}

static long seek_memory(voidpf user, voidpf stream, ZPOS64_T offset, int origin) {
    (void)stream;
    archive *file = user;
    size_t base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? file->position
                                                     : file->bytes.length;
    if (offset > file->bytes.length - base)
        return -1;
    file->position = base + (size_t)offset;
    return 0;
}

static int do_nothing(voidpf file, voidpf stream) {
    (void)file, (void)stream;
    return 0;
}

bool archive_open(archive *file, span bytes, const char *name) {
    *file = (archive){.name = name, .bytes = bytes};
    zlib_filefunc64_def functions = {open_memory, read_memory, NULL,       tell_memory,
                                     seek_memory, do_nothing,  do_nothing, file};
    unz_global_info64 directory;
    file->zip = unzOpen2_64(name, &functions);
    if (file->zip == NULL || unzGetGlobalInfo64(file->zip, &directory) != UNZ_OK)
        return archive_refuse(file, "its list of parts is missing, as when a file is cut short");
    return directory.number_entry <= ENTRY_LIMIT ||
           refuse((place){.file = name},
                  "the workbook has more than the limit of %d parts; save the one sheet by itself", ENTRY_LIMIT);
}

void archive_close(archive *file) {
    if (file->zip != NULL)
        unzClose(file->zip);
    file->zip = NULL;
}

bool archive_has(archive *file, const char *path) {
    return unzGoToFirstFile(file->zip) == UNZ_OK && unzLocateFile(file->zip, path, ANY_CASE) == UNZ_OK;
}

/* ---- XML ---- */

typedef struct xml_reader {
    archive *file;
    XML_Parser parser;
    const xml_handlers *handlers;
    void *user;
    int depth;
    xml_step step;
} xml_reader;

static const char *without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return colon == NULL ? name : colon + 1;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes != NULL; attributes += 2)
        if (strcmp(without_prefix(attributes[0]), name) == 0 &&
            strncmp(attributes[0], "xmlns", strlen("xmlns")) != 0)
            return attributes[1];
    return "";
}

static void follow(xml_reader *state, xml_step step) {
    state->step = step;
    if (step != XML_GO_ON)
        XML_StopParser(state->parser, XML_FALSE);
}

static void on_start(void *user, const char *element, const char **attributes) {
    xml_reader *state = user;
    if (state->step == XML_GO_ON && ++state->depth > NESTING_LIMIT) {
        refuse((place){.file = state->file->name},
               "the workbook is nested deeper than the limit of %d levels; save it again from a spreadsheet",
               NESTING_LIMIT);
        follow(state, XML_FAILED);
    }
    if (state->step == XML_GO_ON && state->handlers->start != NULL)
        follow(state, state->handlers->start(state->user, without_prefix(element), attributes));
}

static void on_text(void *user, const char *text, int length) {
    xml_reader *state = user;
    if (state->step == XML_GO_ON && state->handlers->text != NULL)
        follow(state, state->handlers->text(state->user, (span){text, (size_t)length}));
}

static void on_end(void *user, const char *element) {
    xml_reader *state = user;
    state->depth--;
    if (state->step == XML_GO_ON && state->handlers->end != NULL)
        follow(state, state->handlers->end(state->user, without_prefix(element)));
}

/* No workbook has one, and its entities could expand without end. */
static void on_document_type(void *user, const char *name, const char *system, const char *public, int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    xml_reader *state = user;
    archive_refuse(state->file, "a part declares a document type");
    follow(state, XML_FAILED);
}

static bool refuse_size(const archive *file) {
    return refuse((place){.file = file->name},
                  "the workbook unpacks to more than the limit of %d MB; export its sheet as CSV",
                  UNPACKED_BYTE_LIMIT / 1000000);
}

/* expat reads a tag again with each chunk until it is complete, so an endless one is cut off. */
static bool parse_part(xml_reader *state) {
    archive *file = state->file;
    for (int64_t fed = 0, got = 1; got > 0;) {
        void *buffer = XML_GetBuffer(state->parser, CHUNK_BYTES);
        if (buffer == NULL)
            return fail_out_of_memory();
        got = unzReadCurrentFile(file->zip, buffer, CHUNK_BYTES);
        if (got < 0)
            return archive_refuse(file, "a part cannot be unpacked");
        file->unpacked += (size_t)got;
        fed += got;
        enum XML_Status status = XML_ParseBuffer(state->parser, (int)got, got == 0);
        if (state->step != XML_GO_ON)
            return state->step == XML_DONE;
        if (status != XML_STATUS_OK)
            return XML_GetErrorCode(state->parser) == XML_ERROR_NO_MEMORY
                       ? fail_out_of_memory()
                       : archive_refuse(file, XML_ErrorString(XML_GetErrorCode(state->parser)));
        XML_Index parsed = XML_GetCurrentByteIndex(state->parser);
        if (got > 0 && parsed >= 0 && fed - parsed > 4 * (int64_t)LINE_BYTE_LIMIT)
            return archive_refuse(file, "a tag has no end");
    }
    return true;
}

/* minizip gives no more than the size that a part declares, so a bomb is refused before it is unpacked. */
bool archive_read_xml(archive *file, const char *path, const xml_handlers *handlers, void *user) {
    unz_file_info64 entry;
    if (!archive_has(file, path) || unzGetCurrentFileInfo64(file->zip, &entry, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK)
        return archive_refuse(file, "a part is missing");
    if (file->unpacked > UNPACKED_BYTE_LIMIT || entry.uncompressed_size > UNPACKED_BYTE_LIMIT - file->unpacked)
        return refuse_size(file);
    if ((entry.flag & 1) != 0 || unzOpenCurrentFile(file->zip) != UNZ_OK)
        return archive_refuse(file, "a part cannot be unpacked");
    xml_reader state = {.file = file, .parser = XML_ParserCreate(NULL), .handlers = handlers, .user = user};
    bool was_read = state.parser != NULL || fail_out_of_memory();
    if (was_read) {
        XML_SetUserData(state.parser, &state);
        XML_SetElementHandler(state.parser, on_start, on_end);
        XML_SetCharacterDataHandler(state.parser, on_text);
        XML_SetStartDoctypeDeclHandler(state.parser, on_document_type);
        was_read = parse_part(&state);
        XML_ParserFree(state.parser);
    }
    bool is_whole = unzCloseCurrentFile(file->zip) == UNZ_OK;
    return was_read && (is_whole || archive_refuse(file, "a part's checksum is wrong"));
}
