#ifndef GCBP_CLI_WRITE_HTML_BARS_H
#define GCBP_CLI_WRITE_HTML_BARS_H

#include "write/purchases.h"

/* Each pattern as a bar, all to one scale, with its contents in words. */
bool put_bars(const purchases *list, output *out);

#endif
