/* A workbook, written row by row with libxlsxwriter. */
#ifndef GCBP_CLI_WRITE_XLSX_H
#define GCBP_CLI_WRITE_XLSX_H

#include "write/output.h"

#define SHEET_ROW_LIMIT 1048576

typedef struct workbook workbook;

typedef enum cell_style {
    CELL_PLAIN,
    CELL_BOLD,
    CELL_MONEY,
    CELL_BOLD_MONEY,
    CELL_HEADING,
    CELL_STYLES
} cell_style;

/* Refuses if the library is missing. */
bool xlsx_is_possible(void);

/* NULL after an error. End with xlsx_finish or xlsx_discard. */
workbook *xlsx_new(void);

/* Starts a sheet, whose first row stays in view. */
void xlsx_add_sheet(workbook *book, const char *name);

/* Each fills the next cell of the row. Text is never taken for a formula or a number. */
void xlsx_put_text(workbook *book, span text, cell_style style);
void xlsx_put_number(workbook *book, double value, cell_style style);

/* A line that runs on over the cells beside it, and so sets no column's width. */
void xlsx_put_line(workbook *book, span text, cell_style style);

/* Returns false once anything has failed. xlsx_finish then says what. */
bool xlsx_end_row(workbook *book);

bool xlsx_finish(workbook *book, output *out);
void xlsx_discard(workbook *book);

#endif
