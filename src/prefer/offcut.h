/* The longest offcut, then the next longest, and so on. */
#ifndef GCBP_PREFER_OFFCUT_H
#define GCBP_PREFER_OFFCUT_H

#include "prefer/choice.h"

/* Returns whether the longest offcut is proven to be the longest possible. */
bool offcut_lengthen(choice *choice);

#endif
