/* Debian has no archive of libxlsxwriter, and loading it with all that it needs takes longer than most solves. So
 * with GCBP_LOAD_XLSXWRITER it is loaded only when a workbook is asked for. */
#include "write/xlsx.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <xlsxwriter.h>
#ifdef GCBP_LOAD_XLSXWRITER
#include <dlfcn.h>
#endif

#include "write/characters.h"

#define CELL_CHARACTER_LIMIT 32767
#define WIDEST_COLUMN 50 /* characters */
#define MEASURED_COLUMNS 64

/* clang-format off */
#define FUNCTIONS(each) \
    each(workbook_new_opt) each(workbook_add_worksheet) each(workbook_add_format) each(workbook_close) \
    each(worksheet_write_string) each(worksheet_write_number) each(worksheet_set_column) \
    each(worksheet_freeze_panes) each(format_set_bold) each(format_set_bottom) each(format_set_num_format) \
    each(lxw_strerror)
/* clang-format on */

#define DECLARE(name) __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses) */
static struct { FUNCTIONS(DECLARE) } library;

struct workbook {
    lxw_workbook *file;
    char *path; /* the library writes only to a named file */
    lxw_format *styles[CELL_STYLES];
    lxw_worksheet *sheet;
    const char *sheet_name;
    lxw_row_t row;
    lxw_col_t column;
    size_t widths[MEASURED_COLUMNS];
    lxw_error error;
    char text[4 * CELL_CHARACTER_LIMIT + 2];
};

#ifdef GCBP_LOAD_XLSXWRITER
static bool find(void *handle, const char *name, void *function) {
    void *found = dlsym(handle, name);
    memcpy(function, &found, sizeof found);
    return found != NULL;
}

bool xlsx_is_possible(void) {
    static void *handle;
    handle = handle != NULL ? handle : dlopen(GCBP_LOAD_XLSXWRITER, RTLD_NOW);
#define FIND(name) &&find(handle, #name, (void *)&library.name)
    return (handle != NULL FUNCTIONS(FIND)) ||
           refuse(NOWHERE, "a workbook needs libxlsxwriter: %.200s; install it, or write .csv for a spreadsheet",
                  dlerror());
}
#else
bool xlsx_is_possible(void) {
#define LINK(name) library.name = name;
    FUNCTIONS(LINK)
    return true;
}
#endif

/* ---- Starting ---- */

static bool add_styles(workbook *book) {
    for (cell_style style = CELL_BOLD; style < CELL_STYLES; style++) {
        lxw_format *added = book->styles[style] = library.workbook_add_format(book->file);
        if (added == NULL)
            return false;
        if (style != CELL_MONEY)
            library.format_set_bold(added);
        if (style == CELL_MONEY || style == CELL_BOLD_MONEY)
            library.format_set_num_format(added, "0.00####");
        if (style == CELL_HEADING)
            library.format_set_bottom(added, LXW_BORDER_THIN);
    }
    return true;
}

workbook *xlsx_new(void) {
    if (!xlsx_is_possible())
        return NULL;
    char *folder = getenv("TMPDIR");
    folder = folder == NULL || *folder == '\0' ? "/tmp" : folder;
    workbook *book = calloc(1, sizeof *book);
    if (book == NULL || asprintf(&book->path, "%s/gcbp-XXXXXX", folder) < 0) {
        free(book);
        fail_out_of_memory();
        return NULL;
    }
    int descriptor = mkstemp(book->path);
    if (descriptor < 0) {
        fail_in_system((place){.file = folder}, "cannot write a scratch file: %s; set TMPDIR to another folder",
                       strerror(errno));
        free(book->path);
        free(book);
        return NULL;
    }
    close(descriptor);
    output_track_draft(NULL, book->path);
    book->file = library.workbook_new_opt(book->path,
                                          &(lxw_workbook_options){.constant_memory = LXW_TRUE, .tmpdir = folder});
    if (book->file != NULL && add_styles(book))
        return book;
    xlsx_discard(book);
    fail_out_of_memory();
    return NULL;
}

static void end_sheet(workbook *book) {
    for (lxw_col_t column = 0; book->sheet != NULL && column < MEASURED_COLUMNS; column++)
        if (book->widths[column] > 0)
            library.worksheet_set_column(book->sheet, column, column, (double)book->widths[column] + 3, NULL);
    memset(book->widths, 0, sizeof book->widths);
}

void xlsx_add_sheet(workbook *book, const char *name) {
    if (book->error != LXW_NO_ERROR)
        return;
    end_sheet(book);
    book->sheet = library.workbook_add_worksheet(book->file, name);
    book->sheet_name = name;
    book->row = book->column = 0;
    if (book->sheet == NULL)
        book->error = LXW_ERROR_CREATING_TMPFILE;
    else
        library.worksheet_freeze_panes(book->sheet, 1, 0);
}

/* ---- Cells ---- */

static void make_room(workbook *book, size_t width) {
    if (book->column < MEASURED_COLUMNS && width > book->widths[book->column])
        book->widths[book->column] = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
}

/* What stands for the first character of a text. A spreadsheet reads "_x0041_" as "A" unless its underscore is
 * spelled in that way too. */
static span spelling_of(span text, character_found first) {
    if (text.length >= 7 && span_starts_with(text, "_x") && text.text[6] == '_')
        return span_of("_x005F_");
    bool is_kept = first.is_unsafe ? first.code == '\t' || first.code == '\n' : (first.code | 1) != 0xFFFF;
    return is_kept ? (span){text.text, first.length} : span_of(" ");
}

/* False if the text is too long for a cell. */
static bool copy_text(workbook *book, span text) {
    char *end = book->text;
    for (size_t characters = 0; text.length > 0;) {
        character_found found = first_character(text);
        span part = spelling_of(text, found);
        characters += part.length > 4 ? part.length : found.code > 0xFFFF ? 2 : 1;
        if (characters > CELL_CHARACTER_LIMIT)
            return false;
        memcpy(end, part.text, part.length);
        end += part.length;
        text = span_after(text, found.length);
    }
    /* The library would take "<r>...</r>" for markup. */
    span copy = span_between(book->text, end);
    if (span_starts_with(copy, "<r>") && copy.length >= 7 && memcmp(end - 4, "</r>", 4) == 0)
        *end++ = ' ';
    *end = '\0';
    return true;
}

void xlsx_put_line(workbook *book, span text, cell_style style) {
    if (book->error == LXW_NO_ERROR && text.length > 0)
        book->error = copy_text(book, text) ? library.worksheet_write_string(book->sheet, book->row, book->column,
                                                                             book->text, book->styles[style])
                                            : LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED;
    book->column++;
}

void xlsx_put_text(workbook *book, span text, cell_style style) {
    make_room(book, printed_width(text));
    xlsx_put_line(book, text, style);
}

void xlsx_put_number(workbook *book, double value, cell_style style) {
    make_room(book, value < 1e4 ? 6 : value < 1e8 ? 10 : 16);
    if (book->error == LXW_NO_ERROR)
        book->error =
            library.worksheet_write_number(book->sheet, book->row, book->column, value, book->styles[style]);
    book->column++;
}

bool xlsx_end_row(workbook *book) {
    book->row++;
    book->column = 0;
    return book->error == LXW_NO_ERROR;
}

/* ---- Ending ---- */

static bool refuse_contents(const workbook *book) {
    if (book->error == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
        return refuse(
            NOWHERE, "a text on the sheet %s is longer than the %d characters that a cell holds; write CSV or JSON",
            book->sheet_name, CELL_CHARACTER_LIMIT);
    if (book->error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
        return refuse(NOWHERE, "the sheet %s would pass the %d rows that a sheet holds; write CSV or JSON",
                      book->sheet_name, SHEET_ROW_LIMIT);
    return fail_in_system(NOWHERE, "cannot write the workbook: %s", library.lxw_strerror(book->error));
}

static bool copy_file(workbook *book, output *out) {
    FILE *file = fopen(book->path, "rb");
    for (size_t length; file != NULL && (length = fread(book->text, 1, sizeof book->text, file)) > 0;)
        put_span(out, (span){book->text, length});
    bool was_read = (file != NULL && !ferror(file)) ||
                    fail_in_system((place){.file = book->path}, "cannot read it: %s", strerror(errno));
    if (file != NULL)
        (void)fclose(file);
    return was_read;
}

bool xlsx_finish(workbook *book, output *out) {
    if (book->error == LXW_NO_ERROR) {
        end_sheet(book);
        book->error = library.workbook_close(book->file);
        book->file = NULL;
    }
    bool worked = book->error == LXW_NO_ERROR ? copy_file(book, out) : refuse_contents(book);
    xlsx_discard(book);
    return worked;
}

void xlsx_discard(workbook *book) {
    if (book->file != NULL)
        (void)library.workbook_close(book->file);
    unlink(book->path);
    output_track_draft(book->path, NULL);
    free(book->path);
    free(book);
}
