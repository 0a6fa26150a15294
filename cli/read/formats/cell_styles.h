/* How a workbook shows its numbers. Most styles change nothing, but one may show a date, or add a unit. */
#ifndef GCBP_CLI_READ_FORMATS_CELL_STYLES_H
#define GCBP_CLI_READ_FORMATS_CELL_STYLES_H

#include <stdint.h>

#include "read/formats/archive.h"

typedef struct cell_style {
    int64_t format; /* its number in the workbook */
    bool shows_date, shows_time;
    const char *unit; /* as in 0 "mm", or NULL */
    const char *per;  /* the m of a price shown as 0 "€/m", or NULL */
} cell_style;

typedef struct style_list {
    cell_style *list;
    size_t count, room;
} style_list;

typedef struct cell_styles {
    style_list formats, cells;
    bool in_formats, in_cells;
    bool counts_from_1904;
    bool awaits_calculation; /* Programs that write formulas without working them out store 0, and ask for this. */
} cell_styles;

bool cell_styles_read(cell_styles *styles, archive *file, const char *path);
void cell_styles_free(cell_styles *styles);

#define SHOWN_NUMBER_ROOM 64

/* A stored number as a spreadsheet shows it in full: to 15 digits, with its unit, or as a date. False if it is
 * no number. `*is_number` is false for a date or a time. */
bool cell_styles_show(const cell_styles *styles, size_t style, const char *stored, char shown[SHOWN_NUMBER_ROOM],
                      bool *is_number);

#endif
