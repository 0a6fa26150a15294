#include "read/formats/workbook.h"

#include <stdio.h>

#include "base/arrays.h"
#include "read/formats/sheet.h"

#define PATH_ROOM 256
#define SHEET_LIMIT 1000

typedef struct sheet_entry {
    char name[128], relation[64], path[PATH_ROOM]; /* a chart has no path */
    bool is_hidden, has_data;
} sheet_entry;

typedef struct workbook {
    archive file;
    char main_path[PATH_ROOM], texts_path[PATH_ROOM], styles_path[PATH_ROOM];
    sheet_entry *sheets;
    size_t count, room;
    shared_texts texts;
    cell_styles styles;
} workbook;

/* ---- Where the parts are ---- */

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash + 1 - path);
}

/* A target is relative to the folder of the main part, or to the root while that is not known. */
static void resolve(const workbook *book, const char *target, char path[PATH_ROOM]) {
    char resolved[PATH_ROOM];
    bool is_absolute = target[0] == '/';
    (void)snprintf(resolved, sizeof resolved, "%.*s%s", is_absolute ? 0 : folder_length(book->main_path),
                   book->main_path, target + is_absolute);
    memcpy(path, resolved, sizeof resolved);
}

static xml_step on_relation(void *user, const char *element, const char **attributes) {
    workbook *book = user;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/'),
               *target = xml_attribute(attributes, "Target");
    if (strcmp(element, "Relationship") != 0 || type == NULL)
        return XML_GO_ON;
    if (strcmp(type, "/officeDocument") == 0 && book->main_path[0] == '\0')
        resolve(book, target, book->main_path);
    if (strcmp(type, "/sharedStrings") == 0)
        resolve(book, target, book->texts_path);
    if (strcmp(type, "/styles") == 0)
        resolve(book, target, book->styles_path);
    for (size_t index = 0; index < book->count && strcmp(type, "/worksheet") == 0; index++)
        if (strcmp(book->sheets[index].relation, xml_attribute(attributes, "Id")) == 0)
            resolve(book, target, book->sheets[index].path);
    return XML_GO_ON;
}

static xml_step on_sheet(void *user, const char *element, const char **attributes) {
    workbook *book = user;
    if (strcmp(element, "workbookPr") == 0)
        book->styles.counts_from_1904 |= span_is_one_of(span_of(xml_attribute(attributes, "date1904")), "1 true");
    if (strcmp(element, "calcPr") == 0)
        book->styles.awaits_calculation =
            span_is_one_of(span_of(xml_attribute(attributes, "fullCalcOnLoad")), "1 true");
    if (strcmp(element, "sheet") != 0)
        return XML_GO_ON;
    if (book->count == SHEET_LIMIT)
        return refuse((place){.file = book->file.name},
                      "the workbook has more than the limit of %d sheets; save the one by itself", SHEET_LIMIT),
               XML_FAILED;
    if (!grow(&book->sheets, &book->room, book->count + 1, sizeof *book->sheets))
        return XML_FAILED;
    sheet_entry *added = &book->sheets[book->count++];
    *added = (sheet_entry){.is_hidden =
                               span_is_one_of(span_of(xml_attribute(attributes, "state")), "hidden veryHidden")};
    span name = span_of(xml_attribute(attributes, "name"));
    (void)snprintf(added->name, sizeof added->name, "%.*s",
                   name.length < sizeof added->name ? (int)name.length : span_shown_length(name), name.text);
    (void)snprintf(added->relation, sizeof added->relation, "%s", xml_attribute(attributes, "id"));
    return XML_GO_ON;
}

static bool find_parts(workbook *book) {
    static const xml_handlers relations = {on_relation, NULL, NULL}, sheets = {on_sheet, NULL, NULL};
    if (archive_has(&book->file, "_rels/.rels") && !archive_read_xml(&book->file, "_rels/.rels", &relations, book))
        return false;
    if (book->main_path[0] == '\0')
        strcpy(book->main_path, "xl/workbook.xml");
    bool is_there = archive_has(&book->file, book->main_path) && strstr(book->main_path, ".xml") != NULL;
    if (is_there && !archive_read_xml(&book->file, book->main_path, &sheets, book))
        return false;
    if (book->count == 0)
        return refuse((place){.file = book->file.name}, "this is a ZIP archive, but no Excel workbook (.xlsx); "
                                                        "unpack an archive, or save a workbook as .xlsx or CSV");
    char path[2 * PATH_ROOM];
    int folder = folder_length(book->main_path);
    (void)snprintf(path, sizeof path, "%.*s_rels/%s.rels", folder, book->main_path, book->main_path + folder);
    return archive_read_xml(&book->file, path, &relations, book);
}

/* ---- Which sheet ---- */

static bool refuse_sheets(const workbook *book, sheet_choice choice, bool only_with_data) {
    char list[400] = "";
    size_t length = 0;
    messages_ask(choice.option);
    for (const sheet_entry *sheet = book->sheets; sheet < book->sheets + book->count; sheet++) {
        if (only_with_data && !sheet->has_data)
            continue;
        messages_offer(sheet->name, "%s", sheet->name);
        if (length + sizeof sheet->name + 8 < sizeof list)
            length += (size_t)snprintf(list + length, sizeof list - length, "%s'%s'", length > 0 ? ", " : "",
                                       sheet->name);
    }
    place where = {.file = book->file.name};
    if (!only_with_data)
        return refuse(where, "the workbook has no sheet '%.60s'; its sheets are %s; give --%s one of them",
                      choice.name, list, choice.option);
    return refuse(where, "several sheets have data: %s; %s%s", list,
                  choice.option == NULL ? "save the right one by itself" : "choose one with --",
                  choice.option == NULL ? "" : choice.option);
}

static const sheet_entry *find_named(const workbook *book, const char *name) {
    for (int exactly = 1; exactly >= 0; exactly--)
        for (const sheet_entry *sheet = book->sheets; sheet < book->sheets + book->count; sheet++)
            if (exactly ? strcmp(sheet->name, name) == 0
                        : span_matches(span_trimmed(span_of(sheet->name)), span_trimmed(span_of(name))))
                return sheet;
    char *end;
    unsigned long number = strtoul(name, &end, 10);
    return *end == '\0' && number >= 1 && number <= book->count ? &book->sheets[number - 1] : NULL;
}

/* A hidden sheet, such as one of lists for a menu, counts only if no other has data. */
static bool choose_sheet(workbook *book, sheet_choice choice, const sheet_entry **chosen) {
    if (choice.name != NULL) {
        *chosen = find_named(book, choice.name);
        return *chosen != NULL || refuse_sheets(book, choice, false);
    }
    size_t shown = 0, hidden = 0;
    *chosen = book->sheets;
    for (sheet_entry *sheet = book->sheets; sheet < book->sheets + book->count && book->count > 1; sheet++) {
        if (sheet->path[0] != '\0' && !sheet_has_data(&book->file, sheet->path, &sheet->has_data))
            return false;
        if (sheet->has_data && (!sheet->is_hidden || shown == 0))
            *chosen = sheet;
        *(sheet->is_hidden ? &hidden : &shown) += sheet->has_data;
    }
    if (shown == 1 && hidden > 0)
        note((place){.file = book->file.name}, "the sheet '%s' is read, as the others with data are hidden",
             (*chosen)->name);
    return (shown == 0 ? hidden : shown) <= 1 || refuse_sheets(book, choice, true);
}

static bool read_sheet(workbook *book, sheet_choice choice, source *text, rewriting *out) {
    const sheet_entry *sheet;
    if (!find_parts(book) || !choose_sheet(book, choice, &sheet))
        return false;
    if (sheet->path[0] == '\0')
        return refuse((place){.file = text->name}, "the sheet '%s' holds no cells; choose another", sheet->name);
    text->sheet_count = book->count;
    memcpy(text->sheet, sheet->name, sizeof text->sheet);
    return (!archive_has(&book->file, book->texts_path) ||
            shared_texts_read(&book->texts, &book->file, book->texts_path)) &&
           (!archive_has(&book->file, book->styles_path) ||
            cell_styles_read(&book->styles, &book->file, book->styles_path)) &&
           sheet_rewrite(&book->file, sheet->path, &book->texts, &book->styles, out);
}

bool workbook_rewrite(source *text, sheet_choice choice) {
    workbook book = {.texts_path = "xl/sharedStrings.xml", .styles_path = "xl/styles.xml"};
    rewriting out = {0};
    bool was_read = archive_open(&book.file, (span){text->bytes, text->length}, text->name) &&
                    read_sheet(&book, choice, text, &out);
    archive_close(&book.file);
    shared_texts_free(&book.texts);
    cell_styles_free(&book.styles);
    free(book.sheets);
    text->encoding = "UTF-8";
    text->style = PLACE_IN_SHEET;
    text->is_typed = true;
    return rewriting_finish(NULL, &out, ',', "workbook", text) && was_read;
}
