/* For each group, the packings of it that are known. Choosing one for each within the shared stock is a small copy
 * of the whole problem, on which prices for that stock can be sought without solving any group. */
#ifndef GCBP_RUN_MENU_H
#define GCBP_RUN_MENU_H

#include "presolve/group.h"

typedef struct menu_option {
    size_t group_index;
    size_t first_pattern, end_pattern; /* in the menu's bins */
    size_t next;                       /* the group's option before this one, or SIZE_MAX */
    wide cost;
    uint64_t hash; /* of its use of the shared stock */
} menu_option;

typedef struct menu {
    const instance *instance;
    size_t group_count;
    packing bins;
    menu_option *options;
    size_t option_count, option_room;
    size_t *latest, *chosen; /* by group: an option, or SIZE_MAX */
    double *prices;          /* by kind; 0 unless it is shared */
    int64_t *used;           /* by kind, in the chosen options */
} menu;

/* The functions that return bool return false when memory is short, unless they say otherwise. */

/* Close the menu in either case. */
bool menu_open(menu *menu, const instance *instance, size_t group_count);
void menu_close(menu *menu);

/* Adds a packing of all of a group's items, unless an option uses the same stock and costs no more. */
bool menu_add(menu *menu, size_t group_index, const packing *bins);

/* Chooses the cheapest options at the present prices, and returns their cost less the price of all the stock. That
 * is INFINITY if some group has none. */
double menu_choose(menu *menu);

/* Moves the prices to where menu_choose returns about the most, and returns that. */
double menu_find_prices(menu *menu);

/* Changes the choice, at the least loss, until it keeps the stock, and appends its bins. False also if it fails. */
bool menu_serve(menu *menu, packing *result);

#endif
