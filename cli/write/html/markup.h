/* Text and style for the page. */
#ifndef GCBP_CLI_WRITE_HTML_MARKUP_H
#define GCBP_CLI_WRITE_HTML_MARKUP_H

#include "write/characters.h"

#define COLOURS 10 /* the classes c0, c1, ... */

/* The escaper for the page. */
void put_html_text(output *out, span text);

void put_style_sheet(output *out);

#endif
